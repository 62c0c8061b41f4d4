import { append } from '../lists';
import { PathIndex } from '../paths/path-index';
import type { Params } from '../paths/syntax';
import type { RouteRow } from '../types/route-row';
import type { Version } from '../versions/version';
import { defaultVersion, type Versioning } from '../versions/versioning';
import type { ClashIndex } from './clashes';
import type { DeclaredRoute, Mount } from './declared';
import type { HostRules, MountedRoute } from './mounted-route';
import type { MountedRouter } from './mounted-router';
import { settleRanges } from './ranges';

/** The routes of an api at one moment, arranged for look-up. */
export class RouteTable {
  /** In the order tried. */
  readonly routes: readonly MountedRoute[];
  /** The routes that links can name, in the order tried. */
  readonly byName = new Map<string, MountedRoute[]>();
  /** Oldest first. */
  readonly versions: readonly Version[];
  readonly defaultVersion: Version | undefined;
  /** The values of `api-supported-versions` and `api-deprecated-versions`. A framework's labels are not told. */
  readonly supported: string;
  readonly deprecated: string;
  readonly hasVersionsInPaths: boolean;
  readonly definesVersionsInPaths: boolean;
  /** Routes that end up with no version: no mount leads to them in theirs, or a later route ends their range at once. */
  readonly unreachable: DeclaredRoute[];
  readonly #ranks = new Map<MountedRoute, number>();
  #paths: PathIndex<MountedRoute> | undefined;

  constructor(
    readonly root: MountedRouter,
    readonly versioning: Versioning,
    clashes: ClashIndex,
    readonly host: HostRules | undefined,
  ) {
    const routers: MountedRouter[] = [];
    const inOrder: MountedRoute[] = [];
    const collect = (router: MountedRouter): void => {
      routers.push(router);
      for (const item of router.declared.items.toSorted(inOrderTried)) {
        if ('router' in item) collect(router.children.get(item)!);
        else inOrder.push(...router.routes.get(item)!);
      }
    };
    collect(root);
    this.versions = settleRanges(routers, versioning, (route) => clashes.competitorsOf(route));
    this.routes = inOrder.filter(({ versions }) => versions?.length !== 0);
    const unreachable = new Set(routers.flatMap((router) => [...router.routes.keys()]));
    for (const route of this.routes) {
      this.#ranks.set(route, this.#ranks.size);
      unreachable.delete(route.declared);
      if (route.name !== undefined && !route.isAlias) append(this.byName, route.name, route);
    }
    this.unreachable = [...unreachable];
    this.defaultVersion = defaultVersion(versioning, this.versions);
    this.supported = (host ? [] : this.versions).filter((version) => !versioning.deprecated.has(version)).join(', ');
    this.deprecated = this.versions.filter((version) => versioning.deprecated.has(version)).join(', ');
    const withVersionInPath = this.routes.filter((route) => route.hasVersionInPath);
    this.hasVersionsInPaths = withVersionInPath.length > 0;
    this.definesVersionsInPaths = withVersionInPath.some(({ declared }) => declared.isDefined);
  }

  get paths(): PathIndex<MountedRoute> {
    return (this.#paths ??= new PathIndex(this.routes));
  }

  rows(): RouteRow[] {
    return this.routes.filter((route) => !route.isAlias).map((route) => route.row());
  }

  /** Negative if `a` is tried before `b`. */
  readonly compare = (a: MountedRoute, b: MountedRoute): number => this.#ranks.get(a)! - this.#ranks.get(b)!;

  /** The routes of any method and version that match a path beneath the api, in the order tried. */
  matching(pathname: string): { route: MountedRoute; params: Params }[] {
    return [...this.paths.near(pathname)].sort(this.compare).flatMap((route) => {
      try {
        const params = route.match(pathname);
        return params ? { route, params } : [];
      } catch (error) {
        if (error instanceof URIError) return [];
        throw error;
      }
    });
  }
}

function inOrderTried({ position: a }: DeclaredRoute | Mount, { position: b }: DeclaredRoute | Mount): number {
  return a!.run - b!.run || a!.order - b!.order || a!.index - b!.index;
}
