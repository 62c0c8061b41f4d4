// The options of the api, a router, a route and their methods.
import type { NextFunction, Request, Response } from 'express';
import type { HypermediaError } from '../errors/error';
import type { Problem } from '../errors/problems';
import type { Format } from '../formats/format';
import type { Constraint } from '../registry/constraints';
import type { JsonSchema } from '../schemas/schema';
import type { DeprecationOptions } from '../versions/deprecation';
import type { VersioningOptions } from '../versions/versioning';
import type { LinkOptions, Value } from './link';
import type { BuiltLinks, GivenLinkMap, GivenLinksAt, Nothing, OneOrMore, UntypedData } from './link-builder';
import type { RouteRow } from './route-row';

/** The options of `Router()`: Express's, and ours. The type parameters are inferred from the call. */
export interface RouterOptions<Params = Constraints, Responses = ResponseSchemas> {
  caseSensitive?: boolean;
  mergeParams?: boolean;
  strict?: boolean;
  /**
   * The versions that it serves: one, a list, or a range such as `'1.0+'`. They may only narrow those around it.
   * @example
   * api.use('/v:version', Router({ version: ['1.0', '2.0'] }));
   */
  version?: string | readonly string[];
  /**
   * Goes before each name beneath it.
   * @example
   * Router({ namePrefix: 'orders.' }).get('/:id', { name: 'get' }, handler); // Named 'orders.get'.
   */
  namePrefix?: string;
  /**
   * Constraints for the parameters of its mounts. A request that fails one goes past the whole router.
   * @example
   * api.use('/projects/:projectId', Router({ params: { projectId: 'int' } }));
   */
  params?: Params;
  /**
   * Responses that each route beneath it has, unless the route lists the same status.
   * @example
   * Router({ response: { 404: null } });
   */
  response?: Responses;
  /**
   * Members for the OpenAPI operation of each route beneath it. `false` leaves them all out of the document.
   * @example
   * Router({ openapi: { tags: ['Orders'], security: [{ staffToken: [] }] } });
   */
  openapi?: object | false;
}

/** The options of `hateoas()`. */
export interface ApiOptions<Params = Constraints, Responses = ResponseSchemas> extends RouterOptions<
  Params,
  Responses
> {
  /**
   * Names the routes that have no name.
   * @example
   * hateoas({ naming: ({ method, path }) => `${method} ${path}` });
   */
  naming?: (route: RouteRow) => string | undefined;
  /**
   * What goes before the app's paths: a URL, a path, a function, or `'request'`, which needs `allowedHosts`.
   * @example
   * hateoas({ baseUrl: 'https://api.example.com' });
   */
  baseUrl?: 'request' | (string & {}) | ((req: Request) => string);
  /**
   * The api's mount as clients see it, in place of the request's and of `X-Forwarded-Prefix`.
   * @example
   * hateoas({ mountPath: '/shop/api' });
   */
  mountPath?: string;
  /**
   * The hosts that requests may name, on any port: `'example.com'`, `'*.example.com'` or `'*'`.
   * @example
   * hateoas({ baseUrl: 'request', allowedHosts: ['example.com', '*.example.com'] });
   */
  allowedHosts?: readonly string[];
  /**
   * Also read `Forwarded`, `X-Forwarded-Port` and `X-Forwarded-Prefix` from a peer that `trust proxy` trusts.
   * @example
   * express().set('trust proxy', 'loopback').use('/api', hateoas({ forwarded: true }));
   */
  forwarded?: boolean;
  /**
   * Query keys that are never copied from the request into `self` or paging links.
   * @example
   * hateoas({ dropQuery: ['signature'] });
   */
  dropQuery?: readonly string[];
  /**
   * Where a request names its version, and what it gets if it names none.
   * @example
   * hateoas({ version: ['1.0', '2.0'], versioning: { default: '1.0', sources: ['path', 'header'] } });
   */
  versioning?: VersioningOptions;
  /**
   * The formats on offer. Default: `[hal]`.
   * @example
   * hateoas({ formats: [hal, halForms, siren, explorer()] });
   */
  formats?: readonly Format[];
  /**
   * With `false`, `res.json` adds links only for a client that asks for a format by name, such as HAL.
   * @example
   * hateoas({ jsonLinks: false }); // Clients of plain JSON get the same bodies as before.
   */
  jsonLinks?: boolean;
  /**
   * Answers 405, with `Allow`, where a path has routes but none for the request's method.
   * @example
   * hateoas({ methodNotAllowed: true }).get('/products', handler); // DELETE /products gets 405.
   */
  methodNotAllowed?: boolean;
  /**
   * Members for the OpenAPI document: the default of `api.openapi({ document })`.
   * @example
   * hateoas({ openapi: { info: { title: 'Shop' }, components: { securitySchemes } } });
   */
  openapi?: RouterOptions['openapi'];
  /**
   * For tests: warns `INVALID_RESPONSE` where a response does not fit its route's `response`. It changes none.
   * @example
   * hateoas({ checkResponses: process.env.NODE_ENV === 'test' });
   */
  checkResponses?: boolean;
  /**
   * Gets each warning. Default: `process.emitWarning`, once for each route, link and code.
   * @example
   * hateoas({ onWarning: (warning) => console.warn(warning.code, warning.message) });
   */
  onWarning?: (error: HypermediaError) => void;
  /**
   * Answers a bad request in place of the problem document.
   * @example
   * hateoas({ onProblem: (problem, req, res) => res.status(problem.status).json({ error: problem.code }) });
   */
  onProblem?: (problem: Problem, req: Request, res: Response, next: NextFunction) => unknown;
  /**
   * The secrets for signed links, each of 32 bytes or more. The first signs, and all verify. One that is `undefined`
   * stops the start.
   * @example
   * hateoas({ signingKeys: [process.env.LINK_KEY] });
   */
  signingKeys?: readonly (string | Uint8Array | undefined)[];
  /**
   * What a signature covers besides the URL, for an app that tells its tenants apart by the host or a proxy's prefix.
   * @example
   * hateoas({ signingKeys: [process.env.LINK_KEY], signingScope: (req) => req.hostname });
   */
  signingScope?: (req: Request) => string;
  /**
   * The limits on the parts that one response embeds, nested ones included.
   * @example
   * hateoas({ embedding: { max: 200, timeout: 2000 } });
   */
  embedding?: EmbeddingOptions;
}

/** The option `embedding` of `hateoas()`. A part that a limit stops is left out. */
export interface EmbeddingOptions {
  /** How many distinct URLs are fetched. Default: 100. */
  max?: number;
  /** How many are fetched at a time. Default: 10. */
  concurrency?: number;
  /** The milliseconds that they may take together. Default: 5000. */
  timeout?: number;
  /** The bytes that they may add to the response. Default: 5,000,000. */
  maxBytes?: number;
}

/** The route option `signed`. */
export interface SignedOptions {
  /** The seconds that a link lasts. It may be `Infinity`. */
  expiresIn: number;
  /** More query keys that may be added to a link, as `utm_*`, `fbclid` and `gclid` may. */
  ignore?: readonly string[];
}

export type Constraints = Readonly<Record<string, Constraint>>;

/** By status, the schema of what is sent, or `null` for no body. */
export type ResponseSchemas = { readonly [status: number]: JsonSchema | null };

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
  Responses = ResponseSchemas,
> {
  /**
   * What links call the route.
   * @example
   * api.get('/products/:id', { name: 'GetProduct' }, handler);
   */
  name?: string;
  /**
   * Constraints by path parameter. A request that fails one goes on to the next route.
   * @example
   * api.get('/products/:id', { params: { id: 'int' } }, (req, res) => res.json(req.valid.params.id)); // A number.
   */
  params?: Params;
  /**
   * Lower is tried first, among routes with no `use()` or `all()` between them. Default: 0.
   * @example
   * api.get('/products/:slug', handler);
   * api.get('/products/new', { order: -1 }, handler); // Tried first.
   */
  order?: number;
  /**
   * The versions that it serves: one, a list, or a range such as `'2.0+'`. Default: its router's, or any.
   * @example
   * api.get('/products', { name: 'ListProducts', version: '1.0' }, handler);
   * api.get('/catalogue', { name: 'ListProducts', version: ['2.0', '3.0'] }, handler);
   */
  version?: string | readonly string[];
  /**
   * The link map for its responses.
   * @example
   * api.get('/products/:id', {
   *   name: 'GetProduct',
   *   links: {
   *     self: 'GetProduct',
   *     category: { route: 'GetCategory', fields: { id: 'categoryId' } },
   *     buy: { route: 'CreateOrder', when: (product) => product.stock > 0 },
   *   },
   * }, handler);
   */
  links?: Links;
  /**
   * Link maps by a dotted path into what the handler sends.
   * @example
   * // For { results: [{ slug, author: { username } }] }:
   * api.get('/articles', {
   *   linksAt: { results: { self: 'Article' }, 'results.author': { self: 'Profile' } },
   * }, handler);
   */
  linksAt?: LinksAt;
  /**
   * Gives paging links for what the handler sends. They go at the body's top, or else in the `Link` header.
   * @example
   * api.get('/products', {
   *   paging: (body, req) => req.links.page({ page: body.page, size: 20, total: body.total }),
   * }, handler);
   */
  paging?: (body: UntypedData, req: Request) => BuiltLinks | Nothing;
  /**
   * The path of `linksAt` whose `self` is the `Location` of a 201.
   * @example
   * api.post('/articles', { linksAt: { article: { self: 'Article' } }, locationAt: 'article' }, handler);
   */
  locationAt?: string;
  /**
   * The default `title` of links to it.
   * @example
   * api.post('/orders', { name: 'CreateOrder', title: 'Place an order' }, handler);
   */
  title?: string;
  /**
   * Marks the route as deprecated: in its headers, on links to it, in the explorer and in OpenAPI. It is still served.
   * @example
   * api.get('/catalogue', { deprecated: { since: '2026-01-01', sunset: '2027-01-01' } }, handler);
   */
  deprecated?: DeprecationOptions;
  /**
   * Middleware that runs before `allow`, such as authentication.
   * @example
   * api.delete('/products/:id', { before: authenticate, allow: isStaff }, handler);
   */
  before?: OneOrMore<Middleware>;
  /**
   * Refuses the request with 403, and hides links to the route, unless it gives `true`.
   * @example
   * api.put('/users/:name', { name: 'UpdateUser', allow: (req, params) => userOf(req) === params.name }, handler);
   */
  allow?: (req: Request, params: Converted) => boolean | undefined;
  /**
   * Signs each link to the route, and refuses any other request with 403. The api needs `signingKeys`.
   * @example
   * api.get('/exports/:id/file', { name: 'Download', signed: { expiresIn: 3600 } }, handler);
   */
  signed?: SignedOptions;
  /**
   * The revision of what the handler passes, as a dotted path or a function. A 2xx then has it in its `ETag`.
   * @example
   * api.get('/products/:id', { revision: 'rev' }, getProduct);
   */
  revision?: string | ((body: UntypedData) => Value | null | undefined);
  /**
   * Reads `If-Match` into `req.valid.revision`, for the handler to compare as it writes.
   * @example
   * api.put('/products/:id', { revision: 'rev', ifMatch: 'required' }, (req, res) => res.json(req.valid.revision));
   */
  ifMatch?: 'required' | 'optional';
  /**
   * The relations that a client may have embedded, as with `?embed=author`. A dotted one leads on through a part.
   * @example
   * api.get('/products/:id', { links: { category: 'GetCategory' }, embed: ['category'] }, getProduct);
   */
  embed?: readonly string[];
  /**
   * The schema of the query: a JSON Schema, or a library's such as Zod's. The result is `req.valid.query`.
   * @example
   * const search = { type: 'object', properties: { page: { type: 'integer', default: 1 } } } as const;
   * api.get('/products', { query: search }, (req, res) => res.json({ page: req.valid.query.page }));
   */
  query?: Query;
  /**
   * The schema of the body: a JSON Schema, or a library's such as Zod's. The result is `req.valid.body`.
   * @example
   * api.post('/products', { body: z.object({ name: z.string() }) }, (req, res) => res.json(req.valid.body.name));
   */
  body?: Body;
  /**
   * By status, the schema of what the handler passes, without links, or `null` for no body. It is for OpenAPI and
   * `checkResponses`, and changes no response.
   * @example
   * api.get('/products/:id', { name: 'GetProduct', response: { 200: Product, 404: null } }, getProduct);
   */
  response?: Responses;
  /**
   * Members for its OpenAPI operation, merged over the generated ones. `false` leaves it out of the document.
   * @example
   * api.post('/products', { openapi: { summary: 'Add a product', security: [{ staffToken: [] }] } }, addProduct);
   */
  openapi?: object | false;
}

// A method's parameters are compared both ways, so middleware that is typed for narrower requests fits too.
type Middleware = { handle(req: Request, res: Response, next: NextFunction): unknown }['handle'];

/** Where links are built from outside a request. */
export interface LinksOptions {
  /** Default: the api's `baseUrl`, if that is a URL or a path. */
  baseUrl?: string;
  /** Where the app mounts the api, such as `/api`. Default: the api's `mountPath`. */
  mountPath?: string;
  /** The version that names resolve in. */
  version?: string;
  /** For signed links: what the api's `signingScope` gives for the requests that will follow them. */
  scope?: string;
}

/** The options of `api.verify()`. */
export interface VerifyOptions {
  /** Counts advice among the problems: with `true` a fixed set of its kinds, and with `'all'` each kind, also a new one. */
  strict?: boolean | 'all';
}

/** The options of `res.redirectToRoute()`. */
export interface RedirectOptions extends LinkOptions {
  /** Default: 302 after GET or HEAD, else 303. */
  status?: number;
}
