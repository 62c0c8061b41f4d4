import { invalidOption } from '../checks';
import { append } from '../lists';
import { ClashIndex } from './clashes';
import type { DeclaredRoute, DeclaredRouter, Mount } from './declared';
import type { MountedRoute, RegistryOptions } from './mounted-route';
import { MountedRouter } from './mounted-router';
import { RouteTable } from './route-table';

/** For each declared router, every api that reaches it, and by which mounts. Each router is also an api of its own. */
const reachedBy = new WeakMap<DeclaredRouter, [Registry, MountedRouter][]>();

/** The routes of one api. It grows as routes are declared, on the api or on any router beneath it. */
export class Registry {
  readonly root: MountedRouter;
  readonly #clashes: ClashIndex;
  #table: RouteTable | undefined;

  constructor(
    api: DeclaredRouter,
    readonly options: RegistryOptions,
  ) {
    this.#clashes = new ClashIndex(options.host !== undefined);
    this.root = new MountedRouter(api, options);
    reachedBy.set(api, [[this, this.root]]);
  }

  /** The routes as they stand. What is cached by table is forgotten when a route is added. */
  get table(): RouteTable {
    return (this.#table ??= new RouteTable(this.root, this.options.versioning, this.#clashes, this.options.host));
  }

  /**
   * Adds routes or mounts to a router, and so to every api that reaches it. `giveToExpress` is called once none of them
   * refuses an item. If anything throws, nothing is changed.
   */
  static add(router: DeclaredRouter, items: readonly (DeclaredRoute | Mount)[], giveToExpress: () => void): void {
    const added = new Map<Registry, MountedRoute[]>();
    const changes: (() => void)[] = [];
    const prepare = (registry: Registry, outer: MountedRouter, item: DeclaredRoute | Mount): void => {
      if ('router' in item) {
        const inner = new MountedRouter(item.router, registry.options, outer, item);
        changes.push(() => {
          outer.children.set(item, inner);
          reachedBy.get(item.router)!.push([registry, inner]);
        });
        for (const innerItem of item.router.items) prepare(registry, inner, innerItem);
      } else {
        const routes = outer.routesFor(item);
        // A `Router` lacks the options of the api that it may yet be mounted on.
        for (const route of registry.options.isApi ? routes : []) {
          for (const feature of item.features) feature.mount?.(route, registry);
        }
        for (const route of routes) append(added, registry, route);
        changes.push(() => outer.routes.set(item, routes));
      }
    };

    const reaching = reachedBy.get(router)!;
    for (const item of items) {
      if ('router' in item && reaching.some(([{ root }]) => root.declared === item.router)) {
        throw invalidOption(item.source, 'a router cannot be mounted beneath itself. Mount another router.');
      }
      for (const [registry, outer] of reaching) prepare(registry, outer, item);
    }
    // The outermost api knows the whole paths, and sees every clash that an inner router sees.
    for (const [registry, routes] of [...added].reverse()) {
      const isMounted = reachedBy.get(registry.root.declared)!.length > 1;
      registry.#clashes.check(routes, ({ hasRange }) => !registry.options.isApi && (hasRange || isMounted));
    }
    giveToExpress();

    router.items.push(...items);
    for (const change of changes) change();
    for (const [registry, routes] of added) for (const route of routes) registry.#clashes.add(route);
    for (const [registry] of reaching) registry.#table = undefined;
  }
}
