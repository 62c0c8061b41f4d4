import type { IncomingHttpHeaders } from 'http';
import { combine, readLastingHeaders, readMediaTypes, readVersionInQuery } from './read-version';
import { NO_LABEL, type Version } from './version';
import type { Versioning } from './versioning';

/** An api, as far as its versions go. Its table is replaced when a route is added. */
interface VersionedApi {
  readonly table: {
    readonly versioning: Versioning;
    readonly versions: readonly Version[];
    readonly defaultVersion: Version | undefined;
  };
}

/** A router or a route beneath that api. */
interface RouterOrRoute {
  /** `undefined` is neutral. */
  readonly versions: readonly Version[] | undefined;
  /** How many routers are around it. */
  readonly depth: number;
}

/**
 * The version of one request: what it asked for, what it is served, what its links must carry, and what its response
 * varies by. Only a mount or a route can tell what the path names, so they pass that in as `inPath`.
 */
export class RequestVersion {
  readonly #api: VersionedApi;
  readonly #inQuery: Version | undefined;
  readonly #inHeaders: Version | undefined;
  /** The same without `Content-Type`, which a client does not send when it follows a link. */
  readonly #inLastingHeaders: Version | undefined;
  /** What the path names at each router that the request is in, from the api inwards. */
  readonly #inPathByDepth: (Version | undefined)[] = [undefined];
  #served: Version | undefined;
  #current: Version | undefined;
  #implied: Version | undefined;
  #isNamedInUrl = false;
  #wasRefused = false;
  #wasChosenByHeaders = false;
  #hasVersionedLink = false;

  /** Outside a request, nothing is asked for. `label` is what a framework has read from the request's headers. */
  constructor(api: VersionedApi, req?: { url: string; headers: IncomingHttpHeaders }, label?: Version) {
    this.#api = api;
    const { versioning, versions } = api.table;
    this.#inHeaders = this.#inLastingHeaders = label;
    if (req === undefined || versions.length === 0 || versioning.labels !== undefined) return;
    const { url, headers } = req;
    this.#inQuery = readVersionInQuery(url, versioning.query);
    this.#inLastingHeaders = readLastingHeaders(versioning, headers);
    this.#inHeaders = combine(this.#inLastingHeaders, readMediaTypes(headers['content-type'], versioning.mediaType));
  }

  // What was asked

  /** What the request names. The URL wins over the headers. */
  asked(inPath: Version | undefined): Version | undefined {
    return combine(inPath, this.#inQuery) ?? this.#inHeaders;
  }

  /** The version that the request is for: the one that it names, else the default. */
  wanted(inPath: Version | undefined): Version | undefined {
    return this.asked(inPath) ?? this.#api.table.defaultVersion;
  }

  /** What the path names, as far as a router that the request is in. */
  inPathAt(router: RouterOrRoute): Version | undefined {
    return this.#inPathByDepth[router.depth];
  }

  // What is served

  /** The version of the router or route that the request is in. `undefined` where that is neutral. */
  get served(): Version | undefined {
    return this.#served;
  }

  /** `req.apiVersion`, in which names resolve: the version served, or else the one asked for if the api has it. */
  get current(): Version | undefined {
    return this.#current;
  }

  /** Whether a router or a route has turned the request away for its version. */
  get wasRefused(): boolean {
    return this.#wasRefused;
  }

  /** Whether a router or a route serves this request. A refusal is remembered, for the problem and for `Vary`. */
  isServedBy(inner: RouterOrRoute, inPath: Version | undefined): boolean {
    if (inner.versions === undefined) return true;
    // The table comes first, as arranging it settles the range of a route that was declared during this request.
    const { defaultVersion } = this.#api.table;
    if (inner.versions.includes(this.asked(inPath) ?? defaultVersion!)) return true;
    this.#wasRefused = true;
    return false;
  }

  /** The request goes into a router or a route that serves it. */
  enter(inner: RouterOrRoute, inPath: Version | undefined): void {
    this.#inPathByDepth[inner.depth] = inPath;
    this.#settle(inner.versions !== undefined, inPath);
  }

  /** The same for a route. Whatever answers in the end, the route could have, so it varies as the route's answer would. */
  enterRoute(route: RouterOrRoute, inPath: Version | undefined): void {
    this.enter(route, inPath);
    this.#wasChosenByHeaders ||= this.#served !== undefined && !this.#isNamedInUrl;
  }

  /** The request comes back, unanswered, to a router that it is in. */
  returnTo(router: RouterOrRoute): void {
    this.#settle(router.versions !== undefined, this.inPathAt(router));
  }

  /** The request goes on to the rest of the app, where no version is served. */
  leaveApi(inPath: Version | undefined): void {
    this.#settle(false, inPath);
  }

  #settle(isVersioned: boolean, inPath: Version | undefined): void {
    const { versions, defaultVersion } = this.#api.table;
    const inUrl = combine(inPath, this.#inQuery);
    const asked = inUrl ?? this.#inHeaders;
    const wanted = asked ?? defaultVersion;
    this.#served = isVersioned ? wanted : undefined;
    this.#current = this.#served ?? (asked !== undefined && versions.includes(asked) ? asked : undefined);
    this.#isNamedInUrl = inUrl !== undefined;
    this.#implied = inUrl === undefined && this.#inLastingHeaders === this.#inHeaders ? wanted : undefined;
  }

  // What links must carry

  /** Whether a link must name this version. It need not if the client reached it by what it will send again. */
  mustBeCarried(version: Version | undefined): boolean {
    return version !== undefined && version !== this.#implied;
  }

  /** The version that this client gets by following a link, which names these in its path and its query. */
  reachedByLink(inPath: Version | undefined, inQuery: Version | undefined): Version | undefined {
    return combine(inPath, inQuery) ?? this.#inLastingHeaders ?? this.#api.table.defaultVersion;
  }

  /** The version that this client gets where no URL can name one, if it names its own on each request. */
  get reachedByHeaders(): Version | undefined {
    return this.#inHeaders ?? this.#api.table.defaultVersion;
  }

  /** The `Accept` by which a request of our own asks for HAL, in the version that this client's `accept` names. */
  acceptOfHal(accept: string | undefined): string {
    const { mediaType, header, labels } = this.#api.table.versioning;
    const version = labels ? this.#inHeaders : readMediaTypes(accept, mediaType);
    const isNamed = mediaType !== undefined && version !== undefined && version !== NO_LABEL;
    const hal = `application/hal+json${isNamed ? `;${mediaType}=${version}` : ''}`;
    if (labels?.in !== 'headers' || header !== undefined) return `${hal}, application/json;q=0.9`;
    // A framework may take all that follows a semicolon for the version, or read it anywhere in the header.
    return mediaType === undefined && accept ? `${hal}, ${accept}` : hal;
  }

  // What the response varies by

  /** A link was built whose URL depends on the version that the request named. */
  noteVersionedLink(): void {
    this.#hasVersionedLink = true;
  }

  /**
   * The request headers for `Vary`. A neutral response varies only if it links to a versioned name, or if a route that
   * turned the request away could have given it: `hasVersionedRoute` says whether its path has one.
   */
  varyHeaders(hasVersionedRoute: () => boolean): readonly string[] {
    if (this.#isNamedInUrl) return NO_HEADERS;
    const isVersioned = this.#served !== undefined || this.#wasChosenByHeaders;
    const varies = isVersioned || this.#hasVersionedLink || (this.#wasRefused && hasVersionedRoute());
    return varies ? this.#api.table.versioning.headerNames : NO_HEADERS;
  }

  /** The same for a problem about the version or the method, which the headers could have spared unless the URL names it. */
  varyHeadersOfProblem(inPath: Version | undefined): readonly string[] {
    return combine(inPath, this.#inQuery) === undefined ? this.#api.table.versioning.headerNames : NO_HEADERS;
  }
}

const NO_HEADERS: readonly string[] = [];
