// The type of `res.json` on a route that has `response`, under strict types.
import type { Response } from 'express';
import type { Resource } from '../links/resources/resource';
import type { FromResponseSchema } from '../schemas/infer';
import type { IsStrict } from './strict';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only an index signature of `any` admits an interface
type Anything = any;

type Scalar = string | number | bigint | boolean | null | undefined;

// Without its `toJSON`, for which TypeScript would take any wrong model to be meant as a resource.
type AnyResource = Pick<Resource, 'data' | 'links' | 'embedded'>;

/** What JSON writes as its `toJSON()` gives it, such as a `Date` or a model. */
export interface Writes<Json> {
  toJSON(key?: never): Json;
}

/** Links are not described by a schema, and an object with a `toJSON` is not sent as it is. */
export interface SentObject {
  _links?: unknown;
  _embedded?: unknown;
  toJSON?: undefined;
}

/** An object with the fields of `Type`. */
export type SentFields<Type> = {
  readonly [Key in keyof Type]: unknown extends Type[Key]
    ? Anything
    : Key extends 'toJSON'
      ? undefined
      : SentAs<Key, Type[Key]>;
};

type AsJson<Type> = Type extends Scalar | { toJSON(): unknown }
  ? Type
  : Type extends readonly (infer Item)[]
    ? readonly (unknown extends Item ? unknown : SentAs<'item', Item>)[]
    : SentFields<Type & SentObject>;

/** What may be passed where a schema describes a `Type`. `Key` is there for an error to name. */
export type SentAs<Key, Type> =
  | AsJson<Type>
  | (Type extends undefined ? never : Writes<AsJson<Type>>)
  | (Type extends Scalar | readonly unknown[] ? never : AnyResource)
  | (Key extends never ? Key : never);

/** The schemas of a route and its router by status, as text. The route's own come first. */
export type MergedResponses<OfRouter, OfRoute> = number extends keyof OfRoute
  ? unknown
  : {
      [Status in keyof OfRouter | keyof OfRoute as `${Status & (string | number)}`]: Status extends keyof OfRoute
        ? OfRoute[Status]
        : OfRouter[Status & keyof OfRouter];
    };

type Success = `2${string}`;

/** For a failure, `null` says only that the status occurs. `void` lets the argument be left out. */
type Described<Schemas, Status> = Status extends keyof Schemas
  ? Schemas[Status] extends null
    ? Status extends Success
      ? void
      : unknown
    : FromResponseSchema<Schemas[Status]>
  : unknown;

/** A failure that is not described must not let any body pass for a success. */
type DescribedByAny<Schemas, Status = keyof Schemas> = Status extends Success
  ? Described<Schemas, Status>
  : unknown extends Described<Schemas, Status>
    ? never
    : Described<Schemas, Status>;

/** What `res.json` takes where the schemas describe a `Type`. */
export type JsonBody<Type> = unknown extends Type
  ? Anything
  : SentAs<'body', Exclude<Type, void>> | AnyResource | Extract<Type, void>;

/** What `res.json` takes after `status(code)`. */
export type BodyFor<Schemas, Code extends number> = JsonBody<Described<Schemas, `${Code}`>>;

/** A response whose `json` takes only what fits the route's `response`. */
export interface RouteResponse<Schemas, Body> extends Response {
  json(body: Body): this;
  status<Code extends number>(code: Code): RouteResponse<Schemas, BodyFor<Schemas, Code>>;
  status(code: number): this;
}

/** The type of `res` for these schemas by status. Where none is for a 2xx, success is not described. */
export type ResponseOf<Schemas> = IsStrict extends true
  ? [keyof Schemas] extends [never]
    ? Response
    : RouteResponse<Schemas, [keyof Schemas & Success] extends [never] ? Anything : JsonBody<DescribedByAny<Schemas>>>
  : Response;
