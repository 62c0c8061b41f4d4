// The one walk of a body, which decides where links go. A subclass says how the result is written.
import { createResource, withoutStoredLinks } from '../links/resources/create-resource';
import { Resource } from '../links/resources/resource';
import { type Data, hasFields, jsonOf } from '../links/resources/stand-ins';
import { markBuilt } from '../links/urls/link';
import type { Links } from '../types/link';
import { type ResolvedMapTree, withoutTopMap } from './map-tree';

/** What is written for the members of an object that a path of `linksAt` leads through. */
export type Members<Written> = ReadonlyMap<string, Written> | undefined;

/** It follows only what would be sent, so nothing that a `toJSON` hides is found. */
export abstract class BodyWalk<Written> {
  /** A whole body, for which `jsonOf` gave `json`. An object's `paging` links win over those of its map. */
  top(tree: ResolvedMapTree, body: unknown, json: unknown, paging: Links | undefined): Written {
    if (body instanceof Resource) return this.#resource(tree, body, paging);
    if (paging === undefined || !hasFields(body, json)) return this.#json(tree, body, json, '');
    const fields = withoutStoredLinks(tree.context, json, tree.children);
    const links = tree.resolved?.apply(tree.context, body as object) ?? markBuilt({});
    return this.writeObject(tree, body as object, fields, this.#members(tree, fields), Object.assign(links, paging));
  }

  /** A value with no links in it. */
  protected abstract writeAsItIs(value: unknown, key: string | number): Written;

  protected abstract writeArray(tree: ResolvedMapTree, given: object, json: unknown[], items: Written[]): Written;

  /** An object with `links`, or else with those that the tree's map gives it. */
  protected abstract writeObject(
    tree: ResolvedMapTree,
    given: object,
    fields: Data,
    members: Members<Written>,
    links?: Links,
  ): Written;

  protected abstract writeResource(tree: ResolvedMapTree, resource: Resource, members: Members<Written>): Written;

  /** What stands under a key. */
  protected value(tree: ResolvedMapTree, value: unknown, key: string | number): Written {
    if (typeof value !== 'object' || value === null) return this.writeAsItIs(value, key);
    if (value instanceof Resource) return this.#resource(tree, value, undefined);
    if (tree.resolved === undefined && tree.children.size === 0) return this.writeAsItIs(value, key);
    return this.#json(tree, value, jsonOf(value, key), key);
  }

  /** `links` is for the rows of the top array, and not for a resource there, which has its own. */
  protected item(tree: ResolvedMapTree, item: unknown, index: number): Written {
    return this.value(tree.path === '' && item instanceof Resource ? withoutTopMap(tree) : tree, item, index);
  }

  #json(tree: ResolvedMapTree, value: unknown, json: unknown, key: string | number): Written {
    if (Array.isArray(json)) {
      // Nor is it for the rows of an array within the top array.
      const ofItems = tree.path === '' && key !== '' ? withoutTopMap(tree) : tree;
      const items = new Array<Written>(json.length);
      for (let index = 0; index < json.length; index++) items[index] = this.item(ofItems, json[index], index);
      return this.writeArray(ofItems, value as object, json, items);
    }
    if (!hasFields(value, json)) return this.writeAsItIs(value, key);
    const fields = tree.resolved ? withoutStoredLinks(tree.context, json, tree.children) : json;
    return this.writeObject(tree, value as object, fields, this.#members(tree, fields));
  }

  /** A resource that the handler made. It gets the map only if it has no links yet. */
  #resource(tree: ResolvedMapTree, given: Resource, paging: Links | undefined): Written {
    let resource = withMaps(tree, given);
    if (paging !== undefined) resource = resource.with({ links: { ...resource.links, ...paging } });
    return this.writeResource(tree, resource, this.#members(tree, resource.data));
  }

  #members({ children }: ResolvedMapTree, fields: Data): Members<Written> {
    if (children.size === 0) return undefined;
    const members = new Map<string, Written>();
    for (const [key, child] of children) if (isSent(fields, key)) members.set(key, this.value(child, fields[key], key));
    return members;
  }
}

/** A resource with the tree's map, and what it embeds with the maps at `_embedded.<relation>`. */
function withMaps(tree: ResolvedMapTree, given: Resource): Resource {
  const resource = given.isLinked || !tree.map ? given : createResource(tree.context, given, tree.map);
  const relations = tree.children.get('_embedded')?.children;
  if (relations === undefined) return resource;
  const embedded = Object.entries(resource.embedded).map(([relation, value]) => {
    const inner = relations.get(relation);
    if (inner === undefined) return [relation, value] as const;
    return [
      relation,
      Array.isArray(value) ? value.map((one) => withMaps(inner, one)) : withMaps(inner, value),
    ] as const;
  });
  return resource.with({ embedded: Object.fromEntries(embedded) });
}

/** Whether JSON has this key of an object. */
export function isSent(fields: Data, key: string): boolean {
  return Object.prototype.propertyIsEnumerable.call(fields, key);
}
