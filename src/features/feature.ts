// What a route option that checks requests or affects links can do. Each hook is called from one place.
import type { RequestHandler } from 'express';
import type { Rule } from '../checks';
import type { Advice } from '../errors/advice';
import type { LinkContext } from '../links/context';
import type { LinkParts } from '../links/urls/link-parts';
import type { MountedRoute } from '../registry/mounted-route';
import type { RouteTable } from '../registry/route-table';
import type { RequestState } from '../request/request-state';
import type { LinkAttributes } from '../types/link';
import type { RouteOptions } from '../types/options';
import type { Where } from '../where';

/** One module of `features/`. */
export interface Feature {
  /** What each of its route options must be. */
  readonly rules: Readonly<Record<string, Rule>>;
  /** Reads the options of one route, which have passed the rules. It throws for a mistake. */
  declare(options: RouteOptions, method: string, where: Where): RouteFeature;
}

/** A feature on one route. */
export interface RouteFeature {
  // On a request to the route

  /** The request has entered the route. */
  enter?(state: RequestState): void;
  /** A handler that runs after `before`, and before the query and the body are checked. */
  readonly check?: RequestHandler;
  /** The response's headers are about to leave. */
  writeHeaders?(state: RequestState): void;

  // On a link to the route

  /** Whether this request is given the link. `relation` is that of a link map's entry, for warnings. */
  showsLink?(context: LinkContext, parts: LinkParts, relation: string | undefined): boolean;
  /** They replace those that the link would have. */
  readonly attributes?: LinkAttributes;

  // On the tools

  readonly openapi?: OperationAdditions;
  advice?(route: MountedRoute, table: RouteTable): Iterable<Advice>;
}

/** What a feature adds to the route's OpenAPI operation. */
export interface OperationAdditions {
  readonly deprecated?: true;
  /** The description of each problem that it may answer with, by status. */
  readonly problems?: Readonly<Record<number, string>>;
}
