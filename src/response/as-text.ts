// Writes a linked body straight to JSON text, with no object for a link and no copy of a row.
import { LinksText } from '../links/maps/links-text';
import type { ResolvedMap } from '../links/maps/resolved-map';
import type { Resource } from '../links/resources/resource';
import type { Data } from '../links/resources/stand-ins';
import type { Links } from '../types/link';
import type { ResolvedMapTree } from './map-tree';
import { BodyWalk, type Members } from './walk';

/** An object whose fields are still to be written. `rest` is its further members, each after a comma, and the `}`. */
interface Row {
  fields: Data;
  rest: string;
}

/** `undefined` for what JSON leaves out. */
type Written = string | Row | undefined;

export class AsText extends BodyWalk<Written> {
  #linksText: LinksText | undefined = undefined;

  override top(...args: Parameters<BodyWalk<Written>['top']>): string | undefined {
    return textOf(super.top(...args));
  }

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
    if (links !== undefined) return objectOf(fields, members, `,"_links":${JSON.stringify(links)}}`);
    return objectOf(fields, members, resolved ? this.#textOf(resolved).write(context, given) : '}');
  }

  protected writeResource(tree: ResolvedMapTree, resource: Resource, members: Members<Written>): Written {
    const { data, embedded } = resource;
    const rest = resource.linksText ?? (resource.isLinked ? `,"_links":${JSON.stringify(resource.links)}}` : '}');
    if (Object.keys(embedded).length === 0) return objectOf(data, members, rest);
    return objectOf(data, members, `${rest.slice(0, -1)}${this.#embeddedText(tree, embedded)}}`);
  }

  #embeddedText(tree: ResolvedMapTree, embedded: Resource['embedded']): string {
    const write = (one: Resource): Written => this.writeResource(tree, one, undefined);
    let text = '';
    for (const [relation, value] of Object.entries(embedded)) {
      const json = Array.isArray(value) ? arrayText(value.map(write)) : textOf(write(value));
      text += `${text && ','}${JSON.stringify(relation)}:${json}`;
    }
    return `,"_embedded":{${text}}`;
  }

  #textOf(map: ResolvedMap): LinksText {
    return this.#linksText?.map === map ? this.#linksText : (this.#linksText = LinksText.of(map));
  }
}

function objectOf(fields: Data, members: Members<Written>, rest: string): Written {
  // The fields are what a `toJSON` gave, so one of their own is not called.
  if (members === undefined && typeof fields.toJSON !== 'function') return { fields, rest };
  let text = '';
  for (const key of Object.keys(fields)) {
    const json = textOf(members?.get(key));
    const member = members?.has(key) ? json && `${JSON.stringify(key)}:${json}` : memberText(key, fields[key]);
    if (member) text += text === '' ? member : `,${member}`;
  }
  return withRest('{', text, rest);
}

function textOf(written: Written): string | undefined {
  return typeof written === 'object' ? withRest('{', fieldsText(written.fields), written.rest) : written;
}

function arrayText(items: readonly Written[]): string {
  const ofRows = fieldsTexts(items);
  let text = '[';
  for (let index = 0, row = 0; index < items.length; index++) {
    const item = items[index];
    if (typeof item === 'object') text = withRest(text + (index > 0 ? ',{' : '{'), ofRows[row++]!, item.rest);
    else text += `${index > 0 ? ',' : ''}${item ?? 'null'}`;
  }
  return `${text}]`;
}

const fieldsText = (fields: Data): string => JSON.stringify(fields).slice(1, -1);

/** The fields of each row among the items. One call of `JSON.stringify` takes far less time than one for each. */
function fieldsTexts(items: readonly Written[]): string[] {
  const marked: (Data | 0)[] = [];
  for (const item of items) if (typeof item === 'object') marked.push(item.fields, 0);
  const texts = JSON.stringify(marked).slice('[{'.length, -'},0]'.length).split('},0,{');
  // There are more only if the data itself has that text.
  return texts.length * 2 === marked.length ? texts : marked.flatMap((fields) => (fields ? fieldsText(fields) : []));
}

function withRest(start: string, fields: string, rest: string): string {
  return fields === '' ? start + rest.replace(/^,/, '') : start + fields + rest;
}

/** `"key":value`. It is written within an object, so that a `toJSON` gets its key. */
function memberText(key: string, value: unknown): string | undefined {
  return typeof value === 'function' && key === 'toJSON' ? undefined : fieldsText({ [key]: value }) || undefined;
}
