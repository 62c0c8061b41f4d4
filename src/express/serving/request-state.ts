import type { Request, Response } from 'express';
import { escapePath, keepOnHost, splitTarget } from '../../http/urls';
import { createLinker } from '../../links/builder';
import { LinkContext, type MountValues } from '../../links/context';
import type { Linker } from '../../links/maps/resolved-map';
import { VERSION_CONSTRAINT } from '../../registry/constraints';
import type { DeclaredRoute } from '../../registry/declared';
import type { MountedRoute } from '../../registry/mounted-route';
import type { Mount, MountedRouter } from '../../registry/mounted-router';
import type { RouteTable } from '../../registry/route-table';
import { combine, type Named, namedBy, readAsked } from '../../versions/read-version';
import type { Version } from '../../versions/version';
import type { OwnValues } from './request-properties';
import { type MatchedParams, NO_PARAMS, replacedIn, type RouterMatch, withOwn } from './router-match';
import type { Settings } from './settings';

/** Where a request keeps its visit. */
export const STATE = Symbol('express-hypermedia');

export type RequestWithState = Request & { [STATE]?: RequestState };

export const stateOf = (req: Request): RequestState => (req as RequestWithState)[STATE]!;

/** One request's way through one api: which router, route and version it is in. */
export class RequestState {
  readonly context: LinkContext;
  readonly linker: Linker;
  routerMatch: RouterMatch;
  /** The version of the router or route that the request is in. `undefined` where that is neutral. */
  served: Version | undefined = undefined;
  /** Whether the URL names the version, so that no header could have chosen it. */
  isNamedInUrl = false;
  /** Whether a router or a route has turned the request away for its version. */
  wasRefused = false;
  /** The route whose link maps `res.json` applies, while the request is on it. */
  linkedRoute: DeclaredRoute | undefined = undefined;
  /** Each `router.route(path)` that has refused the request. Its other verbs may stand in later layers of Express. */
  refusedBy: object[] | undefined = undefined;
  isJsonWrapped = false;
  hasVersionHeaders = false;
  /** Whether the request has left the api's router. */
  hasLeft = false;
  readonly #url: string;
  readonly #mount: string;

  constructor(
    readonly settings: Settings,
    readonly req: Request,
    readonly res: Response,
    readonly ownValues: OwnValues,
  ) {
    const { root, versioning, table } = settings.registry;
    this.#url = req.url;
    this.#mount = req.baseUrl ?? '';
    const mount = settings.mountPath ?? keepOnHost(escapePath(this.#mount));
    this.context = new LinkContext(settings, req, mount, root, undefined);
    if (settings.mountPath !== undefined) this.context.entered = { mount: this.#mount, url: this.#url };
    this.linker = createLinker(this.context);
    this.routerMatch = { router: root, params: NO_PARAMS, mountValues: undefined, inPath: undefined };
    if (table.versions.length > 0) this.context.asked = readAsked(versioning, req.url, req.headers);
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

  set<Key extends keyof OwnValues>(key: Key, value: Request[Key]): void {
    this.settings.properties.set(this.req, this.ownValues, key, value);
  }

  /** Sets `req.apiVersion`. An api with no versions leaves the app's own alone. */
  showVersion(): void {
    const isOurs = this.table.versions.length > 0 || this.req.apiVersion === this.ownValues.apiVersion;
    if (isOurs) this.set('apiVersion', this.context.version);
  }

  /** Steps into the api's own router. False if it is not for this request's version. */
  enterApi(): boolean {
    const { table, req } = this;
    if (table.definesVersionsInPaths) {
      // No gate of ours runs for a route that something else serves, so its path is read here.
      const match = table.matching(this.path).find(({ route }) => route.declared.isDefined && route.serves(req.method));
      this.routerMatch = { ...this.routerMatch, inPath: match?.route.place.versionInPath(match.params) };
    }
    if (this.settings.mergeParams) this.context.appParams = { ...req.params };
    return this.#enter(this.routerMatch.router, this.context.appParams ?? NO_PARAMS, undefined);
  }

  /** Steps into a mounted router. False if it is not for this request. */
  enterMount(mount: Mount): boolean {
    const outer = this.routerMatch;
    const router = outer.router.children.get(mount)!;
    if (mount.path.names?.length === 0) return this.#enter(router, outer.params, outer.mountValues, outer.replaced);
    const params = withOwn(outer, mount.path, this.req.params);
    const { place } = router;
    const isWord = params.version !== undefined && !VERSION_CONSTRAINT.convert(String(params.version));
    if (place.hasVersionParam && isWord) return false;
    let { mountValues } = outer;
    for (const { name, mountKey } of place.wholePath.parameters) {
      // A link gets its version by resolution, not as a value.
      if (mountValues?.[mountKey!] !== undefined || (name === 'version' && place.versions && place.hasVersionParam)) {
        continue;
      }
      mountValues = Object.assign({}, mountValues, { [mountKey!]: params[name] });
    }
    return this.#enter(router, params, mountValues, replacedIn(outer, mount.path, this.req.params));
  }

  /** Steps into a route. False if the request is of another version, or fails a constraint. */
  enterRoute(declared: DeclaredRoute): boolean {
    this.leaveRoute();
    const { req, routerMatch } = this;
    const route = this.#routeOf(declared);
    if (route === undefined || this.refusedBy?.includes(declared.sharedRoute!)) return false;
    const declaredPath = route.wholePath.declaredPaths.at(-1)!;
    const params = withOwn(routerMatch, declaredPath, req.params);
    const inPath = route.place.versionInPath(params);
    if (!this.#isServed(route.place.versions, inPath)) return false;
    const replaced = replacedIn(routerMatch, declaredPath, req.params);
    const converted = route.constraints.size > 0 || replaced ? { ...params, ...replaced } : params;
    if (!route.convert(converted)) return false;
    this.#settle(route.place.versions !== undefined, inPath);
    this.context.params = params;
    this.linkedRoute = declared.maps && declared;
    this.context.route = route;
    this.set('valid', { params: converted, query: undefined, body: undefined });
    this.set('routeName', route.name);
    return true;
  }

  /** The request goes on from a route, unanswered. */
  leaveRoute(): void {
    if (this.context.route !== undefined) this.returnTo(this.routerMatch, false);
  }

  /** Steps back out to a router. With an error, links and the version stay as they were, for its handlers. */
  returnTo(routerMatch: RouterMatch, hasError: boolean): void {
    this.routerMatch = routerMatch;
    this.linkedRoute = undefined;
    if (hasError) return;
    this.context.params = undefined;
    if (this.context.route !== undefined) this.set('routeName', (this.context.route = undefined));
    this.#settle(routerMatch.router.place.versions !== undefined, routerMatch.inPath);
  }

  /** The request goes on to the rest of the app, where no version is served. */
  leaveApi(hasError: boolean): void {
    this.hasLeft = true;
    this.returnTo(this.routerMatch, hasError);
    if (!hasError) this.#settle(false, this.routerMatch.inPath);
  }

  #enter(
    router: MountedRouter,
    params: MatchedParams,
    mountValues: MountValues | undefined,
    replaced?: MatchedParams,
  ): boolean {
    const { place } = router;
    let inPath = this.routerMatch.inPath;
    if (place.hasVersionInPath) inPath = place.versionInPath(params);
    else if (router.declaredRouter.versions && this.table.hasVersionsInPaths) inPath = this.#lookAhead(router);
    if (!this.#isServed(place.versions, inPath)) return false;
    this.returnTo({ router, params, mountValues, inPath, replaced }, false);
    return true;
  }

  /**
   * A router's middleware runs for its own versions only, but the version may stand further on in the path
   * than its mount. The routes that match the path say what it names.
   */
  #lookAhead(router: MountedRouter): Named {
    const { table, context, req } = this;
    const matches = table.matching(this.path);
    const beneath = matches.filter(
      ({ route, params }) =>
        route.router.chain.includes(router) && route.place.admits(context.asked, params, table.defaultVersion),
    );
    const match =
      beneath.find(({ route }) => route.serves(req.method)) ??
      beneath[0] ??
      matches.find(({ route }) => route.place.hasVersionInPath);
    return match?.route.place.versionInPath(match.params);
  }

  #routeOf(declared: DeclaredRoute): MountedRoute | undefined {
    const routes = this.routerMatch.router.routes.get(declared)!;
    if (declared.paths.length === 1) return routes[0];
    const { path } = splitTarget(this.req.url);
    return routes.find(({ wholePath }) => wholePath.declaredPaths.at(-1)!.match(path));
  }

  #isServed(versions: readonly Version[] | undefined, inPath: Named): boolean {
    if (versions === undefined) return true;
    const isServed = versions.includes(namedBy(this.context.asked, inPath) ?? this.table.defaultVersion!);
    this.wasRefused ||= !isServed;
    return isServed;
  }

  #settle(isVersioned: boolean, inPath: Named): void {
    const { context, table, routerMatch } = this;
    const { asked } = context;
    const inUrl = combine(inPath, asked.query);
    const named = inUrl ?? asked.headers;
    const reached = named ?? table.defaultVersion;
    this.served = isVersioned ? reached : undefined;
    this.isNamedInUrl = inUrl !== undefined;
    const version = this.served ?? (named !== undefined && table.versions.includes(named) ? named : undefined);
    context.moveTo(routerMatch.router, version, routerMatch.mountValues);
    context.implied = inUrl === undefined && asked.lasting === asked.headers ? reached : undefined;
    this.showVersion();
  }
}
