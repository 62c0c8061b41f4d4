import { isObject, isPlainObject } from '../../checks';
import type { Link, Links } from '../../types/link';
import { isMarkedBuilt } from '../urls/link';
import { copyOf, type Data } from './as-sent';

/** A resource as HAL writes it. */
export interface HalDocument {
  [field: string]: unknown;
  _links?: Record<string, Link | Link[]>;
  _embedded?: Record<string, HalDocument | HalDocument[]>;
}

export type EmbeddedResources = Readonly<Record<string, Resource | Resource[]>>;

/** Data with its links and embedded resources. `JSON.stringify` writes it as HAL. */
export class Resource {
  /** The fields to send: after the data's `toJSON`, and without `_links`, `_embedded` and `_templates`. */
  readonly data: Data;
  readonly links: Readonly<Record<string, Link | Link[]>>;
  readonly embedded: EmbeddedResources;
  readonly #given: object;
  readonly #isLinked: boolean;
  readonly #mapOfSelf: object | undefined;

  /** @internal */
  constructor(
    given: object,
    data: Data,
    links: Links | undefined,
    embedded: EmbeddedResources = {},
    mapOfSelf?: object,
  ) {
    this.data = data;
    this.links = links ?? {};
    this.embedded = embedded;
    this.#given = given;
    this.#isLinked = links !== undefined;
    this.#mapOfSelf = mapOfSelf;
  }

  /**
   * The data as it was given, which is what link maps read.
   * @internal
   */
  get given(): object {
    return this.#given;
  }

  /** @internal */
  get isLinked(): boolean {
    return this.#isLinked;
  }

  /**
   * The link map that says what its `self` is. `Location` needs that link also where a guard has hidden it.
   * @internal
   */
  get mapOfSelf(): object | undefined {
    return this.#mapOfSelf;
  }

  /**
   * A copy with these links in place of its own, and perhaps other fields.
   * @internal
   */
  with(links: Links | undefined, data = this.data): Resource {
    const kept = links ?? (this.#isLinked ? this.links : undefined);
    return new Resource(this.#given, data, kept, this.embedded, this.#mapOfSelf);
  }

  /** The resource as HAL. */
  toJSON(): HalDocument {
    const document: HalDocument = copyOf(this.data);
    if (this.#isLinked) document._links = this.links;
    const relations = Object.keys(this.embedded);
    if (relations.length > 0) document._embedded = {};
    for (const relation of relations) {
      const value = this.embedded[relation]!;
      document._embedded![relation] = Array.isArray(value) ? value.map((item) => item.toJSON()) : value.toJSON();
    }
    return document;
  }
}

/** A value within a resource's data as a resource of its own, if a link map has given it links. */
export function resourceAt(value: unknown): Resource | undefined {
  if (value instanceof Resource) return value;
  if (!isObject(value) || !isMarkedBuilt(value._links)) return undefined;
  const data = copyOf(value);
  delete data._links;
  return new Resource(value, data, value._links as Links);
}

/** Whether a resource stands in a value of the data. What has a `toJSON` of its own is written by that, and not searched. */
export function holdsResource(value: unknown, seen = new Set<unknown>()): boolean {
  if (value instanceof Resource || (isObject(value) && isMarkedBuilt(value._links))) return true;
  if (!(Array.isArray(value) || isPlainObject(value)) || 'toJSON' in value || seen.has(value)) return false;
  seen.add(value);
  return Object.values(value).some((inner) => holdsResource(inner, seen));
}
