import { invalidOption, show } from '../checks';
import type { Finding } from '../errors';
import { append } from '../lists';
import type { DeclaredPath } from '../paths/declared-path';
import type { Version } from '../versions/version';
import type { DeclaredRoute } from './declared';
import { Mounted } from './mounted';
import { MountedRoute } from './mounted-route';
import type { Registry } from './registry';

/** Where an item stands among its router's: by run, then by order, then as declared. */
export interface Position {
  /** `use()` and `all()` end a run. */
  run: number;
  order: number;
  index: number;
}

/** A router beneath another. */
export interface Mount {
  readonly path: DeclaredPath;
  readonly declaredRouter: DeclaredRouter;
  readonly source: string;
}

/** What was declared on one router, wherever it is mounted. */
export class DeclaredRouter {
  readonly items = new Map<DeclaredRoute | Mount, Position>();
  /** One for each way from an api to this router. It is also an api of its own. */
  readonly scopes: MountedRouter[] = [];
  /** About calls that declared no route. */
  readonly advice: Finding[] = [];

  constructor(
    readonly versions: readonly Version[] | undefined,
    readonly namePrefix: string,
  ) {}

  /**
   * Adds routes or mounts to every table that this router is in. If one is refused, or `register` throws,
   * nothing is changed. `register` gives the items to Express, and says where each then stands.
   */
  add(items: readonly (DeclaredRoute | Mount)[], register: () => Position[]): void {
    const growth = new Growth();
    for (const item of items) {
      if ('declaredRouter' in item && this.#isWithin(item.declaredRouter)) {
        throw invalidOption(item.source, 'a router cannot be mounted beneath itself. Mount another router.');
      }
      for (const router of this.scopes) growth.resolved(router, item);
    }
    growth.check();
    register().forEach((position, index) => this.items.set(items[index]!, position));
    growth.commit();
  }

  #isWithin(declaredRouter: DeclaredRouter): boolean {
    return this.scopes.some((router) => router.registry.root.declaredRouter === declaredRouter);
  }
}

/** A router as one api reaches it, through one chain of mounts. */
export class MountedRouter {
  readonly place: Mounted;
  readonly namePrefix: string;
  /** The api's own scope first, this one last. */
  readonly chain: readonly MountedRouter[];
  readonly children = new Map<Mount, MountedRouter>();
  /** One entry for each path of a declaration that can be reached here. */
  readonly routes = new Map<DeclaredRoute, MountedRoute[]>();

  constructor(
    readonly registry: Registry,
    readonly declaredRouter: DeclaredRouter,
    parent?: MountedRouter,
    mount?: Mount,
  ) {
    const where = `The router mounted at ${show(mount?.path.text || '/')} (${mount?.source})`;
    this.place = new Mounted(parent?.place, mount?.path, declaredRouter.versions, registry.versioning, where);
    this.namePrefix = (parent?.namePrefix ?? '') + declaredRouter.namePrefix;
    this.chain = [...(parent?.chain ?? []), this];
  }
}

/** The scopes and entries that one call would add. */
class Growth {
  readonly #routes = new Map<Registry, MountedRoute[]>();
  readonly #steps: (() => void)[] = [];

  resolved(router: MountedRouter, item: DeclaredRoute | Mount): void {
    if ('declaredRouter' in item) {
      const child = new MountedRouter(router.registry, item.declaredRouter, router, item);
      this.#steps.push(() => {
        router.children.set(item, child);
        item.declaredRouter.scopes.push(child);
        router.registry.add([]);
      });
      for (const inner of item.declaredRouter.items.keys()) this.resolved(child, inner);
    } else {
      const routes = mountRoute(item, router);
      for (const route of routes) append(this.#routes, router.registry, route);
      this.#steps.push(() => {
        router.routes.set(item, routes);
        router.registry.add(routes);
      });
    }
  }

  check(): void {
    // The outermost api knows the whole paths, and sees every clash that an inner router sees.
    for (const [registry, routes] of [...this.#routes].reverse()) registry.claims.check(routes);
  }

  commit(): void {
    for (const step of this.#steps) step();
  }
}

function mountRoute(declared: DeclaredRoute, router: MountedRouter): MountedRoute[] {
  const routes: MountedRoute[] = [];
  for (const path of declared.paths) {
    const where = `${declared.method} ${path.text || '/'} (${declared.source})`;
    const place = new Mounted(router.place, path, declared.versions, router.registry.versioning, where);
    // A 2.0 route can't be reached through a mount at /v1.
    if (place.versions?.length === 0) continue;
    const route = new MountedRoute(declared, router, place);
    const first = routes[0];
    route.name = first ? first.name : nameOf(route);
    route.isAlias = first !== undefined && !bringsVersion(route, routes);
    routes.push(route);
  }
  return routes;
}

/** In `['/v1/a', '/v2/a']` the second path is the only one that has 2.0, so links need it. */
function bringsVersion({ place, wholePath }: MountedRoute, earlier: readonly MountedRoute[]): boolean {
  const isNew = (version: Version): boolean => earlier.every((route) => !route.place.versions!.includes(version));
  return (place.versions?.some(isNew) ?? false) && wholePath.whyUnlinkable() === undefined;
}

function nameOf(route: MountedRoute): string | undefined {
  const { declared, router, wholePath } = route;
  const { naming } = router.registry;
  if (declared.name === undefined && naming === undefined) return undefined;
  const unlinkable = wholePath.whyUnlinkable();
  if (declared.name !== undefined) {
    if (unlinkable === undefined) return router.namePrefix + declared.name;
    throw invalidOption(`"${declared.name}" at ${route}`, `${unlinkable}, or leave the route unnamed.`);
  }
  const name: unknown = unlinkable === undefined ? naming!(route.row()) : undefined;
  if (name === undefined || name === null) return undefined;
  if (typeof name === 'string' && name !== '') return router.namePrefix + name;
  throw invalidOption(String(route), `"naming" gave ${show(name)}. Give a name, or undefined.`);
}
