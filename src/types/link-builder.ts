// The link builder, and the link maps that it applies.
import type { Request } from 'express';
import type { Resource } from '../links/resources/resource';
import type { Link, LinkOptions, RouteName, Value, ValuesThen } from './link';

/** Left out of a link map. */
export type Nothing = undefined | null | false | 0 | '';

/**
 * The data that a link map's functions get where no type says more, as on a route, whose handlers may send
 * anything. Write `LinkMap<Product>` to have it checked.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would refuse `(p) => p.stock > 0`
export type UntypedData = any;

/** A link map's entry for a route. */
export interface RouteLink<Data = UntypedData, Name = RouteName> extends LinkOptions {
  route: Name;
  /** The data's field for each value: `{ id: 'categoryId' }`. A dotted name, `'author.id'`, leads into the data. */
  fields?: Readonly<Record<string, string>>;
  /** Values that don't come from the data. */
  values?: object;
  /** The path values that come from the request's own path: `['slug']`. */
  inherit?: readonly string[];
  /** Whether this data has the link. */
  when?: (data: Data) => unknown;
  /** Whether this request is shown the link: only `true` shows it. The target still needs its own protection. */
  visible?: (req: Request, data: Data) => boolean | undefined;
}

type Built = Link | Nothing;

type SingleEntry<Data, Name> =
  Name | RouteLink<Data, Name> | Built | ((data: Data, links: LinkBuilder) => Built | readonly Built[]);

/** Which links a piece of data has, by relation. */
export type LinkMap<Data = UntypedData, Name = RouteName> = {
  readonly [relation: string]: SingleEntry<Data, Name> | readonly SingleEntry<Data, Name>[];
};

/** A link map as a call takes it. In a plain `const` its names have widened to `string`. */
export type GivenLinkMap<Data = UntypedData> = LinkMap<Data, RouteName | (string & {})>;

type CheckedName<Name> = string extends Name ? Name : Name extends RouteName ? Name : RouteName;

type CheckedEntry<Entry> = Entry extends string
  ? CheckedName<Entry> | (Entry & '')
  : Entry extends readonly unknown[]
    ? Checked<Entry>
    : Entry extends { route: infer Name }
      ? {
          [Key in keyof Entry]: Key extends 'route'
            ? CheckedName<Name>
            : Key extends keyof RouteLink
              ? Entry[Key]
              : never;
        }
      : Entry;

// `text && 'Name'` may be ''. Alone, that is a name that is being typed, and the editor must offer the names.
type Checked<Entries> = {
  [Key in keyof Entries]: [Entries[Key]] extends [''] ? RouteName : CheckedEntry<Entries[Key]>;
};

/** `NoInfer`, which TypeScript has only from 5.4 on. Nothing is inferred through an index that is not yet known. */
export type NotInferred<Type> = [Type][Type extends unknown ? 0 : never];

/** Refuses a name that is known to be wrong, and a misspelled key. */
export type CheckedLinkMap<Map> = Map extends Checked<Map> ? Map : NotInferred<Checked<Map>>;

/** Link maps by a dotted path into a body, as a route takes them. */
export type GivenLinksAt = { readonly [path: string]: GivenLinkMap };

type CheckedAt<Maps> = { [Path in keyof Maps]: Checked<Maps[Path]> };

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
export interface ParsedLink {
  name: RouteName;
  /** `undefined` for a neutral route. */
  version: string | undefined;
  /** As the route would get them in `req.valid.params`. */
  params: Record<string, unknown>;
  /** Without the version key. */
  query: URLSearchParams;
}

/** Builds links from route names. Its methods keep working when taken off it. */
export interface LinkBuilder {
  /**
   * The URL of a route: from the root, or absolute when `baseUrl` is. Values left over become the query.
   * @example
   * req.links.href('GetProduct', { id: 7, view: 'full' }); // '/api/products/7?view=full'
   */
  href<Name extends RouteName>(this: void, name: Name, ...rest: ValuesThen<Name, [options?: LinkOptions]>): string;
  /**
   * The absolute URL of a route. It needs an absolute `baseUrl`.
   * @example
   * req.links.url('GetProduct', { id: 7 }); // 'https://example.com/api/products/7'
   */
  url<Name extends RouteName>(this: void, name: Name, ...rest: ValuesThen<Name, [options?: LinkOptions]>): string;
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
  template(this: void, name: RouteName, values?: object | null, options?: LinkOptions): Link | undefined;
  /**
   * The named route that a link from a client would reach, or `undefined`. With `name`, no other route counts.
   * It asks no guard, and `params` may name another tenant: check that the caller may use them.
   * @example
   * const id = req.links.parse(req.body.category, 'GetCategory')?.params.id;
   */
  parse(this: void, href: unknown, name?: RouteName): ParsedLink | undefined;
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
