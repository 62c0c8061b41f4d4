import { isObject, isPlainObject, isPromise, show } from '../checks';
import { HypermediaError } from '../errors';
import { copyOf, type Data, JsonView } from './as-sent';
import { isMarkedBuilt } from './link';
import { type Linker, type Links, Plan } from './link-map';
import type { Link } from './types';

/** A resource as HAL writes it. */
export interface HalDocument {
  [field: string]: unknown;
  _links?: Record<string, Link | Link[]>;
  _embedded?: Record<string, HalDocument | HalDocument[]>;
}

type Embedded = Readonly<Record<string, Resource | Resource[]>>;

/** Data with its links and embedded resources. `JSON.stringify` writes it as HAL. */
export class Resource {
  /** The fields to send: after the data's `toJSON`, and without `_links`, `_embedded` and `_templates`. */
  readonly data: Data;
  readonly links: Readonly<Record<string, Link | Link[]>>;
  readonly embedded: Embedded;
  readonly #given: object;
  readonly #isLinked: boolean;
  readonly #mapOfSelf: object | undefined;

  /** @internal */
  constructor(given: object, data: Data, links: Links | undefined, embedded: Embedded = {}, mapOfSelf?: object) {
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

/** Applies a link map to data, or to a resource, which keeps the links and embedded resources that it has. */
export function createResource(
  linker: Linker,
  data: unknown,
  map?: unknown,
  embedded?: unknown,
  bodyPath = '',
): Resource {
  const { context } = linker;
  const resource = data instanceof Resource ? data : bareResource(new JsonView(context.req), data, 0);
  const own = resource.isLinked ? resource.links : undefined;
  const added = map == null ? undefined : Plan.of(context, map).apply(linker, resource.given, bodyPath);
  const more = embedded == null ? undefined : embeddedOf(new JsonView(context.req), embedded);
  return new Resource(
    resource.given,
    resource.data,
    own && added ? { ...own, ...added } : (own ?? added),
    { ...resource.embedded, ...more },
    (map as Data | undefined)?.self ? (map as object) : resource.mapOfSelf,
  );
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

/** Data as a resource with no links. The replacer meets it under `key`: as an item, where its place is not known yet. */
export function bareResource(
  view: JsonView,
  given: unknown,
  key: string | number,
  what = 'The data of a resource',
): Resource {
  const sent = view.sent(given, key);
  // A replacer that lets only some keys through has refused the key, and not the data.
  if (sent === undefined && key !== '') return bareResource(view, given, '', what);
  let data = view.fields(given, sent, key);
  // What the replacer makes text of, or hides, has links and no fields.
  if (data === undefined && view.replacer && new JsonView(undefined).fieldsOf(given, key)) data = {};
  if (data !== undefined && !isPromise(sent) && !(given instanceof Map || given instanceof Set)) {
    return new Resource(given as object, view.withoutStoredLinks(data), undefined);
  }
  const cure = Array.isArray(given)
    ? 'Embed a list in an object: res.resource({ total }, links, { items }).'
    : 'Give an object with the fields to send (await a promise first).';
  throw new HypermediaError('INVALID_RESOURCE', `${what} is ${show(given)}, which can't hold links. ${cure}`);
}

function embeddedOf(view: JsonView, embedded: unknown): Embedded {
  if (!isPlainObject(embedded)) {
    const message = `"embedded" is ${show(embedded)}. Give an object by relation, such as { items: [...] }.`;
    throw new HypermediaError('INVALID_RESOURCE', message);
  }
  const result: Record<string, Resource | Resource[]> = {};
  for (const [relation, value] of Object.entries(embedded)) {
    if (value === undefined || value === null || relation === '__proto__') continue;
    const one = (item: unknown): Resource =>
      item instanceof Resource ? item : bareResource(view, item, 0, `What is embedded as ${show(relation)}`);
    result[relation] = Array.isArray(value) ? value.filter((item) => item != null).map(one) : one(value);
  }
  return result;
}
