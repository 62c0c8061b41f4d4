// The options of the api, a router, a route and their methods.
import type { NextFunction, Request, Response } from 'express';
import type { HypermediaError } from '../errors/error';
import type { Problem } from '../errors/problems';
import type { Format } from '../formats/format';
import type { Constraint } from '../registry/constraints';
import type { JsonSchema } from '../schemas/schema';
import type { DeprecationOptions } from '../versions/deprecation';
import type { VersioningOptions } from '../versions/versioning';
import type { LinkOptions } from './link';
import type { BuiltLinks, GivenLinkMap, GivenLinksAt, Nothing, UntypedData } from './link-builder';
import type { RouteRow } from './route-row';

/** The options of `Router()`: Express's, and three more. */
export interface RouterOptions {
  caseSensitive?: boolean;
  mergeParams?: boolean;
  strict?: boolean;
  /** The versions that it serves: one, a list, or a range such as `'1.0+'`. They may only narrow those around it. */
  version?: string | readonly string[];
  /** Goes before each name beneath it. */
  namePrefix?: string;
  /**
   * Members for the OpenAPI operation of each route beneath it. `false` leaves them all out of the document.
   * @example
   * Router({ openapi: { tags: ['Orders'], security: [{ staffToken: [] }] } });
   */
  openapi?: object | false;
}

/** The options of `hateoas()`. */
export interface ApiOptions extends RouterOptions {
  /** Names the routes that have no name. */
  naming?: (route: RouteRow) => string | undefined;
  /** What goes before the app's paths: a URL, a path, a function, or `'request'`, which needs `allowedHosts`. */
  baseUrl?: 'request' | (string & {}) | ((req: Request) => string);
  /** The api's mount as clients see it, in place of the request's and of `X-Forwarded-Prefix`. */
  mountPath?: string;
  /** The hosts that requests may name, on any port: `'example.com'`, `'*.example.com'` or `'*'`. */
  allowedHosts?: readonly string[];
  /** Also read `Forwarded`, `X-Forwarded-Port` and `X-Forwarded-Prefix` from a peer that `trust proxy` trusts. */
  forwarded?: boolean;
  /** Query keys that are never copied from the request into `self` or paging links. */
  dropQuery?: readonly string[];
  versioning?: VersioningOptions;
  /** The formats on offer. Default: `[hal]`. */
  formats?: readonly Format[];
  /** With `false`, `res.json` adds links only for a client that asks for a format by name, such as HAL. */
  jsonLinks?: boolean;
  /** Answers 405, with `Allow`, where a path has routes but none for the request's method. */
  methodNotAllowed?: boolean;
  /**
   * Members for the OpenAPI document: the default of `api.openapi({ document })`.
   * @example
   * hateoas({ openapi: { info: { title: 'Shop' }, components: { securitySchemes } } });
   */
  openapi?: object;
  /**
   * For tests: warns `INVALID_RESPONSE` where a response does not fit its route's `response`. It changes none.
   * @example
   * hateoas({ checkResponses: process.env.NODE_ENV === 'test' });
   */
  checkResponses?: boolean;
  /** Gets each warning. Default: `process.emitWarning`, once for each route, link and code. */
  onWarning?: (error: HypermediaError) => void;
  /** Answers a bad request in place of the problem document. */
  onProblem?: (problem: Problem, req: Request, res: Response, next: NextFunction) => unknown;
}

export type Constraints = Readonly<Record<string, Constraint>>;

type ResponseSchemas = { readonly [status: number]: JsonSchema | null };

/** The options of `api.define()`. */
export interface DefineOptions {
  /** Default: GET. */
  method?: string;
  version?: string | readonly string[];
  params?: Constraints;
  title?: string;
  deprecated?: DeprecationOptions;
  query?: JsonSchema;
  body?: JsonSchema;
  /** By status, the schema of what it sends, or `null` for no body. */
  response?: ResponseSchemas;
  /** Members for its OpenAPI operation. `false` leaves it out of the document. */
  openapi?: object | false;
}

/** The options of a route. The type parameters are inferred from the call. */
export interface RouteOptions<
  Params = Constraints,
  Query = JsonSchema,
  Body = JsonSchema,
  Links = GivenLinkMap,
  Converted = Record<string, unknown>,
  LinksAt = GivenLinksAt,
> {
  /** What links call the route. */
  name?: string;
  /** Constraints by path parameter. A request that fails one goes on to the next route. */
  params?: Params;
  /** Lower is tried first, among routes with no `use()` or `all()` between them. Default: 0. */
  order?: number;
  /** The versions that it serves: one, a list, or a range such as `'2.0+'`. Default: its router's, or any. */
  version?: string | readonly string[];
  /** The link map for its responses. */
  links?: Links;
  /** Link maps by a dotted path into what the handler sends: `{ results: article, 'results.author': profile }`. */
  linksAt?: LinksAt;
  /** Gives paging links for what the handler sends. They go at the body's top, or else in the `Link` header. */
  paging?: (body: UntypedData, req: Request) => BuiltLinks | Nothing;
  /** The path of `linksAt` whose `self` is the `Location` of a 201. */
  locationAt?: string;
  /** The default `title` of links to it. */
  title?: string;
  /** Marks the route as deprecated: in its headers, on links to it, in the explorer and in OpenAPI. It is still served. */
  deprecated?: DeprecationOptions;
  /** Middleware that runs before `allow`, such as authentication. */
  before?: OneOrMore<Middleware>;
  /** Refuses the request with 403, and hides links to the route, unless it gives `true`. */
  allow?: (req: Request, params: Converted) => boolean | undefined;
  /** The JSON Schema of the query. The result is `req.valid.query`. */
  query?: Query;
  /** The JSON Schema of the body. The result is `req.valid.body`. */
  body?: Body;
  /**
   * By status, the schema of what the handler passes, without links, or `null` for no body. It is for OpenAPI and
   * `checkResponses`, and changes no response.
   * @example
   * api.get('/products/:id', { name: 'GetProduct', response: { 200: Product, 404: null } }, getProduct);
   */
  response?: ResponseSchemas;
  /**
   * Members for its OpenAPI operation, merged over the generated ones. `false` leaves it out of the document.
   * @example
   * api.post('/products', { openapi: { summary: 'Add a product', security: [{ staffToken: [] }] } }, addProduct);
   */
  openapi?: object | false;
}

// A method's parameters are compared both ways, so middleware that is typed for narrower requests fits too.
type Middleware = { handle(req: Request, res: Response, next: NextFunction): unknown }['handle'];

export type OneOrMore<Item> = Item | readonly Item[];

/** Where links are built from outside a request. */
export interface LinksOptions {
  /** Default: the api's `baseUrl`, if that is a URL or a path. */
  baseUrl?: string;
  /** Where the app mounts the api, such as `/api`. Default: the api's `mountPath`. */
  mountPath?: string;
  /** The version that names resolve in. */
  version?: string;
}

/** The options of `api.verify()`. */
export interface VerifyOptions {
  /** Counts advice among the problems. */
  strict?: boolean;
}

/** The options of `res.redirectToRoute()`. */
export interface RedirectOptions extends LinkOptions {
  /** Default: 302 after GET or HEAD, else 303. */
  status?: number;
}
