// The api and its routers, whose verbs infer a handler's types from the path and the options.
import type {
  ErrorRequestHandler,
  IRouterMatcher,
  NextFunction,
  Request,
  RequestHandler,
  Response,
  Router as ExpressRouter,
} from 'express';
import type { NamedRoutes } from '../links/named-routes';
import type { FromSchema } from '../schemas/infer';
import type { JsonSchema } from '../schemas/schema';
import type { OpenApiDocument, OpenApiOptions } from '../tools/openapi/document';
import type { Valid } from './express';
import type {
  CheckedLinkMap,
  CheckedLinksAt,
  GivenLinkMap,
  GivenLinksAt,
  LinkBuilder,
  NotInferred,
  OneOrMore,
  UntypedData,
} from './link-builder';
import type { Constraints, DefineOptions, LinksOptions, ResponseSchemas, RouteOptions, VerifyOptions } from './options';
import type { ConvertedParams, PathParams } from './path-params';
import type { MergedResponses, ResponseOf } from './response';
import type { RouteRow } from './route-row';
import type { IsStrict } from './strict';

/** A request on a route, typed from its path and options. */
export interface RouteRequest<Params, Checked extends Valid> extends Request<Params> {
  valid: Checked;
}

export type RoutePath = string | RegExp | readonly (string | RegExp)[];

type None = Record<never, never>;

/** What a router's `params` and `response` give to the types of its own routes. */
export interface Scope<Params = None, Responses = None> {
  params: Params;
  response: Responses;
}

type AnyScope = Scope<unknown, unknown>;

// While generic middleware such as `cors()` is inferred, an option that is not given stands as `never`.
type Given<Option> = [Option] extends [never] ? unknown : Option;

type OptionOf<Options, Key extends string> = Options extends { readonly [K in Key]: infer Option } ? Option : unknown;

type Handler<Params, Checked extends Valid, Res> = (
  req: RouteRequest<Params, Checked>,
  res: Res,
  next: NextFunction,
) => unknown;

type ValidAt<Params extends Valid['params'], Query, Body> = Valid<
  Params,
  FromSchema<Given<Query>>,
  FromSchema<Given<Body>>
>;

type ParamsAt<In extends AnyScope, Path, Params> = NotInferred<ConvertedParams<Path, Given<Params> & In['params']>> &
  Valid['params'];

type ResponseAt<In extends AnyScope, Responses> = ResponseOf<
  NotInferred<MergedResponses<In['response'], Given<Responses>>>
>;

/** For a `RouteHandler` with the whole path. It may know the constraints on the mount, or take its parameters for text. */
type WholeParams<In extends AnyScope, Whole, Path, Params> = NotInferred<
  ConvertedParams<Path, Given<Params>> &
    Omit<Whole, keyof Given<Params> | keyof In['params']> &
    Record<keyof In['params'], UntypedData>
> &
  Valid['params'];

/** With `IsWhole`, the handlers' own `req.params` are inferred as `Whole`. */
type HandlersAt<
  In extends AnyScope,
  IsWhole,
  Whole,
  Path,
  Params = unknown,
  Query = unknown,
  Body = unknown,
  Responses = unknown,
> = OneOrMore<
  IsWhole extends true
    ? Handler<Whole, ValidAt<WholeParams<In, Whole, Path, Params>, Query, Body>, ResponseAt<In, Responses>>
    : Handler<PathParams<Path>, ValidAt<ParamsAt<In, Path, Params>, Query, Body>, ResponseAt<In, Responses>>
>[];

/**
 * A handler that is declared apart from its route, typed from that route's options and, if given, its path and router.
 * @example
 * export const options = { name: 'GetArticle', query } as const;
 * export const getArticle: RouteHandler<typeof options, '/articles/:slug'> = (req, res) => res.json(find(req.params.slug));
 */
export type RouteHandler<Options extends object = object, Path extends RoutePath = string, Router = unknown> = Handler<
  PathParams<Path>,
  Valid<
    ConvertedParams<Path, OptionOf<Options, 'params'> & ScopeOf<Router>['params']>,
    FromSchema<OptionOf<Options, 'query'>>,
    FromSchema<OptionOf<Options, 'body'>>
  >,
  ResponseOf<MergedResponses<ScopeOf<Router>['response'], OptionOf<Options, 'response'>>>
>;

type ScopeOf<Router> = Router extends { readonly '~scope'?: infer In extends AnyScope } ? In : Scope;

type OptionsAt<In extends AnyScope, Path, Params, Query, Body, Links, LinksAt, Responses> = RouteOptions<
  Params,
  Query,
  Body,
  CheckedLinkMap<Links>,
  ParamsAt<In, Path, Params>,
  CheckedLinksAt<LinksAt>,
  IsStrict extends true ? Responses : ResponseSchemas
>;

/** `Last` is what follows the handlers. An error handler can't be among them, as none could then be inferred. */
type WithOptions<Self, In extends AnyScope, Last extends unknown[], IsWhole = false> = <
  const Path extends RoutePath,
  const Params extends Constraints = None,
  const Query extends JsonSchema = object,
  const Body extends JsonSchema = object,
  const Links extends GivenLinkMap = GivenLinkMap,
  const LinksAt extends GivenLinksAt = GivenLinksAt,
  const Responses extends ResponseSchemas = None,
  Whole = PathParams<Path>,
>(
  path: Path,
  options: OptionsAt<In, Path, Params, Query, Body, Links, LinksAt, Responses>,
  ...handlers: [...HandlersAt<In, IsWhole, Whole, Path, Params, Query, Body, Responses>, ...Last]
) => Self;

/** For handlers with types of their own, such as `Request<Params, Sent, Body, Query>`, as Express infers them. */
type WithTypedHandlers<Self, Before extends unknown[]> = <
  Params = Request['params'],
  Sent = unknown,
  Body = Request['body'],
  Query = Request['query'],
  Locals extends Response['locals'] = Response['locals'],
  const Links extends GivenLinkMap = GivenLinkMap,
  const LinksAt extends GivenLinksAt = GivenLinksAt,
>(
  ...args: [
    ...before: Before,
    options: RouteOptions<
      Constraints,
      JsonSchema,
      JsonSchema,
      CheckedLinkMap<Links>,
      Record<string, unknown>,
      CheckedLinksAt<LinksAt>
    >,
    ...handlers: OneOrMore<RequestHandler<Params, Sent, Body, Query, Locals>>[],
  ]
) => Self;

/** Overloads for a router with `params` alone. */
type IfMounted<In extends AnyScope, Overloads> = [keyof In['params']] extends [never] ? unknown : Overloads;

// Express's own overloads are kept, so that what compiled before still does.
export type Verb<Self, In extends AnyScope = Scope> = (<const Path extends RoutePath>(
  path: Path,
  ...handlers: HandlersAt<In, false, never, Path>
) => Self) &
  IRouterMatcher<Self> &
  WithOptions<Self, In, []> &
  WithOptions<Self, In, [ErrorRequestHandler]> &
  IfMounted<
    In,
    (<const Path extends RoutePath, Whole>(path: Path, ...handlers: HandlersAt<In, true, Whole, Path>) => Self) &
      WithOptions<Self, In, [], true> &
      WithOptions<Self, In, [ErrorRequestHandler], true>
  > &
  WithTypedHandlers<Self, [path: RoutePath]>;

type RouteWithOptions<Path, In extends AnyScope, Last extends unknown[], IsWhole = false> = <
  const Params extends Constraints = None,
  const Query extends JsonSchema = object,
  const Body extends JsonSchema = object,
  const Links extends GivenLinkMap = GivenLinkMap,
  const LinksAt extends GivenLinksAt = GivenLinksAt,
  const Responses extends ResponseSchemas = None,
  Whole = PathParams<Path>,
>(
  options: OptionsAt<In, Path, Params, Query, Body, Links, LinksAt, Responses>,
  ...handlers: [...HandlersAt<In, IsWhole, Whole, Path, Params, Query, Body, Responses>, ...Last]
) => Route<Path, In>;

export type RouteVerb<Path, In extends AnyScope> = ((
  ...handlers: HandlersAt<In, false, never, Path>
) => Route<Path, In>) &
  RouteWithOptions<Path, In, []> &
  RouteWithOptions<Path, In, [ErrorRequestHandler]> &
  IfMounted<
    In,
    (<Whole>(...handlers: HandlersAt<In, true, Whole, Path>) => Route<Path, In>) &
      RouteWithOptions<Path, In, [], true> &
      RouteWithOptions<Path, In, [ErrorRequestHandler], true>
  > &
  WithTypedHandlers<Route<Path, In>, []>;

type ExpressRoute = ReturnType<ExpressRouter['route']>;
type Method = Exclude<keyof ExpressRouter, 'param' | 'use' | 'route' | 'stack'>;

/** What `router.route(path)` gives: each verb takes options before its handlers. */
export type Route<Path = string, In extends AnyScope = Scope> = {
  [Name in Method]: RouteVerb<Path, In>;
} & ExpressRoute;

export type RouteMethod<In extends AnyScope> = (<const Path extends RoutePath>(path: Path) => Route<Path, In>) &
  ExpressRouter['route'];

/** A router whose `params` and `response` are in the types of its routes. */
export interface ScopedRouter<In extends AnyScope> extends ExpressRouter {
  /** For `RouteHandler` to read. It is not there at run time. */
  readonly '~scope'?: In;
  all: Verb<this, In>;
  get: Verb<this, In>;
  post: Verb<this, In>;
  put: Verb<this, In>;
  delete: Verb<this, In>;
  patch: Verb<this, In>;
  options: Verb<this, In>;
  head: Verb<this, In>;
  checkout: Verb<this, In>;
  connect: Verb<this, In>;
  copy: Verb<this, In>;
  lock: Verb<this, In>;
  merge: Verb<this, In>;
  mkactivity: Verb<this, In>;
  mkcol: Verb<this, In>;
  move: Verb<this, In>;
  'm-search': Verb<this, In>;
  notify: Verb<this, In>;
  propfind: Verb<this, In>;
  proppatch: Verb<this, In>;
  purge: Verb<this, In>;
  report: Verb<this, In>;
  search: Verb<this, In>;
  subscribe: Verb<this, In>;
  trace: Verb<this, In>;
  unlock: Verb<this, In>;
  unsubscribe: Verb<this, In>;
  link: Verb<this, In>;
  unlink: Verb<this, In>;
  route: RouteMethod<In>;
}

/** An Express router whose verb methods take an options object before the handlers. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an interface, which a program may add to
export interface HypermediaRouter extends ScopedRouter<Scope> {}

/** An api: a router that names its routes, and gives each request a link builder. */
export interface Api extends HypermediaRouter, ApiMethods {}

/** An api whose `response` is in the types of its own routes. */
export interface ScopedApi<In extends AnyScope> extends ScopedRouter<In>, ApiMethods {}

// An option that is typed only as `RouterOptions` has it says nothing of any one key.
type KnownParams<Params> = string extends keyof Params ? None : Params;
type KnownResponses<Responses> = IsStrict extends true ? (number extends keyof Responses ? None : Responses) : None;

/** What `Router()` gives for these options. */
export type RouterWith<Params, Responses> = [keyof KnownParams<Params> | keyof KnownResponses<Responses>] extends [
  never,
]
  ? HypermediaRouter
  : ScopedRouter<Scope<KnownParams<Params>, KnownResponses<Responses>>>;

/** What `hateoas()` gives for these options. */
export type ApiWith<Params, Responses> = [keyof KnownParams<Params> | keyof KnownResponses<Responses>] extends [never]
  ? Api
  : ScopedApi<Scope<KnownParams<Params>, KnownResponses<Responses>>>;

/** What an api has beyond a router. */
export interface ApiMethods {
  /**
   * Names a route that something else serves. The path is relative to the api's mount.
   * @example
   * api.define('GetImage', '/images/:file');
   */
  define(name: string, path: string | readonly string[], options?: DefineOptions): this;
  /**
   * Every route, named or not, in the order tried.
   * @example
   * console.table(api.routes(), ['method', 'path', 'name']);
   */
  routes(): RouteRow[];
  /**
   * Checks the whole table with no options. As a callback, it ignores what it is given.
   * @example
   * express().use('/api', api).listen(3000, api.verify);
   */
  verify(): void;
  /**
   * Checks what only the whole table shows, and throws one `CHECK_FAILED` with every problem. It prints advice.
   * @example
   * api.verify({ strict: true }); // After the last route, and before the app listens.
   */
  verify(options?: VerifyOptions): void;
  /**
   * A link builder for use outside a request.
   * @example
   * api.links({ baseUrl: 'https://example.com', mountPath: '/api' }).url('GetProduct', { id: 7 });
   */
  links(options?: LinksOptions): LinkBuilder;
  /**
   * An OpenAPI 3.1 document of one version's routes and the neutral ones.
   * @example
   * api.openapi({ title: 'Shop', version: '2.0', document: { tags: [{ name: 'Orders' }] } });
   */
  openapi(options?: OpenApiOptions): OpenApiDocument;
  /**
   * The api's named routes, to look up.
   * @example
   * api.namedRoutes.find('GetProduct')?.path; // '/products/:id'
   */
  readonly namedRoutes: NamedRoutes;
}
