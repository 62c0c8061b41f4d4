// The link builder, and the link maps that it applies.
import type { Request } from 'express';
import type { Resource } from '../links/resources/resource';
import type { ArrayFieldOf, FieldOf, ItemOf } from './data-fields';
import type { HrefOptions, Link, LinkOptions, RouteName, RouteValues, SomeValues, Value, ValuesThen } from './link';
import type { Annotated, IsStrict, NoSuchKey, RouteGroups, RouteParams, StrictName } from './strict';

/** Left out of a link map. */
export type Nothing = undefined | null | false | 0 | '';

/**
 * The data that a link map's functions get where no type says more, as on a route, whose handlers may send
 * anything. Write `LinkMap<Product>` to have it checked.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would refuse `(p) => p.stock > 0`
export type UntypedData = any;

/** A link map's entry for a route, with any keys and fields. */
export interface LooseRouteLink<Data = UntypedData, Name = RouteName> extends LinkOptions {
  route: Name;
  /** An array field of the data, which may be dotted. Each of its items gets a link. */
  each?: string;
  /** The data's field for each value: `{ id: 'categoryId' }`. A dotted name, `'author.id'`, leads into the data. */
  fields?: Readonly<Record<string, string>>;
  /** Values that don't come from the data. */
  values?: object;
  /** The path values that come from the request's own path: `['slug']`. */
  inherit?: readonly string[];
  /** The data's field that holds its revision. The link gains `etag`, which a client sends as `If-Match`. */
  revision?: string;
  /** Whether this data has the link. */
  when?: (data: Data) => unknown;
  /** Whether this request is shown the link: only `true` shows it. The target still needs its own protection. */
  visible?: (req: Request, data: Data) => boolean | undefined;
}

/** The same with `each`, where `when` and `visible` may get an item. They then say its type themselves. */
export interface LooseItemLink<Name> extends Omit<LooseRouteLink<unknown, Name>, 'when' | 'visible'> {
  each: string;
  when?: Annotated<[item: UntypedData]>;
  visible?: Annotated<[req: Request, item: UntypedData], boolean | undefined>;
}

/** A link map's entry for a route. */
export type RouteLink<Data = UntypedData, Name = RouteName> = IsStrict extends true
  ? StrictRouteLink<Data, Name>
  : LooseRouteLink<Data, Name>;

type StrictRouteLink<Data, Name> =
  LinksTo<Data, Groups<Name>, FieldOf<Data>, ArrayFieldOf<Data>> | BareLink<Data, Name, ArrayFieldOf<Data>>;

/** An entry whose keys are those that its route takes, and whose fields are those that the data has. */
export interface LinkTo<Data, Keys, Field, Each, Values, Name> extends LinkOfData<Data> {
  route: Name;
  each?: Each;
  fields?: FieldsFor<Keys, Field>;
  values?: Values;
}

/** An entry with no keys, which so fits a name that may be any route's. */
export interface BareLink<Data, Name, Each> extends LinkOfData<Data> {
  route: Name;
  each?: Each;
  fields?: undefined;
  values?: undefined;
}

/** As `LinkTo`, where `each` names an array of objects, whose fields count too. */
export interface ItemLinkTo<Keys, Field, Each, Values, Name> extends Omit<
  LooseItemLink<Name>,
  'each' | 'fields' | 'values'
> {
  each: Each;
  fields?: FieldsFor<Keys, Field>;
  values?: Values;
}

export type LinkOfData<Data> = Omit<LooseRouteLink<Data>, 'route' | 'each' | 'fields' | 'values'>;

export type FieldsFor<Keys, Field> = string extends Keys
  ? Readonly<Record<string, Field>>
  : { readonly [Key in Keys & string]?: Field };

type KeyOf<Name> = Name extends StrictName & keyof RouteValues ? KeysOfEach<RouteValues[Name]> : string;
type KeysOfEach<Shape> = Shape extends unknown ? keyof Shape : never;

/** The names, keys and values of each group of routes. They are worked out once, whatever the data. */
type Groups<Name> =
  | {
      [First in keyof RouteGroups]: Group<Extract<RouteGroups[First], Name>, KeyOf<First>, SomeValues<First>>;
    }[keyof RouteGroups]
  | Group<Exclude<Name, StrictName>, string, object>;

type Group<Names, Keys, Values> = [Names] extends [never] ? never : [Names, Keys, Values];

type LinksTo<Data, Of, Field, Each> = Of extends [unknown, unknown, unknown]
  ? LinkTo<Data, Of[1], Field, Each, Of[2], Of[0]>
  : never;
type ItemLinksTo<Of, Field, Each> = Of extends [unknown, unknown, unknown]
  ? ItemLinkTo<Of[1], Field, Each, Of[2], Of[0]>
  : never;

type Built = Link | Nothing;

type BuildLinks<Data> = (data: Data, links: LinkBuilder) => Built | readonly Built[];

/** With it on all other forms, TypeScript tells which form a wrong entry was meant to be, and points at the fault. */
export interface NotToRoute {
  route?: undefined;
}

type StrictEntry<Data, Name> =
  | Name
  | Nothing
  | StrictRouteLink<Data, Name>
  | ([ItemOf<Data>] extends [never]
      ? never
      : ItemLinksTo<Groups<Name>, FieldOf<Data | ItemOf<Data>>, ArrayFieldOf<Data>>)
  | ((Link | BuildLinks<Data>) & NotToRoute);

/** What a relation of a `LinkMap` may hold under strict types. */
export type LinkEntry<Data, Name = RouteName> =
  StrictEntry<Data, Name> | (readonly StrictEntry<Data, Name>[] & NotToRoute);

type LooseEntry<Data, Name> = Name | LooseRouteLink<Data, Name> | LooseItemLink<Name> | Built | BuildLinks<Data>;

/** Which links a piece of data has, by relation. */
export type LinkMap<Data = UntypedData, Name = RouteName> = IsStrict extends true
  ? StrictLinkMap<Data, Name>
  : LooseLinkMap<Data, Name>;

export type LooseLinkMap<Data, Name> = { readonly [relation: string]: OneOrMore<LooseEntry<Data, Name>> };

export interface StrictLinkMap<Data, Name> extends CheckedFor<Data> {
  readonly [relation: string]: LinkEntry<Data, Name>;
}

/**
 * Marks a map that was checked where it was written, in its type alone. It has a form for each route, and going through
 * them wherever it is used would take most of the compiler's time.
 */
export interface CheckedFor<Data> {
  readonly [Symbol.species]?: (data: Data) => void;
}

type GivenName = RouteName | (string & {});

/** A link map as a call takes it. In a plain `const` its names have widened to `string`. */
export type GivenLinkMap<Data = UntypedData> = IsStrict extends true
  ? CheckedFor<Data> | LooseLinkMap<Data, GivenName>
  : LooseLinkMap<Data, GivenName>;

export type OneOrMore<Item> = Item | readonly Item[];

type CheckedName<Name> = string extends Name ? Name : Name extends RouteName ? Name : RouteName;

type CheckedEntry<Entry> = Entry extends string
  ? CheckedName<Entry> | (Entry & '')
  : Entry extends readonly unknown[]
    ? Checked<Entry>
    : Entry extends { route: infer Name }
      ? {
          [Key in keyof Entry]: Key extends 'route'
            ? CheckedName<Name>
            : [Key, Name] extends ['fields' | 'values', StrictName]
              ? CheckedKeys<Entry[Key], Name, Key>
              : Key extends keyof LooseRouteLink
                ? Entry[Key]
                : never;
        }
      : Entry;

type CheckedKeys<Given, Name, Option> = {
  [Key in keyof Given]: string extends Key
    ? Given[Key]
    : Key extends KeyOf<Name>
      ? Option extends 'values'
        ? ValueAt<SomeValues<Name & string>, Key>
        : Given[Key]
      : NoSuchKey<Key, Name>;
};

type ValueAt<Shape, Key> = Shape extends unknown ? Shape[Key & keyof Shape] : never;

// `text && 'Name'` may be ''. Alone, that is a name that is being typed, and the editor must offer the names.
type Checked<Entries> = {
  [Key in keyof Entries]: [Entries[Key]] extends [''] ? RouteName : CheckedEntry<Entries[Key]>;
};

/** `NoInfer`, which TypeScript has only from 5.4 on. What is inferred for `Same` leads nowhere. */
export type NotInferred<Type> = [Type] extends [infer Same] ? Same : never;

/** Refuses a name that is known to be wrong, and a misspelled key. */
export type CheckedLinkMap<Map> = Map extends CheckedMap<Map> ? Map : NotInferred<CheckedMap<Map>>;

// A spread copies the mark of `CheckedFor`, but not the index signature.
type CheckedMap<Map> = IsStrict extends true
  ? typeof Symbol.species extends keyof Map
    ? string extends keyof Map
      ? Map
      : Omit<Map, symbol> extends LooseLinkMap<UntypedData, GivenName>
        ? Checked<Map>
        : never
    : Checked<Map>
  : Checked<Map>;

/** Link maps by a dotted path into a body, as a route takes them. */
export type GivenLinksAt = { readonly [path: string]: GivenLinkMap };

type CheckedAt<Maps> = { [Path in keyof Maps]: CheckedMap<Maps[Path]> };

export type CheckedLinksAt<Maps> = Maps extends CheckedAt<Maps> ? Maps : NotInferred<CheckedAt<Maps>>;

/** Links that are built already, by relation. */
export type BuiltLinks = Readonly<Record<string, Built | readonly Built[]>>;

/** Resources or plain data to embed, by relation. */
export type Embedded = Readonly<Record<string, object | readonly object[] | null | undefined>>;

/** A whole number, which may come as text. */
export type Count = number | bigint | string;

/** How far a collection goes: its size, or whether there is more. */
export type Extent = { total: Count; hasNext?: boolean } | { total?: undefined | null; hasNext: boolean };

/** The links of one page of a collection. */
export type PagingLinks = { self: Link; first?: Link; prev?: Link; next?: Link; last?: Link };

/** What `links.parse()` reads from a link. */
export interface ParsedLink<Params = Record<string, unknown>> {
  name: RouteName;
  /** `undefined` for a neutral route. */
  version: string | undefined;
  /** As the route would get them in `req.valid.params`. */
  params: Params;
  /** Without the version key. */
  query: URLSearchParams;
}

/** What `links.parse()` reads from a link to this route. */
export type ParsedLinkTo<Name> = IsStrict extends true
  ? ParsedLink<
      [Name] extends [never]
        ? Record<string, unknown>
        : [Name] extends [StrictName]
          ? RouteParams[Name]
          : Record<string, unknown>
    >
  : ParsedLink;

/** Builds links from route names. Its methods keep working when taken off it. */
export interface LinkBuilder {
  /**
   * The URL of a route: from the root, or absolute when `baseUrl` is. Values left over become the query.
   * @example
   * req.links.href('GetProduct', { id: 7, view: 'full' }); // '/api/products/7?view=full'
   */
  href<Name extends RouteName>(this: void, name: Name, ...rest: ValuesThen<Name, [options?: HrefOptions]>): string;
  /**
   * The absolute URL of a route. It needs an absolute `baseUrl`.
   * @example
   * req.links.url('GetProduct', { id: 7 }); // 'https://example.com/api/products/7'
   */
  url<Name extends RouteName>(this: void, name: Name, ...rest: ValuesThen<Name, [options?: HrefOptions]>): string;
  /**
   * A link to a route, or `undefined` where its `allow` says no.
   * @example
   * req.links.to('UpdateProduct', { id: 7 }); // { href: '/api/products/7', method: 'PUT' }
   */
  to<Name extends RouteName>(
    this: void,
    name: Name,
    ...rest: ValuesThen<Name, [options?: LinkOptions]>
  ): Link | undefined;
  /**
   * As `to`, with an RFC 6570 template for the path values and `query` keys that are not given.
   * @example
   * req.links.template('GetProduct'); // { href: '/api/products/{id}', templated: true }
   */
  template<Name extends RouteName>(
    this: void,
    name: Name,
    values?: SomeValues<Name> | null,
    options?: LinkOptions,
  ): Link | undefined;
  /**
   * The named route that a link from a client would reach, or `undefined`. With `name`, no other route counts.
   * It asks no guard, and `params` may name another tenant: check that the caller may use them.
   * @example
   * const id = req.links.parse(req.body.category, 'GetCategory')?.params.id;
   */
  parse<Name extends RouteName = never>(this: void, href: unknown, name?: Name): ParsedLinkTo<Name> | undefined;
  /**
   * The link of this request: its path and query as sent.
   * @example
   * req.links.self(); // { href: '/api/products?page=2' }
   */
  self(this: void): Link;
  /**
   * Data with its links and embedded resources.
   * @example
   * res.json({ featured: req.links.resource(product, { self: 'GetProduct' }) });
   */
  resource<Data extends object, const Map extends GivenLinkMap<Data>>(
    this: void,
    data: Data,
    links?: CheckedLinkMap<Map>,
    embedded?: Embedded,
  ): Resource;
  /**
   * Paging links by `page` (from 1) and `size`. `keys` renames the query keys.
   * @example
   * res.resource({ total: 95 }, req.links.page({ page: 2, size: 20, total: 95 }), { products });
   */
  page(this: void, at: { page: Count; size: Count } & Extent, keys?: { page?: string; size?: string }): PagingLinks;
  /**
   * Paging links by `offset` and `limit`. `keys` renames the query keys.
   * @example
   * res.linkHeader(req.links.offset({ offset: 40, limit: 20, hasNext: true })).json(products);
   */
  offset(
    this: void,
    at: { offset: Count; limit: Count } & Extent,
    keys?: { offset?: string; limit?: string },
  ): PagingLinks;
  /**
   * Paging links by `cursor`. `keys` renames the query key, or gives each direction its own.
   * @example
   * res.resource({}, req.links.cursor({ next: products.at(-1)?.id }, { cursor: 'after' }), { products });
   */
  cursor(
    this: void,
    at: { next?: Value | null; prev?: Value | null },
    keys?: { cursor?: string; next?: string; prev?: string },
  ): PagingLinks;
}
