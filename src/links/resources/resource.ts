import { isObject, isPlainObject } from '../../checks';
import type { Link, Links } from '../../types/link';
import { DATA } from '../maps/data-fields';
import { isMarkedBuilt } from '../urls/link';
import { copyOf, type Data, originalOf, plainCopy } from './stand-ins';

/** A resource as HAL writes it. */
export interface HalDocument {
  [field: string]: unknown;
  _links?: Record<string, Link | Link[]>;
  _embedded?: Record<string, HalDocument | HalDocument[]>;
}

export type EmbeddedResources = Readonly<Record<string, Resource | Resource[]>>;

/** What has written links as text, and can make objects of that. */
interface LinksWriter {
  read(text: string): Links;
}

/** Data with its links and embedded resources. `JSON.stringify` writes it as HAL. */
export class Resource {
  /** The fields to send: after the data's `toJSON`, and without `_links`, `_embedded` and `_templates`. */
  readonly data: Data;
  declare readonly links: Readonly<Record<string, Link | Link[]>>;
  declare readonly embedded: EmbeddedResources;
  #links: Links | undefined = undefined;
  #linksText: string | undefined = undefined;
  readonly #writer: LinksWriter | undefined;
  readonly #given: object;
  readonly #isLinked: boolean;
  readonly #mapOfSelf: object | undefined;

  static readonly #LATE_LINKS: PropertyDescriptor & ThisType<Resource> = {
    get(): Links {
      return (this.#links ??= this.#writer!.read(this.#linksText!));
    },
    set(links: Links): void {
      this.#links = links;
    },
    enumerable: true,
    configurable: true,
  };

  /**
   * `links` may be what `writer` wrote. Most rows of a list are only sent, which needs no object for a link.
   * @internal
   */
  constructor(
    given: object,
    data: Data,
    links: Links | string | undefined,
    embedded: EmbeddedResources = {},
    mapOfSelf?: object,
    writer?: LinksWriter,
  ) {
    this.data = data;
    if (typeof links === 'string') {
      this.#linksText = links;
      Object.defineProperty(this, 'links', Resource.#LATE_LINKS);
    } else {
      this.links = links ?? {};
    }
    this.#writer = writer;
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

  /**
   * Its links as they end its JSON, for as long as nobody has read `links` and so may have changed them.
   * @internal
   */
  get linksText(): string | undefined {
    return this.#links === undefined ? this.#linksText : undefined;
  }

  /** @internal */
  get [DATA](): object {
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
   * A copy with other parts.
   * @internal
   */
  with({ data = this.data, links, embedded = this.embedded, mapOfSelf = this.#mapOfSelf }: Parts): Resource {
    return new Resource(this.#given, data, links ?? (this.#isLinked ? this.links : undefined), embedded, mapOfSelf);
  }

  /** The resource as HAL. */
  toJSON(): HalDocument {
    return documentOf(this, false);
  }
}

interface Parts {
  data?: Data;
  links?: Links;
  embedded?: EmbeddedResources;
  mapOfSelf?: object;
}

/** A resource as HAL. With `asStandIn`, it and what it embeds keep the classes of their data. */
export function documentOf(resource: Resource, asStandIn: boolean): HalDocument {
  const { data, embedded } = resource;
  const document: HalDocument = asStandIn || originalOf(data) ? copyOf(data) : plainCopy(data);
  if (resource.isLinked) document._links = resource.links;
  const relations = Object.keys(embedded);
  if (relations.length > 0) document._embedded = {};
  const one = (item: Resource): HalDocument => documentOf(item, asStandIn);
  for (const relation of relations) {
    const value = embedded[relation]!;
    document._embedded![relation] = Array.isArray(value) ? value.map(one) : one(value);
  }
  return document;
}

/** A value within a resource's data as a resource of its own, if a link map has given it links. */
export function resourceAt(value: unknown): Resource | undefined {
  if (value instanceof Resource) return value;
  if (!isObject(value) || !isMarkedBuilt(value._links)) return undefined;
  const data = copyOf(value);
  delete data._links;
  return new Resource(originalOf(value)?.given ?? value, data, value._links as Links);
}

/** Whether a resource stands in a value of the data. What has a `toJSON` of its own is written by that, and not searched. */
export function holdsResource(value: unknown, seen = new Set<unknown>()): boolean {
  if (value instanceof Resource || (isObject(value) && isMarkedBuilt(value._links))) return true;
  const isSearched = originalOf(value) || ((Array.isArray(value) || isPlainObject(value)) && !('toJSON' in value));
  if (!isSearched || seen.has(value)) return false;
  seen.add(value);
  return Object.values(value as object).some((inner) => holdsResource(inner, seen));
}
