import { invalidOption } from '../checks';
import type { DeclaredPath } from '../paths/declared-path';
import { fixedText, isVersionSegment, segmentsOf, shortest } from '../paths/tokens';
import { WholePath } from '../paths/whole-path';
import { combine, readVersion } from '../versions/read-version';
import { parseVersion, type Version } from '../versions/version';
import type { Versioning } from '../versions/versioning';

/**
 * What a router and a route have in common once they are beneath an api: a whole path, and the versions that they serve
 * there. A router that is mounted twice is mounted in two of these, and so is each of its routes.
 */
export class Mounted {
  readonly wholePath: WholePath;
  /** How many routers are around it. */
  readonly depth: number;
  /** The versions that were declared for it, or else around it. */
  readonly declaredVersions: readonly Version[] | undefined;
  /** The version that a fixed segment such as `v2` spells. */
  readonly pinned: Version | undefined;
  /** The declared versions that can be asked for at this path. `undefined` is neutral. */
  readonly versions: readonly Version[] | undefined;
  /** Whether the path has the segment `v:version`. */
  readonly hasVersionParam: boolean;

  /** `outer` is the router that it is on, and is `undefined` for the api. `where` is for the error. */
  constructor(
    readonly outer: Mounted | undefined,
    path: DeclaredPath | undefined,
    own: readonly Version[] | undefined,
    versioning: Versioning,
    where: string,
  ) {
    const around = outer?.declaredVersions;
    const foreign = around && own?.find((version) => !around.includes(version));
    if (foreign) {
      const reason = `version ${foreign} is not among those around it (${around.join(', ')}).`;
      throw invalidOption(where, `${reason} An inner version only narrows: add ${foreign} to the outer one.`);
    }
    this.wholePath = new WholePath([...(outer?.wholePath.declaredPaths ?? []), ...(path ? [path] : [])]);
    this.depth = outer ? outer.depth + 1 : 0;
    const declared = (this.declaredVersions = own ?? around);
    this.pinned = outer?.pinned ?? (versioning.path ? findPinned(this.wholePath, declared) : undefined);
    this.versions = this.pinned ? declared!.filter((version) => version === this.pinned) : declared;
    this.hasVersionParam = versioning.path && this.wholePath.segments.some(isVersionSegment);
  }

  get hasVersionInPath(): boolean {
    return this.hasVersionParam || this.pinned !== undefined;
  }

  /** The version that the path of a request names, if it matched with these values. */
  versionInPath(params: Readonly<Record<string, unknown>>): Version | undefined {
    if (!this.hasVersionParam || params.version === undefined) return this.pinned;
    return combine(this.pinned, readVersion(String(params.version)));
  }

  /** Whether it serves a request for this version. What is neutral serves any. */
  servesVersion(version: Version | undefined): boolean {
    return this.versions?.includes(version!) ?? true;
  }

  /** Whether it is that router, or is beneath it. */
  isWithin(router: Mounted): boolean {
    return this === router || (this.outer?.isWithin(router) ?? false);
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
