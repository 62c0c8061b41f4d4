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
} from './link-builder';
import type { Constraints, DefineOptions, LinksOptions, OneOrMore, RouteOptions, VerifyOptions } from './options';
import type { ConvertedParams, PathParams } from './path-params';
import type { RouteRow } from './route-row';

/** A request on a route, typed from its path and options. */
export interface RouteRequest<Params, Checked extends Valid> extends Request<Params> {
  valid: Checked;
}

type Handler<Params, Checked extends Valid> = (
  req: RouteRequest<Params, Checked>,
  res: Response,
  next: NextFunction,
) => unknown;
type Handlers<Params, Checked extends Valid> = OneOrMore<Handler<Params, Checked>>[];

type RoutePath = string | RegExp | readonly (string | RegExp)[];

// While generic middleware such as `cors()` is inferred, an option that is not given stands as `never`.
type Given<Option> = [Option] extends [never] ? unknown : Option;

type HandlersAt<Path, Params = unknown, Query = unknown, Body = unknown> = Handlers<
  PathParams<Path>,
  Valid<NotInferred<ConvertedParams<Path, Given<Params>>>, FromSchema<Given<Query>>, FromSchema<Given<Body>>>
>;

type OptionOf<Options, Key extends string> = Options extends { readonly [K in Key]: infer Option } ? Option : unknown;

/**
 * A handler that is declared apart from its route, typed from that route's options and, if given, its path.
 * @example
 * export const options = { name: 'GetArticle', query } as const;
 * export const getArticle: RouteHandler<typeof options, '/articles/:slug'> = (req, res) => res.json(find(req.params.slug));
 */
export type RouteHandler<Options extends object = object, Path extends RoutePath = string> = Handler<
  PathParams<Path>,
  Valid<
    ConvertedParams<Path, OptionOf<Options, 'params'>>,
    FromSchema<OptionOf<Options, 'query'>>,
    FromSchema<OptionOf<Options, 'body'>>
  >
>;

type OptionsAt<Path, Params, Query, Body, Links, LinksAt> = RouteOptions<
  Params,
  Query,
  Body,
  CheckedLinkMap<Links>,
  NotInferred<ConvertedParams<Path, Params>>,
  CheckedLinksAt<LinksAt>
>;

type None = Record<never, never>;

/** `Last` is what follows the handlers. An error handler can't be among them, as none could then be inferred. */
type WithOptions<Self, Last extends unknown[]> = <
  const Path extends RoutePath,
  const Params extends Constraints = None,
  const Query extends JsonSchema = object,
  const Body extends JsonSchema = object,
  const Links extends GivenLinkMap = GivenLinkMap,
  const LinksAt extends GivenLinksAt = GivenLinksAt,
>(
  path: Path,
  options: OptionsAt<Path, Params, Query, Body, Links, LinksAt>,
  ...handlers: [...HandlersAt<Path, Params, Query, Body>, ...Last]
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

// Express's own overloads are kept, so that what compiled before still does.
type Verb<Self> = (<const Path extends RoutePath>(path: Path, ...handlers: HandlersAt<Path>) => Self) &
  IRouterMatcher<Self> &
  WithOptions<Self, []> &
  WithOptions<Self, [ErrorRequestHandler]> &
  WithTypedHandlers<Self, [path: RoutePath]>;

type RouteWithOptions<Path, Last extends unknown[]> = <
  const Params extends Constraints = None,
  const Query extends JsonSchema = object,
  const Body extends JsonSchema = object,
  const Links extends GivenLinkMap = GivenLinkMap,
  const LinksAt extends GivenLinksAt = GivenLinksAt,
>(
  options: OptionsAt<Path, Params, Query, Body, Links, LinksAt>,
  ...handlers: [...HandlersAt<Path, Params, Query, Body>, ...Last]
) => Route<Path>;

type RouteVerb<Path> = ((...handlers: HandlersAt<Path>) => Route<Path>) &
  RouteWithOptions<Path, []> &
  RouteWithOptions<Path, [ErrorRequestHandler]> &
  WithTypedHandlers<Route<Path>, []>;

type ExpressRoute = ReturnType<ExpressRouter['route']>;
type Method = Exclude<keyof ExpressRouter, 'param' | 'use' | 'route' | 'stack'>;

/** What `router.route(path)` gives: each verb takes options before its handlers. */
export type Route<Path = string> = { [Name in Method]: RouteVerb<Path> } & ExpressRoute;

/** An Express router whose verb methods take an options object before the handlers. */
export interface HypermediaRouter extends ExpressRouter {
  all: Verb<this>;
  get: Verb<this>;
  post: Verb<this>;
  put: Verb<this>;
  delete: Verb<this>;
  patch: Verb<this>;
  options: Verb<this>;
  head: Verb<this>;
  checkout: Verb<this>;
  connect: Verb<this>;
  copy: Verb<this>;
  lock: Verb<this>;
  merge: Verb<this>;
  mkactivity: Verb<this>;
  mkcol: Verb<this>;
  move: Verb<this>;
  'm-search': Verb<this>;
  notify: Verb<this>;
  propfind: Verb<this>;
  proppatch: Verb<this>;
  purge: Verb<this>;
  report: Verb<this>;
  search: Verb<this>;
  subscribe: Verb<this>;
  trace: Verb<this>;
  unlock: Verb<this>;
  unsubscribe: Verb<this>;
  link: Verb<this>;
  unlink: Verb<this>;
  route: (<const Path extends RoutePath>(path: Path) => Route<Path>) & ExpressRouter['route'];
}

/** An api: a router that names its routes, and gives each request a link builder. */
export interface Api extends HypermediaRouter {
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
