import type {
  ErrorRequestHandler,
  IRouterMatcher,
  NextFunction,
  Request,
  RequestHandler,
  Response,
  Router as ExpressRouter,
} from 'express';
import type { HypermediaError, Problem } from '../errors';
import type { Format } from '../formats/format';
import type { NamedRoutes } from '../links/named-routes';
import type {
  BuiltLinks,
  CheckedLinkMap,
  CheckedLinksAt,
  Embedded,
  GivenLinkMap,
  GivenLinksAt,
  LinkBuilder,
  LinkOptions,
  Nothing,
  NotInferred,
  RouteName,
  UntypedData,
  ValuesThen,
} from '../links/types';
import type { Constraint } from '../registry/constraints';
import type { RouteRow } from '../registry/entry';
import type { FromSchema } from '../schemas/infer';
import type { JsonSchema } from '../schemas/schema';
import type { OpenApiDocument, OpenApiOptions } from '../tools/openapi';
import type { VersioningOptions } from '../versions/policy';
import type { ConvertedParams, PathParams } from './path-types';

/** The options of `Router()`: Express's, and two more. */
export interface RouterOptions {
  caseSensitive?: boolean;
  mergeParams?: boolean;
  strict?: boolean;
  /** The versions that it serves. They may only narrow those around it. */
  version?: string | readonly string[];
  /** Goes before each name beneath it. */
  namePrefix?: string;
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
  /** Gets each warning. Default: `process.emitWarning`, once for each route, link and code. */
  onWarning?: (error: HypermediaError) => void;
  /** Answers a bad request in place of the problem document. */
  onProblem?: (problem: Problem, req: Request, res: Response, next: NextFunction) => unknown;
}

type Constraints = Readonly<Record<string, Constraint>>;

/** The options of `api.define()`. */
export interface DefineOptions {
  /** Default: GET. */
  method?: string;
  version?: string | readonly string[];
  params?: Constraints;
  title?: string;
  query?: JsonSchema;
  body?: JsonSchema;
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
  /** The versions that it serves. Default: its router's, or any. */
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
  /** Middleware that runs before `allow`, such as authentication. */
  before?: OneOrMore<Middleware>;
  /** Refuses the request with 403, and hides links to the route, unless it gives `true`. */
  allow?: (req: Request, params: Converted) => boolean | undefined;
  /** The JSON Schema of the query. The result is `req.valid.query`. */
  query?: Query;
  /** The JSON Schema of the body. The result is `req.valid.body`. */
  body?: Body;
}

// A method's parameters are compared both ways, so middleware that is typed for narrower requests fits too.
type Middleware = { handle(req: Request, res: Response, next: NextFunction): unknown }['handle'];

/** What a request sent, checked and converted. */
export interface Valid<Params = Record<string, unknown>, Query = unknown, Body = unknown> {
  /** The parameters of the whole path, mounts included. */
  params: Params;
  query: Query;
  body: Body;
}

/** A request on a route, typed from its path and options. */
export interface RouteRequest<Params, Checked extends Valid> extends Request<Params> {
  valid: Checked;
}

type OneOrMore<Item> = Item | readonly Item[];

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

/** An api: a router that names its routes, and gives each request a link builder. */
export interface Api extends HypermediaRouter {
  /** Names a route that something else serves. The path is relative to the api's mount. */
  define(name: string, path: string | readonly string[], options?: DefineOptions): this;
  /** Every route, named or not, in the order tried. */
  routes(): RouteRow[];
  /** Checks what only the whole table shows, and throws one `CHECK_FAILED` with every problem. It prints advice. */
  verify(options?: VerifyOptions): void;
  /** A link builder for use outside a request. */
  links(options?: LinksOptions): LinkBuilder;
  /** An OpenAPI 3.1 document of one version's routes and the neutral ones. */
  openapi(options: OpenApiOptions): OpenApiDocument;
  readonly namedRoutes: NamedRoutes;
}

/** The options of `res.redirectToRoute()`. */
export interface RedirectOptions extends LinkOptions {
  /** Default: 302 after GET or HEAD, else 303. */
  status?: number;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- how Express's types are extended
  namespace Express {
    interface Request {
      /** Builds links from route names. */
      links: LinkBuilder;
      /** The api's registry of named routes. */
      namedRoutes: NamedRoutes;
      /** The name of the matched route. */
      routeName?: string;
      /** The version served; on a neutral route, the one asked for if the api has it. */
      apiVersion?: string;
      /** What the request sent, checked and converted. */
      valid: Valid;
    }

    interface Response {
      /** Sends a resource in the format that `Accept` prefers, with these links or else the route's own. */
      resource<Data extends object, const Map extends GivenLinkMap<Data>>(
        data: Data,
        links?: CheckedLinkMap<Map>,
        embedded?: Embedded,
      ): this;
      /** Answers 201 with `Location`. An object as `data` gets the links of that route. */
      createdAtRoute<Name extends RouteName>(
        name: Name,
        ...rest: ValuesThen<Name, [data?: unknown, options?: LinkOptions]>
      ): this;
      /** Answers 202 with `Location`. An object as `data` gets the links of that route. */
      acceptedAtRoute<Name extends RouteName>(
        name: Name,
        ...rest: ValuesThen<Name, [data?: unknown, options?: LinkOptions]>
      ): this;
      /** Redirects to a route: 302 after GET or HEAD, else 303. */
      redirectToRoute<Name extends RouteName>(name: Name, ...rest: ValuesThen<Name, [options?: RedirectOptions]>): this;
      /** Appends built links to the `Link` header. It skips templates, and links that are not GET. */
      linkHeader(links: BuiltLinks): this;
    }
  }
}
