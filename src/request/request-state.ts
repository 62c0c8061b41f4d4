import type { Request, Response } from 'express';
import { splitTarget } from '../http/urls';
import { LinkContext } from '../links/context';
import type { DeclaredRoute } from '../registry/declared';
import type { RouteTable } from '../registry/route-table';
import { RequestVersion } from '../versions/request-version';
import type { RequestProperties } from './request-properties';
import { NO_PARAMS, type RouterMatch } from './router-match';
import type { Settings } from './settings';

/** Where a request keeps its state. */
export const STATE = Symbol('express-hypermedia');

export type RequestWithState = Request & { [STATE]?: RequestState };

export const stateOf = (req: Request): RequestState => (req as RequestWithState)[STATE]!;

/** What one api knows about one request. The `enter-` files move it through routers and routes. */
export class RequestState {
  readonly version: RequestVersion;
  readonly context: LinkContext;
  /** The innermost router that the request is in. */
  routerMatch: RouterMatch;
  /** The route whose link maps `res.json` applies, while the request is on it. */
  linkedRoute: DeclaredRoute | undefined = undefined;
  /** Each `router.route(path)` that has refused the request. Its other verbs may stand in later layers of Express. */
  refusedBy: object[] | undefined = undefined;
  isJsonWrapped = false;
  /** Whether the response has the headers of its version, which are written once. */
  hasVersionHeaders = false;
  /** Whether the request has left the api's router. */
  hasLeft = false;
  readonly #url: string;
  readonly #mount: string;

  constructor(
    readonly settings: Settings,
    readonly req: Request,
    readonly res: Response,
    readonly properties: RequestProperties,
  ) {
    const { registry, mountPath } = settings;
    this.#url = req.url;
    this.#mount = req.baseUrl ?? '';
    this.version = new RequestVersion(registry, req);
    this.context = new LinkContext(settings, req, this.version, mountPath ?? this.#mount);
    if (mountPath !== undefined) this.context.entered = { mount: this.#mount, url: this.#url };
    this.routerMatch = { router: registry.root, params: NO_PARAMS, mountValues: undefined };
  }

  get table(): RouteTable {
    return this.settings.registry.table;
  }

  /** The path beneath the api with which the request entered it. */
  get firstPath(): string {
    return splitTarget(this.#url).path;
  }

  /** The path beneath the api now: middleware may have rewritten it. */
  get path(): string {
    return (this.req.baseUrl ?? '').slice(this.#mount.length) + splitTarget(this.req.url).path;
  }

  /** Sets `req.apiVersion`. */
  showVersion(): void {
    this.properties.setApiVersion(this.version.current, this.table.versions.length > 0);
  }

  /** The request is now in this router, and on no route. */
  moveTo(match: RouterMatch): void {
    const { context } = this;
    this.routerMatch = match;
    this.linkedRoute = undefined;
    context.router = match.router;
    context.mountValues = match.mountValues;
    context.params = undefined;
    if (context.route !== undefined) this.properties.setRouteName(undefined);
    context.route = undefined;
    this.showVersion();
  }

  /** The request comes back to a router. With an error, links and the version stay as they were, for its handlers. */
  returnTo(match: RouterMatch, hasError: boolean): void {
    if (hasError) {
      this.routerMatch = match;
      this.linkedRoute = undefined;
    } else {
      this.version.returnTo(match.router);
      this.moveTo(match);
    }
  }

  /** The request goes on from a route, unanswered. */
  leaveRoute(): void {
    if (this.context.route !== undefined) this.returnTo(this.routerMatch, false);
  }
}
