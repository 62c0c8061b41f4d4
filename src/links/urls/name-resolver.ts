import type { Mounted } from '../../registry/mounted';
import { knownVersion, resolve, routesNamed } from '../../registry/resolve';
import type { RouteTable } from '../../registry/route-table';
import type { Version } from '../../versions/version';
import { cannotCarry, LinkTarget } from './target';

/** The targets that one name has been resolved to. */
export interface ResolvedName {
  /** Whether the value `version` stands for the option. */
  readonly takesVersionValue: boolean;
  /** Whether the request's version can change what the name stands for. */
  readonly isVersioned: boolean;
  /** The target when no version or method is given. */
  usual: LinkTarget | undefined;
  readonly others: Map<string, LinkTarget>;
}

const resolvers = new WeakMap<RouteTable, Map<Mounted, Map<Version | undefined, NameResolver>>>();

/**
 * What names mean beneath one chain of mounts, in one version. Each is resolved once. Only names and versions
 * that the api has are kept, so nothing here grows with what clients send.
 */
export class NameResolver {
  /** What `links/maps` has resolved with it, by link map. */
  readonly maps = new WeakMap<object, object>();
  readonly #names = new Map<string, ResolvedName>();

  private constructor(
    readonly table: RouteTable,
    readonly router: Mounted,
    readonly version: Version | undefined,
  ) {}

  static of(table: RouteTable, router: Mounted, version: Version | undefined): NameResolver {
    let byRouter = resolvers.get(table);
    if (!byRouter) resolvers.set(table, (byRouter = new Map()));
    let byVersion = byRouter.get(router);
    if (!byVersion) byRouter.set(router, (byVersion = new Map()));
    let resolver = byVersion.get(version);
    if (!resolver) byVersion.set(version, (resolver = new NameResolver(table, router, version)));
    return resolver;
  }

  /** Throws `UNKNOWN_ROUTE`. */
  lookUp(name: string): ResolvedName {
    return this.#names.get(name) ?? this.#addName(name);
  }

  /** `version` and `method` are as the caller gave them. Throws `UNKNOWN_ROUTE` or `UNKNOWN_VERSION`. */
  target(name: string, version: unknown, method: string | undefined, resolvedName = this.lookUp(name)): LinkTarget {
    if (version === undefined && method === undefined) return (resolvedName.usual ??= this.#resolve(name));
    const explicit = version === undefined ? undefined : knownVersion(this.table, version, name);
    const key = `${explicit} ${method?.toUpperCase()}`;
    let target = resolvedName.others.get(key);
    if (!target) resolvedName.others.set(key, (target = this.#resolve(name, explicit, method?.toUpperCase())));
    return target;
  }

  #addName(name: string): ResolvedName {
    const routes = routesNamed(this.table, name);
    const takesVersionValue = this.table.versions.length > 0 && routes.some((route) => route.hasVersionParam);
    const isVersioned = takesVersionValue || routes.some((route) => route.versions);
    const resolvedName = { takesVersionValue, isVersioned, usual: undefined, others: new Map() };
    this.#names.set(name, resolvedName);
    return resolvedName;
  }

  #resolve(name: string, explicit?: Version, method?: string): LinkTarget {
    const { table } = this;
    const wanted = explicit ?? this.version;
    const options = {
      version: wanted,
      isExplicit: explicit !== undefined,
      method,
      from: this.router,
      ofRequest: this.version,
    };
    const { route, version } = resolve(table, name, options);
    const inPath = route.hasVersionParam ? (version ?? wanted ?? table.defaultVersion ?? table.versions[0]) : undefined;
    const own = route.declared.method;
    const target = new LinkTarget(table, route, version, inPath, method ?? (own === 'ALL' ? 'GET' : own));
    const isOther = target.carried !== undefined && target.carried !== (this.version ?? table.defaultVersion);
    if (isOther && table.versioning.query === undefined) throw cannotCarry(target);
    return target;
  }
}
