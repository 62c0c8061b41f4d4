// One link, and what it is made from.
import type { IsStrict, StrictName, ValuesFor } from './strict';

/**
 * The path values of each named route. `express-hypermedia types` writes the declarations that fill it;
 * while it is empty, a name is any string.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by declaration merging
export interface RouteValues {}

/** The name of a route. */
export type RouteName = [keyof RouteValues] extends [never] ? string : keyof RouteValues & string;

/** What can stand in a URL. An object's `toJSON()` must give a string, as a `Date`'s does. */
export type Value = string | number | bigint | boolean | { toJSON(): string };

/** The values for a route: those of its path, and others for the query. */
export type Values<Name extends string = string> = IsStrict extends true
  ? Name extends StrictName & keyof RouteValues
    ? ValuesFor<RouteValues[Name]>
    : LooseValues<Name>
  : LooseValues<Name>;

/** The same where any of them may be left out. */
export type SomeValues<Name extends string> = IsStrict extends true
  ? Name extends StrictName & keyof RouteValues
    ? ValuesFor<Partial<RouteValues[Name]>>
    : object
  : object;

type LooseValues<Name> = Name extends keyof RouteValues
  ? (RouteValues[Name] & object) | (RouteValues[Name] & Record<string, unknown>)
  : object;

/** The arguments after a name. The values may be left out if the path needs none. */
export type ValuesThen<Name extends string, Rest extends unknown[]> =
  Record<never, never> extends Values<Name>
    ? [values?: Values<Name> | null, ...rest: Rest]
    : [values: Values<Name>, ...rest: Rest];

/** What a link says about its target. */
export interface LinkAttributes {
  title?: string;
  /** The media type to expect. */
  type?: string;
  /** Tells apart the links of one relation. */
  name?: string;
  profile?: string;
  hreflang?: string;
  /** The URL of a page about the target's deprecation. */
  deprecation?: string;
}

/** A link, as HAL writes it. */
export interface Link extends LinkAttributes {
  href: string;
  /** True if `href` is an RFC 6570 template. */
  templated?: boolean;
  /** There only when it is not GET. This is an extension of HAL. */
  method?: string;
  /** What to send as `If-Match`. This is an extension of HAL. */
  etag?: string;
}

/** How to build a link. */
export interface LinkOptions extends LinkAttributes {
  /** The version to link into. Default: the request's. */
  version?: string;
  /** Which route, where one name has several methods. Default: GET, else the first declared. */
  method?: string;
  /** More query values. */
  query?: object;
  fragment?: string;
  /** For a link to a signed route: the seconds that it lasts. Default: the route's. */
  expiresIn?: number;
}

/** How to build a URL with `href` or `url`. */
export interface HrefOptions extends LinkOptions {
  /** What to give, with a warning, where a value is missing or invalid. Without it, that is thrown. */
  fallback?: string;
}

/** Built links by relation. */
export type Links = Record<string, Link | Link[]>;
