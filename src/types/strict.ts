// What the file from `express-hypermedia types --strict` turns on. Without that file, no type here refuses anything.

/** `express-hypermedia types --strict` writes `strict: true` into it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by declaration merging
export interface TypeChecks {}

/** The converted path parameters of each named route. `express-hypermedia types --strict` fills it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by declaration merging
export interface RouteParams {}

/** The names of the routes that take the same values, under the first of them. Link maps compile faster by group. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by declaration merging
export interface RouteGroups {}

export type IsStrict = TypeChecks extends { strict: true } ? true : false;

/** The names that have strict types. A program may also have another api, whose file was written without them. */
export type StrictName = keyof RouteParams & string;

/** A number, or text that is a number's. */
export type Numeric = number | bigint | `${number}`;

/** The values of a route that takes none. TypeScript would let `{}` have any key. */
export interface NoValues {
  ''?: never;
}

/** `Type` itself. TypeScript points at a wrong value without naming its key, but it does print this alias. */
export type ValueFor<Key, Type> = Type | (Key extends never ? Key : never);

/** The values of a route, each of which says its key in an error. */
export type ValuesFor<Shape> = { [Key in keyof Shape]: ValueFor<Key, Shape[Key]> };

/** Stands for a key that a route does not take. Nothing is assignable to it. */
export interface NoSuchKey<Key, Route> {
  (key: Key, route: Route): never;
}

/** A callback that gives its types to no function written in place, as overloads with unlike type parameters don't. */
export interface Annotated<Args extends unknown[], Result = unknown> {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- it is what makes the overloads unlike
  <_Unlike>(...args: Args): Result;
  (...args: Args): Result;
}
