// The fast path of `res.json`: the same bytes as `JSON.stringify` of what `BodyLinker` gives, without making an object
// for each row and link. It is for a response with no `json replacer`.
import { wholeSegment } from '../../paths/path-builder';
import type { Links } from '../../types/link';
import type { LinkContext } from '../context';
import { buildRelation, type ResolvedMap } from '../maps/resolved-map';
import { ResolvedRouteLink } from '../maps/route-link';
import { needsOnlyPath, withBase } from '../urls/href';
import type { Data } from './as-sent';
import { type BodyLinker, type ResolvedMapTree, withoutTopMap } from './body';
import { Resource } from './resource';

/** A body that is an object. `fields` is what is written of it, and `paging` wins over the map's links. */
export function writeObject(
  bodies: BodyLinker,
  tree: ResolvedMapTree,
  given: object,
  fields: Data,
  paging?: Links,
): string {
  const { view, context } = bodies;
  const { resolved, children, path } = tree;
  let links: string | undefined;
  if (paging) links = JSON.stringify({ ...resolved?.apply(context, given), ...paging });
  else if (resolved) links = writeLinks(context, resolved, given, path);
  const data = links === undefined ? fields : view.withoutStoredLinks(fields, children);
  const text = children.size === 0 ? JSON.stringify(data) : writeFields(bodies, tree, data);
  if (links === undefined) return text;
  return text.length === 2 ? `{"_links":${links}}` : `${text.slice(0, -1)},"_links":${links}}`;
}

/** An array, with the tree's links on each item. */
export function writeArray(bodies: BodyLinker, tree: ResolvedMapTree, items: readonly unknown[]): string {
  let text = '[';
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    // At the top, `links` is not for a resource, nor for the rows of an array within the array.
    const isRow = tree.path !== '' || !(item instanceof Resource);
    const json = isRow ? writeValue(bodies, tree, item, index) : JSON.stringify(bodies.item(tree, items, index));
    text += index > 0 ? `,${json ?? 'null'}` : (json ?? 'null');
  }
  return `${text}]`;
}

/** `undefined` for what JSON leaves out. */
function writeValue(
  bodies: BodyLinker,
  tree: ResolvedMapTree,
  value: unknown,
  key: string | number,
): string | undefined {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (value instanceof Resource) return JSON.stringify(bodies.resource(tree, value));
  const sent = bodies.view.sent(value, key);
  if (Array.isArray(sent)) {
    return tree.path === ''
      ? JSON.stringify(bodies.items(withoutTopMap(tree), sent, key))
      : writeArray(bodies, tree, sent);
  }
  const fields = bodies.view.fields(value, sent, key);
  return fields === undefined ? JSON.stringify(sent) : writeObject(bodies, tree, value, fields);
}

function writeFields(bodies: BodyLinker, { children }: ResolvedMapTree, fields: Data): string {
  let text = '';
  for (const key of Object.keys(fields)) {
    const child = children.get(key);
    const json = child && writeValue(bodies, child, fields[key], key);
    // Within an object, so that a `toJSON` gets its key.
    const member = child
      ? json && `${JSON.stringify(key)}:${json}`
      : JSON.stringify({ [key]: fields[key] }).slice(1, -1);
    if (member) text += text === '' ? member : `,${member}`;
  }
  return `{${text}}`;
}

/** Gives one member of `_links`, or nothing. All but the map's first start with a comma. */
type LinkWriter = (context: LinkContext, data: object, bodyPath: string) => string;

const writersByMap = new WeakMap<ResolvedMap, LinkWriter[]>();

function writeLinks(context: LinkContext, map: ResolvedMap, data: object, bodyPath: string): string {
  let writers = writersByMap.get(map);
  if (!writers) writersByMap.set(map, (writers = map.relations.map(writerOf)));
  let text = '';
  for (let index = 0; index < writers.length; index++) {
    const member = writers[index]!(context, data, bodyPath);
    text += text === '' && index > 0 ? member.slice(1) : member;
  }
  return `{${text}}`;
}

function writerOf({ relation, resolvedEntry: entry }: ResolvedMap['relations'][number], position: number): LinkWriter {
  const key = `${position > 0 ? ',' : ''}${JSON.stringify(relation)}:`;
  const writeAny: LinkWriter = (context, data, bodyPath) => {
    const json: string | undefined = JSON.stringify(buildRelation(entry, context, data, relation, bodyPath));
    return json === undefined ? '' : key + json;
  };
  const between = entry instanceof ResolvedRouteLink && entry.isFieldsOnly && entry.target.pathBuilder.between;
  if (!between) return writeAny;

  const { sources, target, attributes } = entry;
  // An `href` needs no escaping: its base, its fixed text and its values hold no quote or backslash.
  const start = '{"href":"';
  const close = JSON.stringify({ href: '', ...attributes }).slice(start.length);
  // The text around the values, for the last base. `join` makes flat strings, so the body has few pieces to copy.
  let base: string | undefined;
  let texts: string[] = [];
  return (context, data, bodyPath) => {
    if (!needsOnlyPath(context, target)) return writeAny(context, data, bodyPath);
    try {
      if (base !== context.base) {
        base = context.base;
        const first = key + start + withBase(context, between[0]!);
        texts = [first, ...between.slice(1)].map((text, index) =>
          [text, index === sources.length ? close : ''].join(''),
        );
      }
      let member = texts[0]!;
      for (let index = 0; index < sources.length; index++) {
        const { field, parameter } = sources[index]!;
        const segment = wholeSegment((data as Data)[field], parameter.constraint);
        if (segment === undefined) return writeAny(context, data, bodyPath);
        member = member + segment + texts[index + 1]!;
      }
      return member;
    } catch {
      return writeAny(context, data, bodyPath); // A getter threw, which is a warning there.
    }
  };
}
