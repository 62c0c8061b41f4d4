// Writes a linked body as objects, for a format, a wrapper of `res.json`, or Express's settings for JSON.
import { mayHoldResources } from '../links/resources/create-resource';
import { documentOf, Resource } from '../links/resources/resource';
import { copyOf, type Data, originalOf } from '../links/resources/stand-ins';
import type { Links } from '../types/link';
import type { ResolvedMapTree } from './map-tree';
import { BodyWalk, type Members } from './walk';

/** It copies the objects on the way to a link map, and no others. */
export class AsObjects extends BodyWalk<unknown> {
  constructor(private readonly hasReplacer: boolean) {
    super();
  }

  protected writeAsItIs(value: unknown): unknown {
    return value;
  }

  protected writeArray(tree: ResolvedMapTree, given: object, json: unknown[], items: unknown[]): unknown {
    const copy = this.#copy(tree, given, json, undefined);
    for (let index = 0; index < items.length; index++) copy[index] = items[index];
    return copy;
  }

  protected writeObject(
    tree: ResolvedMapTree,
    given: object,
    fields: Data,
    members: Members<unknown>,
    links?: Links,
  ): unknown {
    const copy = this.#copy(tree, given, fields, members);
    // A replacer may make an array of a collection, whose rows then get the links.
    const isCollection = this.hasReplacer && Symbol.iterator in fields;
    links ??= isCollection ? undefined : tree.resolved?.apply(tree.context, given);
    if (links !== undefined) copy._links = links;
    return copy;
  }

  protected writeResource(tree: ResolvedMapTree, resource: Resource, members: Members<unknown>): unknown {
    return members ? resource.with({ data: this.#copy(tree, resource.given, resource.data, members) }) : resource;
  }

  #copy(tree: ResolvedMapTree, given: object, fields: object, members: Members<unknown>): Record<string, unknown> {
    const copy = copyOf(fields, { given, linkAgain: (sent) => this.#linkAgain(tree, given, sent) });
    for (const [key, member] of members ?? []) copy[key] = member;
    return copy;
  }

  /** Goes on with the walk in a copy of what a replacer gave, where that has objects which are new. */
  #linkAgain(tree: ResolvedMapTree, given: object, sent: object): object {
    const isNew = (value: unknown): boolean => !(value instanceof Resource) && !originalOf(value);
    const copy = sent as Record<string, unknown>;
    if (Array.isArray(sent)) {
      sent.forEach((item, index) => isNew(item) && (sent[index] = this.item(tree, item, index)));
      return sent;
    }
    for (const [key, child] of tree.children) {
      if (Object.hasOwn(copy, key) && isNew(copy[key])) copy[key] = this.value(child, copy[key], key);
    }
    if (tree.resolved && Symbol.iterator in given) copy._links ??= tree.resolved.apply(tree.context, given);
    return copy;
  }
}

/** A body for a wrapper of `res.json`, which knows nothing of resources: each is a stand-in for its data, with links. */
export function withoutResources(value: unknown): unknown {
  return value instanceof Resource || mayHoldResources() ? replaceResources(value, new Set()) : value;
}

/** `around` are the objects that hold it. A circle is left for `JSON.stringify` to refuse. */
function replaceResources(value: unknown, around: Set<unknown>): unknown {
  if (value instanceof Resource) return replaceResources(documentOf(value, true), around);
  if (typeof value !== 'object' || value === null || around.has(value) || ArrayBuffer.isView(value)) return value;
  if (typeof (value as Data).toJSON === 'function') return value;
  around.add(value);
  let copy: Record<string, unknown> | undefined;
  for (const [key, member] of Object.entries(value)) {
    const replaced = replaceResources(member, around);
    if (!Object.is(replaced, member)) (copy ??= copyOf(value))[key] = replaced;
  }
  around.delete(value);
  return copy ?? value;
}
