// What a route option that checks requests or affects links can do. Each hook is called from one place.
import type { RequestHandler } from 'express';
import type { Rule } from '../checks';
import type { Advice } from '../errors/advice';
import type { LinkContext, MatchedParams } from '../links/context';
import type { LinkParts } from '../links/urls/link-parts';
import type { OpenApiMembers } from '../registry/declared';
import type { MountedRoute } from '../registry/mounted-route';
import type { Registry } from '../registry/registry';
import type { RouteTable } from '../registry/route-table';
import type { RequestState } from '../request/request-state';
import type { LinkAttributes, LinkOptions } from '../types/link';
import type { ApiOptions, RouteOptions } from '../types/options';
import type { Version } from '../versions/version';
import type { Where } from '../where';

/** One module of `features/`. */
export interface Feature {
  /** What each of its route options must be. */
  readonly rules: Readonly<Record<string, Rule>>;
  /** Reads the options of one route, which have passed the rules. It throws for a mistake. */
  declare(options: RouteOptions, method: string, where: Where): RouteFeature;
  /** Checks and keeps the options of an api that are for it. */
  configure?(registry: Registry, options: ApiOptions, where: Where): void;
}

/** A feature on one route. */
export interface RouteFeature {
  /** The route is about to be added to an api. It throws to refuse that. */
  mount?(route: MountedRoute, registry: Registry): void;

  // On a request to the route

  /** The request has entered the route. */
  enter?(state: RequestState): void;
  /** A handler that runs ahead of `before`. */
  readonly checkFirst?: RequestHandler;
  /** A handler that runs after `before`, and before the query and the body are checked. */
  readonly check?: RequestHandler;
  /** Whether a key of the query is the feature's, so that the `query` schema never sees it. */
  ownsQueryKey?(key: string): boolean;
  /** The handler answers with a 2xx and this data, as it passed it. `createdAtRoute` tells its target's features too. */
  readBody?(state: RequestState, data: unknown): void;
  /** The response's headers are about to leave. */
  writeHeaders?(state: RequestState): void;

  // On a link to the route

  /** Whether this request is given the link. `relation` is that of a link map's entry, for warnings. */
  showsLink?(context: LinkContext, parts: LinkParts, relation: string | undefined): boolean;
  /** They replace those that the link would have. */
  readonly attributes?: LinkAttributes;
  /** The last step of each URL that leads to the route. It takes and gives the query's encoded `key=value` pairs. */
  finishQuery?(context: LinkContext, link: LinkToFinish, pairs: readonly string[]): readonly string[];
  /** The key that `finishQuery` adds, which `parse` leaves out. */
  readonly linkKey?: string;
  /**
   * Whether a link lets in whoever holds it. Such a link carries its version, as its holder may send other headers, and
   * the package gives out none that the app did not ask for.
   */
  readonly grantsAccess?: true;

  // On the tools

  readonly openapi?: OperationAdditions;
  advice?(route: MountedRoute, table: RouteTable): Iterable<Advice>;
}

/** A URL that is complete but for `finishQuery`. */
export interface LinkToFinish {
  /** What asked for it: a call such as `href`, a link map's entry, `template`, or paging. */
  readonly kind: 'call' | 'entry' | 'template' | 'page';
  readonly route: MountedRoute;
  readonly method: string;
  readonly version: Version | undefined;
  /** The path values, as the route will read them from the URL. */
  readonly params: MatchedParams;
  readonly options: LinkOptions | undefined;
}

/** What a feature adds to the route's OpenAPI operation. */
export interface OperationAdditions {
  readonly deprecated?: true;
  readonly parameters?: readonly OpenApiMembers[];
  /** Those of each 2xx that has a body. */
  readonly headers?: OpenApiMembers;
  /** The description of each problem that it may answer with, by status. */
  readonly problems?: Readonly<Record<number, string>>;
  /** What a 2xx may have in `_embedded`, wherever it has the link. */
  readonly embeds?: Relations;
}

/** Relations, each with those that lead on from it. */
export type Relations = ReadonlyMap<string, Relations>;
