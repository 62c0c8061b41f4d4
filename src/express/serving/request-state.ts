import type { Request, Response } from 'express';
import { escapePath, keepOnHost, splitTarget } from '../../http/urls';
import { createLinker } from '../../links/builder';
import { type Inherited, LinkContext } from '../../links/context';
import type { Linker } from '../../links/maps/resolved-map';
import { VERSION_CHECK } from '../../registry/constraints';
import type { Declaration } from '../../registry/declared';
import type { Entry } from '../../registry/mounted-route';
import type { Mount, Scope } from '../../registry/mounted-router';
import type { Catalog } from '../../registry/route-table';
import { both, type Named, namedBy, readAsked } from '../../versions/read-version';
import type { Version } from '../../versions/version';
import type { Written } from './request-properties';
import { type Frame, type MatchedParams, NO_PARAMS, replacedIn, withOwn } from './router-match';
import type { Settings } from './settings';

/** Where a request keeps its visit. */
export const VISIT = Symbol('express-hypermedia');

export type VisitingRequest = Request & { [VISIT]?: Visit };

export const visitOf = (req: Request): Visit => (req as VisitingRequest)[VISIT]!;

/** One request's way through one api: which router, route and version it is in. */
export class Visit {
  readonly context: LinkContext;
  readonly linker: Linker;
  frame: Frame;
  /** The version of the router or route that the request is in. `undefined` where that is neutral. */
  served: Version | undefined = undefined;
  /** Whether the URL names the version, so that no header could have chosen it. */
  isNamedInUrl = false;
  /** Whether a router or a route has turned the request away for its version. */
  wasRefused = false;
  /** The route whose link maps `res.json` applies, while the request is on it. */
  linkedRoute: Declaration | undefined = undefined;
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
    readonly written: Written,
  ) {
    const { root, policy, catalog } = settings.table;
    this.#url = req.url;
    this.#mount = req.baseUrl ?? '';
    const mount = settings.mountPath ?? keepOnHost(escapePath(this.#mount));
    this.context = new LinkContext(settings, req, mount, root, undefined);
    if (settings.mountPath !== undefined) this.context.entered = { mount: this.#mount, url: this.#url };
    this.linker = createLinker(this.context);
    this.frame = { scope: root, params: NO_PARAMS, inherited: undefined, inPath: undefined };
    if (catalog.versions.length > 0) this.context.asked = readAsked(policy, req.url, req.headers);
  }

  get catalog(): Catalog {
    return this.settings.table.catalog;
  }

  /** The path beneath the api with which the request entered it. */
  get firstPath(): string {
    return splitTarget(this.#url).path;
  }

  /** The path beneath the api now: middleware may have rewritten it. */
  get path(): string {
    return (this.req.baseUrl ?? '').slice(this.#mount.length) + splitTarget(this.req.url).path;
  }

  set<Key extends keyof Written>(key: Key, value: Request[Key]): void {
    this.settings.properties.set(this.req, this.written, key, value);
  }

  /** Sets `req.apiVersion`. An api with no versions leaves the app's own alone. */
  showVersion(): void {
    const isOurs = this.catalog.versions.length > 0 || this.req.apiVersion === this.written.apiVersion;
    if (isOurs) this.set('apiVersion', this.context.version);
  }

  /** Steps into the api's own router. False if it is not for this request's version. */
  enterApi(): boolean {
    const { catalog, req } = this;
    if (catalog.definesVersionsInPaths) {
      // No gate of ours runs for a route that something else serves, so its path is read here.
      const match = catalog
        .matching(this.path)
        .find(({ entry }) => entry.declaration.isDefined && entry.serves(req.method));
      this.frame = { ...this.frame, inPath: match?.entry.place.namedInPath(match.params) };
    }
    if (this.settings.mergeParams) this.context.appParams = { ...req.params };
    return this.#enter(this.frame.scope, this.context.appParams ?? NO_PARAMS, undefined);
  }

  /** Steps into a mounted router. False if it is not for this request. */
  enterMount(mount: Mount): boolean {
    const outer = this.frame;
    const scope = outer.scope.children.get(mount)!;
    if (mount.path.names?.length === 0) return this.#enter(scope, outer.params, outer.inherited, outer.replaced);
    const params = withOwn(outer, mount.path, this.req.params);
    const { place } = scope;
    const isWord = params.version !== undefined && !VERSION_CHECK.convert(String(params.version));
    if (place.hasVersionParam && isWord) return false;
    let { inherited } = outer;
    for (const { name, mountKey } of place.pattern.parameters) {
      // A link gets its version by resolution, not as a value.
      if (inherited?.[mountKey!] !== undefined || (name === 'version' && place.versions && place.hasVersionParam)) {
        continue;
      }
      inherited = Object.assign({}, inherited, { [mountKey!]: params[name] });
    }
    return this.#enter(scope, params, inherited, replacedIn(outer, mount.path, this.req.params));
  }

  /** Steps into a route. False if the request is of another version, or fails a constraint. */
  enterRoute(declaration: Declaration): boolean {
    this.leaveRoute();
    const { req, frame } = this;
    const entry = this.#entryOf(declaration);
    if (entry === undefined || this.refusedBy?.includes(declaration.sharedRoute!)) return false;
    const piece = entry.pattern.pieces.at(-1)!;
    const params = withOwn(frame, piece, req.params);
    const inPath = entry.place.namedInPath(params);
    if (!this.#isServed(entry.place.versions, inPath)) return false;
    const replaced = replacedIn(frame, piece, req.params);
    const converted = entry.checks.size > 0 || replaced ? { ...params, ...replaced } : params;
    if (!entry.convert(converted)) return false;
    this.#settle(entry.place.versions !== undefined, inPath);
    this.context.params = params;
    this.linkedRoute = declaration.maps && declaration;
    this.context.entry = entry;
    this.set('valid', { params: converted, query: undefined, body: undefined });
    this.set('routeName', entry.name);
    return true;
  }

  /** The request goes on from a route, unanswered. */
  leaveRoute(): void {
    if (this.context.entry !== undefined) this.returnTo(this.frame, false);
  }

  /** Steps back out to a router. With an error, links and the version stay as they were, for its handlers. */
  returnTo(frame: Frame, hasError: boolean): void {
    this.frame = frame;
    this.linkedRoute = undefined;
    if (hasError) return;
    this.context.params = undefined;
    if (this.context.entry !== undefined) this.set('routeName', (this.context.entry = undefined));
    this.#settle(frame.scope.place.versions !== undefined, frame.inPath);
  }

  /** The request goes on to the rest of the app, where no version is served. */
  leaveApi(hasError: boolean): void {
    this.hasLeft = true;
    this.returnTo(this.frame, hasError);
    if (!hasError) this.#settle(false, this.frame.inPath);
  }

  #enter(scope: Scope, params: MatchedParams, inherited: Inherited | undefined, replaced?: MatchedParams): boolean {
    const { place } = scope;
    let inPath = this.frame.inPath;
    if (place.hasVersionInPath) inPath = place.namedInPath(params);
    else if (scope.node.versions && this.catalog.hasVersionsInPaths) inPath = this.#lookAhead(scope);
    if (!this.#isServed(place.versions, inPath)) return false;
    this.returnTo({ scope, params, inherited, inPath, replaced }, false);
    return true;
  }

  /**
   * A router's middleware runs for its own versions only, but the version may stand further on in the path
   * than its mount. The routes that match the path say what it names.
   */
  #lookAhead(scope: Scope): Named {
    const { catalog, context, req } = this;
    const matches = catalog.matching(this.path);
    const beneath = matches.filter(
      ({ entry, params }) =>
        entry.scope.chain.includes(scope) && entry.place.admits(context.asked, params, catalog.defaultVersion),
    );
    const match =
      beneath.find(({ entry }) => entry.serves(req.method)) ??
      beneath[0] ??
      matches.find(({ entry }) => entry.place.hasVersionInPath);
    return match?.entry.place.namedInPath(match.params);
  }

  #entryOf(declaration: Declaration): Entry | undefined {
    const entries = this.frame.scope.entries.get(declaration)!;
    if (declaration.paths.length === 1) return entries[0];
    const { path } = splitTarget(this.req.url);
    return entries.find(({ pattern }) => pattern.pieces.at(-1)!.match(path));
  }

  #isServed(versions: readonly Version[] | undefined, inPath: Named): boolean {
    if (versions === undefined) return true;
    const isServed = versions.includes(namedBy(this.context.asked, inPath) ?? this.catalog.defaultVersion!);
    this.wasRefused ||= !isServed;
    return isServed;
  }

  #settle(isVersioned: boolean, inPath: Named): void {
    const { context, catalog, frame } = this;
    const { asked } = context;
    const inUrl = both(inPath, asked.query);
    const named = inUrl ?? asked.headers;
    const reached = named ?? catalog.defaultVersion;
    this.served = isVersioned ? reached : undefined;
    this.isNamedInUrl = inUrl !== undefined;
    const version = this.served ?? (named !== undefined && catalog.versions.includes(named) ? named : undefined);
    context.moveTo(frame.scope, version, frame.inherited);
    context.implied = inUrl === undefined && asked.lasting === asked.headers ? reached : undefined;
    this.showVersion();
  }
}
