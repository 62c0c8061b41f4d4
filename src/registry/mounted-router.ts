import { invalidOption, show } from '../checks';
import type { Version } from '../versions/version';
import type { DeclaredRoute, DeclaredRouter, Mount } from './declared';
import { Mounted } from './mounted';
import { MountedRoute, type RegistryOptions } from './mounted-route';

/** A router as one api reaches it, through one chain of mounts. */
export class MountedRouter extends Mounted {
  readonly namePrefix: string;
  readonly children = new Map<Mount, MountedRouter>();
  /** For each declared route, one for each of its paths that can be reached here. */
  readonly routes = new Map<DeclaredRoute, MountedRoute[]>();

  constructor(
    readonly declared: DeclaredRouter,
    private readonly options: RegistryOptions,
    outer?: MountedRouter,
    mount?: Mount,
  ) {
    const where = (): string => `The router mounted at ${show(mount?.path.text || '/')} (${mount?.source})`;
    super(outer, mount?.path, declared.versions, options.versioning, where);
    this.namePrefix = (outer?.namePrefix ?? '') + declared.namePrefix;
  }

  /** What a declared route would be on this router. It adds nothing, as the route may yet be refused. */
  routesFor(declared: DeclaredRoute): MountedRoute[] {
    const routes: MountedRoute[] = [];
    for (const path of declared.paths) {
      const route = new MountedRoute(declared, this, path, this.options);
      // A 2.0 route can't be reached through a mount at /v1. Within a range it is kept, since it may end an earlier one.
      if (route.versions?.length === 0 && !(this.hasRange && declared.paths.length === 1)) continue;
      const [first] = routes;
      route.name = first ? first.name : this.#nameOf(route);
      route.isAlias = first !== undefined && !bringsVersion(route, routes);
      routes.push(route);
    }
    return routes;
  }

  #nameOf(route: MountedRoute): string | undefined {
    const { declared, wholePath } = route;
    const { naming } = this.options;
    if (declared.name === undefined && naming === undefined) return undefined;
    const unlinkable = wholePath.whyUnlinkable();
    if (declared.name !== undefined) {
      if (unlinkable === undefined) return this.namePrefix + declared.name;
      throw invalidOption(`"${declared.name}" at ${route}`, `${unlinkable}, or leave the route unnamed.`);
    }
    const name: unknown = unlinkable === undefined ? naming!(route.row()) : undefined;
    if (name === undefined || name === null) return undefined;
    if (typeof name === 'string' && name !== '') return this.namePrefix + name;
    throw invalidOption(String(route), `"naming" gave ${show(name)}. Give a name, or undefined.`);
  }
}

/** In `['/v1/a', '/v2/a']` the second path is the only one that has 2.0, so links need it. */
function bringsVersion(route: MountedRoute, earlier: readonly MountedRoute[]): boolean {
  const isNew = (version: Version): boolean => !earlier.some((other) => other.couldServe(version));
  const bringsLater = route.declaredVersions?.isOpen && !route.pinned && earlier.every(({ pinned }) => pinned);
  return (bringsLater || (route.versions?.some(isNew) ?? false)) && route.wholePath.whyUnlinkable() === undefined;
}
