import type { Request, Response } from 'express';
import { splitTarget } from '../http/urls';
import type { Method } from '../internals/express-response';
import { LinkOrigin, type MatchedParams } from '../links/context';
import type { DeclaredRoute, LinkMapTree } from '../registry/declared';
import type { MountedRoute } from '../registry/mounted-route';
import type { RouteTable } from '../registry/route-table';
import { RequestVersion } from '../versions/request-version';
import type { RequestProperties } from './request-properties';
import { NO_PARAMS, type RouterMatch } from './router-match';
import type { Settings } from './settings';

/** Where a request keeps its state. */
export const STATE = Symbol('express-hypermedia');

export type RequestWithState = Request & { [STATE]?: RequestState };

export const stateOf = (req: Request): RequestState => (req as RequestWithState)[STATE]!;

/** What one api knows about one request. Only its own methods move the request, and the `enter-` files call those. */
export class RequestState extends LinkOrigin {
  declare readonly settings: Settings;
  declare readonly req: Request;
  declare readonly entrance: NonNullable<LinkOrigin['entrance']>;
  /** Each `router.route(path)` that has refused the request. Its other verbs may stand in later layers of Express. */
  refusedBy: object[] | undefined = undefined;
  /** The last `res.json` that this api put on the response, and the one that it wraps. */
  json: { own: Method; plain: Method } | undefined = undefined;
  /** The link maps that the response was sent with. */
  sentMaps: LinkMapTree | undefined = undefined;
  /** How far the headers that depend on the route are: set to be written, and written. */
  lateHeaders: { end: unknown } | undefined = undefined;
  hasVersionHeaders = false;
  hasDeprecationHeaders = false;
  /** Whether `onProblem` has been called, after which a problem is sent as it is. */
  hasAskedOnProblem = false;
  /** Whether the request has left the api's router. */
  hasLeft = false;
  #routerMatch: RouterMatch;
  #hasEndedLinks = false;

  /** `label` is the version that a framework has read from the request's headers. */
  constructor(
    settings: Settings,
    req: Request,
    readonly res: Response,
    readonly properties: RequestProperties,
    label?: string,
  ) {
    const { registry, mountPath } = settings;
    const params = registry.root.declared.mergeParams ? { ...req.params } : undefined;
    const entrance = { mount: req.baseUrl ?? '', url: req.url, params };
    super(settings, new RequestVersion(registry, req, label), mountPath, undefined, req, entrance);
    this.#routerMatch = { router: registry.root, params: params ?? NO_PARAMS, mountValues: undefined };
  }

  get table(): RouteTable {
    return this.settings.registry.table;
  }

  /** The innermost router that the request is in. After an error, links are still built from where it arose. */
  get routerMatch(): RouterMatch {
    return this.#routerMatch;
  }

  /** The route whose link maps `res.json` applies. */
  get linkedRoute(): DeclaredRoute | undefined {
    const declared = this.position.route?.declared;
    return this.#hasEndedLinks || declared?.maps === undefined ? undefined : declared;
  }

  /** Whether the route's answer is on its way, or an error or a problem has taken its place. */
  get hasEndedLinks(): boolean {
    return this.#hasEndedLinks;
  }

  /** The path beneath the api with which the request entered it. */
  get firstPath(): string {
    return splitTarget(this.entrance.url).path;
  }

  /** The path beneath the api now: middleware may have rewritten it. */
  get path(): string {
    return (this.req.baseUrl ?? '').slice(this.entrance.mount.length) + splitTarget(this.req.url).path;
  }

  /** Sets `req.apiVersion`, unless the versions are a framework's. */
  showVersion(): void {
    if (this.settings.registry.options.host !== undefined) return;
    this.properties.setApiVersion(this.version.current, this.table.versions.length > 0);
  }

  /** The request is now in this router, and on no route. */
  enterRouter(match: RouterMatch): void {
    if (this.position.route !== undefined) this.properties.setRouteName(undefined);
    this.#routerMatch = match;
    this.#settle(undefined, undefined);
  }

  /** The request is now on a route of its router. `params` are as the URL has them. */
  enterRoute(route: MountedRoute, params: MatchedParams): void {
    this.#hasEndedLinks = this.hasAskedOnProblem = false;
    this.#settle(route, params);
    this.properties.setRouteName(route.name);
  }

  /** The request comes back to a router. With an error, links and the version stay as they were, for its handlers. */
  returnTo(match: RouterMatch, hasError: boolean): void {
    if (hasError) {
      this.#routerMatch = match;
      this.endLinks();
    } else {
      this.version.returnTo(match.router);
      this.enterRouter(match);
    }
  }

  /** The request goes on from a route, unanswered. */
  leaveRoute(): void {
    if (this.position.route !== undefined) this.returnTo(this.#routerMatch, false);
  }

  /** What `res.json` is given from now on gets no links: it has them, or it is not the route's answer. */
  endLinks(): void {
    this.#hasEndedLinks = true;
  }

  /** Notes what the URL has for a parameter, before a `router.param` callback may replace it. */
  rememberParam(name: string, value: unknown): void {
    this.#routerMatch = { ...this.#routerMatch, sent: { ...this.#routerMatch.sent, [name]: value } };
  }

  #settle(route: MountedRoute | undefined, params: MatchedParams | undefined): void {
    const { router, mountValues } = this.#routerMatch;
    this.moveTo({ router, mountValues, route, params, version: undefined });
    this.showVersion();
  }
}
