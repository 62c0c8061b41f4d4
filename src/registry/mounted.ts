import { invalidOption } from '../checks';
import type { DeclaredPath } from '../paths/declared-path';
import { fixedText, isVersionSegment, segmentsOf, shortest } from '../paths/tokens';
import { WholePath } from '../paths/whole-path';
import { type Asked, combine, type Named, namedBy, readVersion } from '../versions/read-version';
import { parseVersion, type Version } from '../versions/version';
import type { Versioning } from '../versions/versioning';

/** Where a router or a route stands beneath an api: its whole path, and the versions that it serves there. */
export class Mounted {
  readonly wholePath: WholePath;
  /** The versions that were declared for it, or else around it. */
  readonly declaredVersions: readonly Version[] | undefined;
  /** The version that a fixed segment such as `v2` spells. */
  readonly pinned: Version | undefined;
  /** The declared versions that can be asked for at this path. `undefined` is neutral. */
  readonly versions: readonly Version[] | undefined;
  /** Whether the path has the segment `v:version`. */
  readonly hasVersionParam: boolean;

  constructor(
    outer: Mounted | undefined,
    declaredPath: DeclaredPath | undefined,
    own: readonly Version[] | undefined,
    versioning: Versioning,
    where: string,
  ) {
    const foreign = outer?.declaredVersions && own?.find((version) => !outer.declaredVersions!.includes(version));
    if (foreign) {
      const reason = `version ${foreign} is not among those around it (${outer.declaredVersions!.join(', ')}).`;
      throw invalidOption(where, `${reason} An inner version only narrows: add ${foreign} to the outer one.`);
    }
    this.wholePath = new WholePath([
      ...(outer?.wholePath.declaredPaths ?? []),
      ...(declaredPath ? [declaredPath] : []),
    ]);
    this.declaredVersions = own ?? outer?.declaredVersions;
    this.pinned = outer?.pinned ?? (versioning.path ? findPinned(this.wholePath, this.declaredVersions) : undefined);
    this.versions = this.pinned
      ? this.declaredVersions!.filter((version) => version === this.pinned)
      : this.declaredVersions;
    this.hasVersionParam = versioning.path && this.wholePath.segments.some(isVersionSegment);
  }

  get hasVersionInPath(): boolean {
    return this.hasVersionParam || this.pinned !== undefined;
  }

  /** What the path of a request that matched with these values names. */
  versionInPath(params: Readonly<Record<string, unknown>>): Named {
    if (!this.hasVersionParam || params.version === undefined) return this.pinned;
    return combine(this.pinned, readVersion(String(params.version)));
  }

  /** Whether such a request is served here. */
  admits(asked: Asked, params: Readonly<Record<string, unknown>>, fallback: Version | undefined): boolean {
    return this.versions?.includes(namedBy(asked, this.versionInPath(params)) ?? fallback!) ?? true;
  }
}

function findPinned(wholePath: WholePath, versions: readonly Version[] | undefined): Version | undefined {
  if (!versions) return undefined;
  for (const [index, segment] of segmentsOf(shortest(wholePath.tokens)).entries()) {
    const text = fixedText(segment) ?? '';
    // The 1 of /top/1 is a number. That of /1/statuses is a version.
    if (index > 0 && /^\d+$/.test(text)) continue;
    const version = parseVersion(text);
    if (version !== undefined && versions.includes(version)) return version;
  }
  return undefined;
}
