import type { Scope } from '../../registry/mounted-router';
import { entriesNamed, knownVersion, resolve } from '../../registry/resolve';
import type { Catalog } from '../../registry/route-table';
import type { Version } from '../../versions/version';
import { cannotCarry, Target } from './target';

/** One name, as seen from one viewpoint. */
export interface Lookup {
  /** Whether the value `version` stands for the option. */
  readonly takesVersionValue: boolean;
  /** Whether the request's version can change what the name stands for. */
  readonly isVersioned: boolean;
  /** The target when no version or method is given. */
  usual: Target | undefined;
  readonly others: Map<string, Target>;
}

const viewpoints = new WeakMap<Catalog, Map<Scope, Map<Version | undefined, Viewpoint>>>();

/**
 * What names mean beneath one chain of mounts, in one version. Each is resolved once. Only names and versions
 * that the api has are kept, so nothing here grows with what clients send.
 */
export class Viewpoint {
  readonly #lookups = new Map<string, Lookup>();

  private constructor(
    readonly catalog: Catalog,
    readonly scope: Scope,
    readonly version: Version | undefined,
  ) {}

  static of(scope: Scope, version: Version | undefined): Viewpoint {
    const { catalog } = scope.table;
    let byScope = viewpoints.get(catalog);
    if (!byScope) viewpoints.set(catalog, (byScope = new Map()));
    let byVersion = byScope.get(scope);
    if (!byVersion) byScope.set(scope, (byVersion = new Map()));
    let viewpoint = byVersion.get(version);
    if (!viewpoint) byVersion.set(version, (viewpoint = new Viewpoint(catalog, scope, version)));
    return viewpoint;
  }

  /** Throws `UNKNOWN_ROUTE`. */
  lookUp(name: string): Lookup {
    return this.#lookups.get(name) ?? this.#addLookup(name);
  }

  /** `version` and `method` are as the caller gave them. Throws `UNKNOWN_ROUTE` or `UNKNOWN_VERSION`. */
  target(name: string, version: unknown, method: string | undefined, lookup = this.lookUp(name)): Target {
    if (version === undefined && method === undefined) return (lookup.usual ??= this.#resolve(name));
    const explicit = version === undefined ? undefined : knownVersion(this.catalog, version, name);
    const key = `${explicit} ${method?.toUpperCase()}`;
    let target = lookup.others.get(key);
    if (!target) lookup.others.set(key, (target = this.#resolve(name, explicit, method?.toUpperCase())));
    return target;
  }

  #addLookup(name: string): Lookup {
    const places = entriesNamed(this.catalog, name).map((entry) => entry.place);
    const takesVersionValue = this.catalog.versions.length > 0 && places.some((place) => place.hasVersionParam);
    const isVersioned = takesVersionValue || places.some((place) => place.versions);
    const lookup = { takesVersionValue, isVersioned, usual: undefined, others: new Map() };
    this.#lookups.set(name, lookup);
    return lookup;
  }

  #resolve(name: string, explicit?: Version, method?: string): Target {
    const { catalog } = this;
    const wanted = explicit ?? this.version;
    const wish = { version: wanted, isExplicit: explicit !== undefined, method, from: this.scope };
    const { entry, version } = resolve(catalog, name, wish);
    const inPath = entry.place.hasVersionParam
      ? (version ?? wanted ?? catalog.defaultVersion ?? catalog.versions[0])
      : undefined;
    const own = entry.declaration.method;
    const target = new Target(catalog, entry, version, inPath, method ?? (own === 'ALL' ? 'GET' : own));
    const isOther = target.carried !== undefined && target.carried !== (this.version ?? catalog.defaultVersion);
    if (isOther && catalog.policy.query === undefined) throw cannotCarry(target);
    return target;
  }
}
