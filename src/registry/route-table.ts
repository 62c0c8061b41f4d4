import { append } from '../lists';
import { PathIndex } from '../paths/path-index';
import type { Params } from '../paths/syntax';
import type { RouteRow } from '../types/route-row';
import { compareVersions, type Version } from '../versions/version';
import { defaultVersion, type Policy } from '../versions/versioning';
import type { Declaration } from './declared';
import type { Entry } from './mounted-route';
import type { Scope } from './mounted-router';

/** The routes of an api at one moment, arranged for look-up. */
export class Catalog {
  /** In the order tried. */
  readonly entries: Entry[] = [];
  /** The entries that links can name, in the order tried. */
  readonly byName = new Map<string, Entry[]>();
  /** Oldest first. */
  readonly versions: readonly Version[];
  readonly defaultVersion: Version | undefined;
  /** The values of `api-supported-versions` and `api-deprecated-versions`. */
  readonly supported: string;
  readonly deprecated: string;
  readonly hasVersionsInPaths: boolean;
  readonly definesVersionsInPaths: boolean;
  /** Routes that no mount leads to in their version. */
  readonly unreachable: Declaration[];
  readonly #ranks = new Map<Entry, number>();
  #paths: PathIndex<Entry> | undefined;

  constructor(
    readonly root: Scope,
    readonly policy: Policy,
  ) {
    const versions = new Set<Version>();
    const declarations = new Set<Declaration>();
    const visit = (scope: Scope): void => {
      scope.place.declared?.forEach((version) => versions.add(version));
      const items = [...scope.node.items].sort(
        ([, a], [, b]) => a.run - b.run || a.order - b.order || a.index - b.index,
      );
      for (const [item] of items) {
        if ('node' in item) {
          visit(scope.children.get(item)!);
        } else {
          declarations.add(item);
          this.entries.push(...scope.entries.get(item)!);
        }
      }
    };
    visit(root);
    for (const entry of this.entries) {
      this.#ranks.set(entry, this.#ranks.size);
      declarations.delete(entry.declaration);
      entry.place.versions?.forEach((version) => versions.add(version));
      if (entry.name !== undefined && !entry.isAlias) append(this.byName, entry.name, entry);
    }
    this.unreachable = [...declarations];
    this.versions = [...versions].sort(compareVersions);
    this.defaultVersion = defaultVersion(policy, this.versions);
    this.supported = this.versions.filter((version) => !policy.deprecated.has(version)).join(', ');
    this.deprecated = this.versions.filter((version) => policy.deprecated.has(version)).join(', ');
    const withVersionInPath = this.entries.filter(({ place }) => place.hasVersionInPath);
    this.hasVersionsInPaths = withVersionInPath.length > 0;
    this.definesVersionsInPaths = withVersionInPath.some(({ declaration }) => declaration.isDefined);
  }

  get paths(): PathIndex<Entry> {
    return (this.#paths ??= new PathIndex(this.entries));
  }

  rows(): RouteRow[] {
    return this.entries.filter((entry) => !entry.isAlias).map((entry) => entry.row());
  }

  /** Negative if `a` is tried before `b`. */
  readonly compare = (a: Entry, b: Entry): number => this.#ranks.get(a)! - this.#ranks.get(b)!;

  /** The entries of any method and version that match a path beneath the api, in the order tried. */
  matching(pathname: string): { entry: Entry; params: Params }[] {
    return [...this.paths.near(pathname)].sort(this.compare).flatMap((entry) => {
      try {
        const params = entry.match(pathname);
        return params ? { entry, params } : [];
      } catch (error) {
        if (error instanceof URIError) return [];
        throw error;
      }
    });
  }
}
