// What a program declared, before it is mounted anywhere.
import type { Finding } from '../errors/error';
import type { RouteFeature } from '../features/feature';
import type { DeclaredPath } from '../paths/declared-path';
import type { PreparedSchema } from '../schemas/prepare';
import type { Keywords } from '../schemas/schema';
import type { VersionSet } from '../versions/version-set';
import type { Where } from '../where';
import type { PreparedConstraint } from './constraints';

/** The link maps of a route by where they stand in a body: `links` at the top, and `linksAt` beneath it. */
export interface LinkMapTree {
  /** The dotted path to here. It is empty at the top. */
  readonly path: string;
  readonly map: object | undefined;
  readonly children: ReadonlyMap<string, LinkMapTree>;
}

/** Members of an OpenAPI object, as JSON. */
export type OpenApiMembers = Readonly<Record<string, unknown>>;

/** The schemas of `response` by status. `null` is for no body. */
export type PreparedResponses = ReadonlyMap<number, PreparedSchema | null>;

/** One call of a verb method, or of `define`. */
export interface DeclaredRoute {
  readonly method: string;
  readonly paths: readonly DeclaredPath[];
  readonly name: string | undefined;
  readonly versions: VersionSet | undefined;
  readonly constraints: ReadonlyMap<string, PreparedConstraint>;
  readonly order: number;
  readonly title: string | undefined;
  readonly links: object | undefined;
  readonly linksAt: ReadonlyMap<string, object>;
  readonly paging: ((body: unknown, req: object) => unknown) | undefined;
  readonly locationAt: string | undefined;
  /** `undefined` if the route adds no links to what it sends. */
  readonly maps: LinkMapTree | undefined;
  /** Whether its maps or its features need what the handler passes to `res.json`. */
  readonly seesBodies: boolean;
  /** What its options such as `allow` do, in the order in which they check a request. */
  readonly features: readonly RouteFeature[];
  /** The query and the body as JSON Schemas, which is what describes them to clients. */
  readonly query: Keywords | undefined;
  readonly body: Keywords | undefined;
  /** What checks them, with each schema as it was given. */
  readonly schemas: { readonly query: PreparedSchema | undefined; readonly body: PreparedSchema | undefined };
  readonly responses: PreparedResponses | undefined;
  readonly openapi: OpenApiMembers | false | undefined;
  readonly handler: string | null;
  /** Whether the last handler takes `next`, and so may pass a request on. */
  readonly takesNext: boolean;
  /** The methods that an `all()` on `router.route(path)` never gets, as an earlier verb there answers or skips it. */
  readonly preempted: string[];
  /** Whether something else serves it. */
  readonly isDefined: boolean;
  /** Whether it passes requests on for a reason that the table does not know, such as their host. It hides no route. */
  readonly isConditional?: boolean;
  /** The same object for the verbs of one `router.route(path)`. */
  readonly sharedRoute: object | undefined;
  /** The options as they were written, for advice. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly source: Where;
  /** Lower for an earlier call. */
  readonly serial: number;
  /** Both are set once Express has it. Several verbs may share one route of Express. */
  position?: StackPlace;
  expressRoute?: object;
}

/** Whether Express gives a route of the method `own` the requests of `method`. */
export function covers(own: string, method: string): boolean {
  return own === method || own === 'ALL' || (own === 'GET' && method === 'HEAD');
}

/** Whether a key of the query belongs to one of a route's features. */
export function isFeaturesKey(features: readonly RouteFeature[], key: string): boolean {
  return features.some((feature) => feature.ownsQueryKey?.(key));
}

/** Where a route or a mount stands among its router's: by run, then by order, then as declared. */
export interface StackPlace {
  /** `use()` and `all()` end a run, and `order` sorts only within one. */
  run: number;
  order: number;
  index: number;
}

/** One path of a call of `use`, with the `Router` beneath it. */
export interface Mount {
  readonly path: DeclaredPath;
  readonly router: DeclaredRouter;
  readonly source: Where;
  position?: StackPlace;
}

/** An api or a `Router`, with all that was declared on it. */
export interface DeclaredRouter {
  readonly versions: VersionSet | undefined;
  readonly namePrefix: string;
  readonly mergeParams: boolean;
  /** For the parameters of its mounts. */
  readonly constraints: ReadonlyMap<string, PreparedConstraint>;
  readonly responses: PreparedResponses | undefined;
  readonly source: Where;
  /** For each operation beneath a `Router`. An api has none: its `openapi` is for the document. */
  readonly openapi: OpenApiMembers | false | undefined;
  readonly items: (DeclaredRoute | Mount)[];
  /** About calls that declared no route. */
  readonly advice: Finding[];
}
