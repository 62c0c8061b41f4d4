import type { LinkMapTree } from '../registry/declared';
import type { LinkContext } from '../links/context';
import { ResolvedMap } from '../links/maps/resolved-map';
import { copyOf, type Data, JsonView } from '../links/resources/as-sent';
import { bareResource, createResource } from '../links/resources/create-resource';
import { Resource } from '../links/resources/resource';

/** The link maps of `links` and `linksAt`, with their names resolved. */
export interface ResolvedMapTree extends LinkMapTree {
  readonly resolved: ResolvedMap | undefined;
  readonly children: ReadonlyMap<string, ResolvedMapTree>;
}

/** Resolves each map of a route. It throws for a name that does not resolve. */
export function resolveMaps(context: LinkContext, { path, map, children }: LinkMapTree): ResolvedMapTree {
  const resolved = map && ResolvedMap.of(context, map);
  if (children.size === 0) return { path, map, resolved, children: NO_CHILDREN };
  const inner = new Map<string, ResolvedMapTree>();
  for (const [key, child] of children) inner.set(key, resolveMaps(context, child));
  return { path, map, resolved, children: inner };
}

const NO_CHILDREN: ResolvedMapTree['children'] = new Map();

/** The maps of `linksAt` alone. */
export function withoutTopMap({ path, children }: ResolvedMapTree): ResolvedMapTree {
  return { path, map: undefined, resolved: undefined, children };
}

/** Puts links into a body, wherever its maps stand. It copies the objects on the way there, and no others. */
export class BodyLinker {
  readonly view: JsonView;

  constructor(readonly context: LinkContext) {
    this.view = new JsonView(context.req);
  }

  /** The items of an array that is written as `sent` under `key`. */
  items(tree: ResolvedMapTree, sent: readonly unknown[], key: string | number): unknown[] {
    const items = new Array<unknown>(sent.length);
    for (let index = 0; index < sent.length; index++) items[index] = this.item(tree, sent, index);
    return this.view.standIn(items, sent, key);
  }

  item(tree: ResolvedMapTree, items: readonly unknown[], index: number): unknown {
    const item = items[index];
    if (tree.path !== '') return this.#value(tree, item, index, items);
    // `links` is for the rows of the top array: not for those of an array in it, nor for a resource, which has its own.
    const beneath = withoutTopMap(tree);
    return this.#value(item instanceof Resource ? beneath : tree, item, index, items, beneath);
  }

  /** The top of a body as a resource. With `getsLinks` it is covered, though it may have no map of its own. */
  top(tree: ResolvedMapTree, given: object, fields: Data, getsLinks: boolean): Resource {
    const data = tree.resolved || getsLinks ? this.view.withoutStoredLinks(fields, tree.children) : fields;
    const mapOfSelf = (tree.map as Data | undefined)?.self ? tree.map : undefined;
    const links = tree.resolved?.apply(this.context, given);
    return new Resource(given, tree.children.size > 0 ? this.#beneath(tree, data) : data, links, {}, mapOfSelf);
  }

  /** The data of a whole body as a resource with no links yet. It throws for what can't hold links. */
  bare(data: unknown): Resource {
    return data instanceof Resource ? data : bareResource(this.view, data, '');
  }

  /** A resource that the handler made. It gets the map only if it has no links yet. */
  resource(tree: ResolvedMapTree, given: Resource): Resource {
    const linked =
      given.isLinked || !tree.map ? given : createResource(this.context, given, tree.map, undefined, tree.path);
    return tree.children.size > 0 ? linked.with(undefined, this.#beneath(tree, linked.data)) : linked;
  }

  /** What stands at a path, as the handler gave it. It is `undefined` unless that is written as one object. */
  objectAt(body: unknown, keys: readonly string[]): object | undefined {
    let value = body;
    let fields = this.#fieldsOf(body, '');
    for (const key of keys) {
      if (fields === undefined || !Object.prototype.propertyIsEnumerable.call(fields, key)) return undefined;
      value = fields[key];
      fields = this.#fieldsOf(value, key, fields);
    }
    return fields && (value as object);
  }

  #fieldsOf(value: unknown, key: string, holder?: object): Data | undefined {
    return value instanceof Resource ? value.data : this.view.fieldsOf(value, key, holder);
  }

  #value(tree: ResolvedMapTree, value: unknown, key: string | number, holder: object, inArray = tree): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Resource) return this.resource(tree, value);
    if (tree.resolved === undefined && tree.children.size === 0) return value;
    const sent = this.view.sent(value, key, holder);
    if (Array.isArray(sent)) return this.items(inArray, sent, key);
    const fields = this.view.fields(value, sent, key);
    if (fields === undefined) return value;
    const copy = this.#beneath(tree, tree.resolved ? this.view.withoutStoredLinks(fields, tree.children) : fields);
    if (tree.resolved) copy._links = tree.resolved.apply(this.context, value, tree.path);
    return copy;
  }

  /** A copy, with links in the fields that a path leads to. The copy has only what is sent, so nothing hidden is found. */
  #beneath({ children }: ResolvedMapTree, fields: Data): Record<string, unknown> {
    const copy = copyOf(fields);
    for (const [key, child] of children) {
      if (Object.hasOwn(copy, key)) copy[key] = this.#value(child, copy[key], key, fields);
    }
    return copy;
  }
}
