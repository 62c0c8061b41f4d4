import { isObject, isPlainObject, isPromise, show } from '../checks';
import { HypermediaError } from '../errors';
import { type Linker, type Links, Plan } from './link-map';
import type { Link } from './types';

/** A resource as HAL writes it. */
export interface HalDocument {
  [field: string]: unknown;
  _links?: Record<string, Link | Link[]>;
  _embedded?: Record<string, HalDocument | HalDocument[]>;
}

type Data = Readonly<Record<string, unknown>>;

/** Data with its links and embedded resources. `JSON.stringify` writes it as HAL. */
export class Resource {
  /** The fields to send: after the data's `toJSON`, and without `_links` and `_embedded`. */
  readonly data: Data;
  readonly links: Readonly<Record<string, Link | Link[]>>;
  readonly embedded: Readonly<Record<string, Resource | Resource[]>>;
  /** The data as it was given, which is what link maps read. */
  readonly #given: object;
  readonly #isLinked: boolean;

  /** @internal */
  constructor(given: object, data: Data, links: Links | undefined, embedded: Resource['embedded'] = {}) {
    this.data = data;
    this.links = links ?? {};
    this.embedded = embedded;
    this.#given = given;
    this.#isLinked = links !== undefined;
  }

  /** @internal */
  get given(): object {
    return this.#given;
  }

  /**
   * Applies a link map to data, or to a resource, which keeps the links and embedded resources that it has.
   * `usual` is the map for data that gets no other.
   * @internal
   */
  static from(linker: Linker, data: unknown, map: unknown, embedded?: unknown, usual?: object): Resource {
    const resource = data instanceof Resource ? data : bare(data, 'The data of a resource');
    const chosen = map ?? (resource.#isLinked ? undefined : usual);
    const links = chosen === undefined ? undefined : Plan.of(linker.context, chosen).apply(linker, resource.#given);
    return resource.with(links && { ...resource.links, ...links }, embeddedOf(embedded));
  }

  /**
   * A copy with these links in place of its own, and with more embedded.
   * @internal
   */
  with(links: Links | undefined, embedded?: Resource['embedded']): Resource {
    const kept = links ?? (this.#isLinked ? this.links : undefined);
    return new Resource(this.#given, this.data, kept, { ...this.embedded, ...embedded });
  }

  /** The resource as HAL. */
  toJSON(): HalDocument {
    const document: HalDocument = copyOf(this.data);
    if (this.#isLinked) document._links = this.links;
    for (const relation of Object.keys(this.embedded)) {
      const value = this.embedded[relation]!;
      (document._embedded ??= {})[relation] = Array.isArray(value)
        ? value.map((item) => item.toJSON())
        : value.toJSON();
    }
    return document;
  }
}

/** What `JSON.stringify` would write for a value that stands under `key`. */
export function jsonOf(value: unknown, key: string | number = ''): unknown {
  const toJSON = typeof value === 'object' ? (value as { toJSON?: unknown } | null)?.toJSON : undefined;
  return typeof toJSON === 'function' ? toJSON.call(value, String(key)) : value;
}

/** The fields to send, or `undefined` if the value is not written as an object. `json` is its `jsonOf`. */
export function dataOf(value: unknown, json: unknown): Data | undefined {
  if (!isObject(json) || ArrayBuffer.isView(value)) return undefined;
  if (json instanceof String || json instanceof Number || json instanceof Boolean) return undefined;
  // A `toJSON` that was copied along would be called on our copy, and hide the links.
  const hasToJSON = typeof json.toJSON === 'function';
  if (!hasToJSON && !('_links' in json) && !('_embedded' in json)) return json;
  const data = { ...json };
  delete data._links;
  delete data._embedded;
  if (hasToJSON) delete data.toJSON;
  return data;
}

/** A copy to add to. On Node 20 that is slow after a spread, but only a spread keeps `__proto__` a plain key. */
export function copyOf(data: Data): Record<string, unknown> {
  return Object.hasOwn(data, '__proto__') ? { ...data } : Object.assign({}, data);
}

function bare(given: unknown, what: string): Resource {
  const data = dataOf(given, jsonOf(given));
  if (data !== undefined && !isPromise(data) && !(given instanceof Map || given instanceof Set)) {
    return new Resource(given as object, data, undefined);
  }
  const cure = Array.isArray(given)
    ? 'Embed a list in an object: res.resource({ total }, links, { items }).'
    : 'Give an object with the fields to send (await a promise first).';
  throw new HypermediaError('INVALID_RESOURCE', `${what} is ${show(given)}, which can't hold links. ${cure}`);
}

function embeddedOf(embedded: unknown): Resource['embedded'] | undefined {
  if (embedded === undefined || embedded === null) return undefined;
  if (!isPlainObject(embedded)) {
    const message = `"embedded" is ${show(embedded)}. Give an object by relation, such as { items: [...] }.`;
    throw new HypermediaError('INVALID_RESOURCE', message);
  }
  const result: Record<string, Resource | Resource[]> = {};
  for (const [relation, value] of Object.entries(embedded)) {
    if (value === undefined || value === null || relation === '__proto__') continue;
    const one = (item: unknown): Resource =>
      item instanceof Resource ? item : bare(item, `What is embedded as ${show(relation)}`);
    result[relation] = Array.isArray(value) ? value.filter((item) => item != null).map(one) : one(value);
  }
  return result;
}
