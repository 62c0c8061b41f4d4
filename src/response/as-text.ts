// Writes a linked body straight to JSON text, with no object for a link and no copy of a row.
import { LinksText } from '../links/maps/links-text';
import type { Resource } from '../links/resources/resource';
import type { Data } from '../links/resources/stand-ins';
import type { Links } from '../types/link';
import { FlatRows } from './flat-rows';
import type { ResolvedMapTree } from './map-tree';
import { BodyWalk, type Members } from './walk';

/** `undefined` for what JSON leaves out. */
type Written = string | undefined;

export class AsText extends BodyWalk<Written> {
  readonly #rows = new FlatRows();

  protected writeAsItIs(value: unknown, key: string | number): Written {
    return memberText(String(key), value)?.slice(JSON.stringify(String(key)).length + 1);
  }

  protected writeArray(_tree: ResolvedMapTree, _given: object, _json: unknown[], items: Written[]): Written {
    return arrayText(items);
  }

  protected writeObject(
    { resolved, context }: ResolvedMapTree,
    given: object,
    fields: Data,
    members: Members<Written>,
    links?: Links,
  ): Written {
    if (links !== undefined) return this.#object(fields, members, `,"_links":${JSON.stringify(links)}}`);
    return this.#object(fields, members, resolved ? LinksText.of(resolved).write(context, given) : '}');
  }

  protected writeResource(tree: ResolvedMapTree, resource: Resource, members: Members<Written>): Written {
    const { data, embedded } = resource;
    const embeds = hasKeys(embedded);
    if (!embeds && !members && resource.linksText === undefined) return JSON.stringify(resource.toJSON());
    const rest = resource.linksText ?? (resource.isLinked ? `,"_links":${JSON.stringify(resource.links)}}` : '}');
    if (!embeds) return this.#object(data, members, rest);
    return this.#object(data, members, `${rest.slice(0, -1)}${this.#embeddedText(tree, embedded)}}`);
  }

  #embeddedText(tree: ResolvedMapTree, embedded: Resource['embedded']): string {
    const write = (one: Resource): Written => this.writeResource(tree, one, undefined);
    let text = '';
    for (const [relation, value] of Object.entries(embedded)) {
      const json = Array.isArray(value) ? arrayText(value.map(write)) : write(value);
      text += `${text && ','}${JSON.stringify(relation)}:${json}`;
    }
    return `,"_embedded":{${text}}`;
  }

  /** `rest` is the further members, each after a comma, and the closing brace. */
  #object(fields: Data, members: Members<Written>, rest: string): string {
    // The fields are what a `toJSON` gave, so one of their own is not called.
    const isPlain = members === undefined && typeof fields.toJSON !== 'function';
    const start = isPlain ? this.#rows.write(fields) : startOf(fields, members);
    return start.length > 1 ? start + rest : start + rest.replace(/^,/, '');
  }
}

function hasKeys(object: object): boolean {
  for (const key in object) if (Object.hasOwn(object, key)) return true;
  return false;
}

function startOf(fields: Data, members: Members<Written>): string {
  let text = '';
  for (const key of Object.keys(fields)) {
    const json = members?.get(key);
    const member = members?.has(key) ? json && `${JSON.stringify(key)}:${json}` : memberText(key, fields[key]);
    if (member) text += text === '' ? member : `,${member}`;
  }
  return `{${text}`;
}

function arrayText(items: readonly Written[]): string {
  let text = '[';
  for (let index = 0; index < items.length; index++) text = (index > 0 ? `${text},` : text) + (items[index] ?? 'null');
  return `${text}]`;
}

/** `"key":value`. It is written within an object, so that a `toJSON` gets its key. */
function memberText(key: string, value: unknown): string | undefined {
  return typeof value === 'function' && key === 'toJSON'
    ? undefined
    : JSON.stringify({ [key]: value }).slice(1, -1) || undefined;
}
