// The fast path of `res.json`: the same bytes as `JSON.stringify` of what `BodyLinker` gives, without making an object
// for each row and link. It is for a response with no `json replacer`.
import type { Links } from '../types/link';
import type { Data } from '../links/resources/as-sent';
import { type BodyLinker, type ResolvedMapTree, withoutTopMap } from './body';
import { type LinkWriter, writersOf } from './link-writers';
import { Resource } from '../links/resources/resource';

/** A body that is an object. `fields` is what is written of it, and `paging` wins over the map's links. */
export function writeBody(
  bodies: BodyLinker,
  tree: ResolvedMapTree,
  given: object,
  fields: Data,
  paging?: Links,
): string {
  const { context } = bodies;
  if (paging === undefined) return writeObject(bodies, tree, writersOf(context, tree), given, fields);
  const writeAll = (): string => JSON.stringify({ ...tree.resolved?.apply(context, given), ...paging }).slice(1, -1);
  return writeObject(bodies, tree, [writeAll], given, fields);
}

/** An array, with the tree's links on each item. */
export function writeArray(bodies: BodyLinker, tree: ResolvedMapTree, items: readonly unknown[]): string {
  const writers = writersOf(bodies.context, tree);
  let text = '[';
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    // At the top, `links` is not for a resource, which has its own.
    const isRow = tree.path !== '' || !(item instanceof Resource);
    if (index > 0) text += ',';
    text +=
      (isRow ? writeValue(bodies, tree, writers, item, index) : JSON.stringify(bodies.item(tree, items, index))) ??
      'null';
  }
  return `${text}]`;
}

/** `undefined` for what JSON leaves out. */
function writeValue(
  bodies: BodyLinker,
  tree: ResolvedMapTree,
  writers: LinkWriter[] | undefined,
  value: unknown,
  key: string | number,
): string | undefined {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (value instanceof Resource) return JSON.stringify(bodies.resource(tree, value));
  const sent = bodies.view.sent(value, key);
  if (Array.isArray(sent)) {
    // Nor is `links` for the rows of an array within the top array.
    return tree.path === ''
      ? JSON.stringify(bodies.items(withoutTopMap(tree), sent, key))
      : writeArray(bodies, tree, sent);
  }
  const fields = bodies.view.fields(value, sent, key);
  return fields === undefined ? JSON.stringify(sent) : writeObject(bodies, tree, writers, value, fields);
}

function writeObject(
  bodies: BodyLinker,
  tree: ResolvedMapTree,
  writers: LinkWriter[] | undefined,
  given: object,
  fields: Data,
): string {
  const data = writers ? bodies.view.withoutStoredLinks(fields, tree.children) : fields;
  const text = tree.children.size === 0 ? JSON.stringify(data) : writeFields(bodies, tree, data);
  if (writers === undefined) return text;
  let links = '';
  for (let index = 0; index < writers.length; index++) {
    const member = writers[index]!(bodies.context, given, tree.path);
    links += links === '' && index > 0 ? member.slice(1) : member;
  }
  return `${text.length === 2 ? '{"_links":{' : `${text.slice(0, -1)},"_links":{`}${links}}}`;
}

function writeFields(bodies: BodyLinker, { children }: ResolvedMapTree, fields: Data): string {
  let text = '';
  for (const key of Object.keys(fields)) {
    const child = children.get(key);
    const json = child && writeValue(bodies, child, writersOf(bodies.context, child), fields[key], key);
    // Within an object, so that a `toJSON` gets its key.
    const member = child
      ? json && `${JSON.stringify(key)}:${json}`
      : JSON.stringify({ [key]: fields[key] }).slice(1, -1);
    if (member) text += text === '' ? member : `,${member}`;
  }
  return `{${text}}`;
}
