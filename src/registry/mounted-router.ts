import { invalidOption, show } from '../checks';
import type { Version } from '../versions/version';
import { lazily } from '../where';
import { type PreparedConstraint, withInner, withWarnings } from './constraints';
import type { DeclaredRoute, DeclaredRouter, Mount, PreparedResponses } from './declared';
import { Mounted } from './mounted';
import { mergeResponses, MountedRoute, type RegistryOptions } from './mounted-route';

/** A router as one api reaches it, through one chain of mounts. */
export class MountedRouter extends Mounted {
  readonly namePrefix: string;
  /** Its own `params` and `response`, with those of the routers around it. */
  readonly constraints: ReadonlyMap<string, PreparedConstraint>;
  readonly responses: PreparedResponses | undefined;
  readonly children = new Map<Mount, MountedRouter>();
  /** For each declared route, one for each of its paths that can be reached here, or that may end a range. */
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
    const own = withWarnings(declared.constraints, { name: undefined, toString: where }, options.warn);
    this.constraints = outer ? withInner(outer.constraints, own, lazily(where)) : own;
    this.responses = mergeResponses(outer?.responses, declared.responses);
  }

  /** What a declared route would be on this router. It adds nothing, as the route may yet be refused. */
  routesFor(declared: DeclaredRoute): MountedRoute[] {
    const routes: MountedRoute[] = [];
    for (const path of declared.paths) {
      const route = new MountedRoute(declared, this, path, this.options);
      // No request reaches a 2.0 route through a mount at /v3, but it may still end an earlier route's range there.
      const mayEndRange = declared.name !== undefined && route.wholePath.whyUnlinkable() === undefined;
      if (route.isCutOff && !this.hasRange && !mayEndRange) continue;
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
    if (unlinkable !== undefined) return undefined;
    const row = route.row();
    // `naming` may count on a versioned route's having a version.
    const name: unknown = naming!(route.isCutOff ? { ...row, versions: writtenVersions(route) } : row);
    if (name === undefined || name === null) return undefined;
    if (typeof name === 'string' && name !== '') return this.namePrefix + name;
    throw invalidOption(String(route), `"naming" gave ${show(name)}. Give a name, or undefined.`);
  }
}

function writtenVersions({ declaredVersions }: MountedRoute): Version[] {
  const { start, listed } = declaredVersions!;
  return start === undefined ? [...listed] : [start];
}

/** In `['/v1/a', '/v2/a']` the second path is the only one that has 2.0, so links need it. */
function bringsVersion(route: MountedRoute, earlier: readonly MountedRoute[]): boolean {
  const isNew = (version: Version): boolean => !earlier.some((other) => other.couldServe(version));
  const bringsLater = route.declaredVersions?.isOpen && !route.pinned && earlier.every(({ pinned }) => pinned);
  return (bringsLater || (route.versions?.some(isNew) ?? false)) && route.wholePath.whyUnlinkable() === undefined;
}
