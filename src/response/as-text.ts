// Writes a linked body straight to JSON text, with no object for a row or a link. That takes half the time for a list.
import { flat } from '../internals/v8';
import { build, type Relation, type ResolvedMap } from '../links/maps/resolved-map';
import { ResolvedRouteLink } from '../links/maps/route-link';
import type { Resource } from '../links/resources/resource';
import type { Data } from '../links/resources/stand-ins';
import { Frame } from '../links/urls/frame';
import type { Links } from '../types/link';
import type { ResolvedMapTree } from './map-tree';
import { BodyWalk, type Members } from './walk';

/** `undefined` for what JSON leaves out. */
type Text = string | undefined;

/** A relation as a member of `_links`, where it is the first and where it follows another. */
interface Member extends Relation {
  readonly first: Frame;
  readonly later: Frame;
}

const membersByMap = new WeakMap<ResolvedMap, readonly Member[]>();

export class AsText extends BodyWalk<Text> {
  #map: ResolvedMap | undefined = undefined;
  #membersOfMap: readonly Member[] = [];

  protected writeAsItIs(value: unknown, key: string | number): Text {
    return memberText(String(key), value)?.slice(JSON.stringify(String(key)).length + 1);
  }

  protected writeArray(_tree: ResolvedMapTree, _given: object, _json: unknown[], items: Text[]): Text {
    let text = '[';
    for (let index = 0; index < items.length; index++)
      text = (index > 0 ? `${text},` : text) + (items[index] ?? 'null');
    return `${text}]`;
  }

  protected writeObject(
    tree: ResolvedMapTree,
    given: object,
    fields: Data,
    members: Members<Text>,
    links?: Links,
  ): Text {
    const text = fieldsText(fields, members);
    if (links !== undefined) return withMember(text, `"_links":${JSON.stringify(links)}`);
    if (tree.resolved === undefined) return text;
    return `${text.length === 2 ? '{"_links":{' : `${text.slice(0, -1)},"_links":{`}${this.#linksText(tree, given)}}}`;
  }

  protected writeResource(_tree: ResolvedMapTree, resource: Resource, members: Members<Text>): Text {
    return fieldsText(resource.toJSON(), members);
  }

  #linksText({ context, resolved }: ResolvedMapTree, given: object): string {
    if (resolved !== this.#map) [this.#map, this.#membersOfMap] = [resolved, membersOf(resolved!)];
    let text = '';
    for (const { name, entry, first, later } of this.#membersOfMap) {
      const frame = text === '' ? first : later;
      if (isUrlAlone(entry)) {
        text += entry.url(context, given, frame) ?? '';
      } else {
        const json = JSON.stringify(build(context, given, name, entry)) as Text;
        if (json !== undefined) text += frame.before + json;
      }
    }
    return text;
  }
}

function isUrlAlone(entry: Relation['entry']): entry is ResolvedRouteLink {
  return entry instanceof ResolvedRouteLink && entry.isUrlAlone;
}

function membersOf(map: ResolvedMap): readonly Member[] {
  let members = membersByMap.get(map);
  if (members) return members;
  members = map.relations.map(({ name, entry }) => {
    const json = isUrlAlone(entry) ? JSON.stringify({ href: '', ...entry.attributes }) : '';
    const at = '{"href":"'.length;
    const frame = (comma: string): Frame =>
      new Frame(flat(comma, JSON.stringify(name), ':', json.slice(0, at)), json.slice(at));
    return { name, entry, first: frame(''), later: frame(',') };
  });
  membersByMap.set(map, members);
  return members;
}

function fieldsText(fields: Data, members: Members<Text>): string {
  // It is what a `toJSON` gave, so one of its own is not called.
  if (members === undefined && typeof fields.toJSON !== 'function') return JSON.stringify(fields);
  let text = '';
  for (const key of Object.keys(fields)) {
    const written = members?.get(key);
    const member = members?.has(key) ? written && `${JSON.stringify(key)}:${written}` : memberText(key, fields[key]);
    if (member) text += text === '' ? member : `,${member}`;
  }
  return `{${text}}`;
}

/** `"key":value`. It is written within an object, so that a `toJSON` gets its key. */
function memberText(key: string, value: unknown): Text {
  return typeof value === 'function' && key === 'toJSON'
    ? undefined
    : JSON.stringify({ [key]: value }).slice(1, -1) || undefined;
}

function withMember(object: string, member: string): string {
  return `${object.slice(0, -1)}${object.length > 2 ? ',' : ''}${member}}`;
}
