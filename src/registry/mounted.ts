import type { DeclaredPath } from '../paths/declared-path';
import { fixedText, segmentsOf, shortest } from '../paths/tokens';
import { WholePath } from '../paths/whole-path';
import { combine, readVersion } from '../versions/read-version';
import { parseVersion, type Version } from '../versions/version';
import type { VersionSet } from '../versions/version-set';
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
  readonly declaredVersions: VersionSet | undefined;
  /** The version that a fixed segment such as `v2` spells. */
  readonly pinned: Version | undefined;
  /** The versions that it serves, oldest first. `undefined` is neutral. A range has only its first until it is settled. */
  versions: readonly Version[] | undefined;
  /** Whether the path has the segment `v:version`. */
  readonly hasVersionParam: boolean;
  /** Whether its versions are the labels of a framework. */
  readonly isLabelled: boolean;

  /** `outer` is the router that it is on, and is `undefined` for the api. `where` is for the error. */
  constructor(
    readonly outer: Mounted | undefined,
    path: DeclaredPath | undefined,
    own: VersionSet | undefined,
    versioning: Versioning,
    where: () => string,
  ) {
    const around = outer?.declaredVersions;
    this.wholePath = new WholePath([...(outer?.wholePath.declaredPaths ?? []), ...(path ? [path] : [])]);
    this.depth = outer ? outer.depth + 1 : 0;
    const declared = (this.declaredVersions = own && around ? own.within(around, where) : (own ?? around));
    this.isLabelled = versioning.labels !== undefined && declared !== undefined;
    this.pinned = outer?.pinned ?? (declared && findPinned(this.wholePath, declared, versioning));
    this.versions = this.pinned ? [this.pinned].filter((version) => declared!.has(version)) : declared?.listed;
    this.hasVersionParam = versioning.path && this.wholePath.hasVersionSegment;
  }

  /** Whether the path itself says the version. */
  get spellsVersion(): boolean {
    return this.hasVersionParam || this.pinned !== undefined;
  }

  /** Whether the path is all that a link needs for its version. A label that is not there is for the client to send. */
  get hasVersionInPath(): boolean {
    return this.spellsVersion || this.isLabelled;
  }

  /** The version that the path of a request names, if it matched with these values. */
  versionInPath(params: Readonly<Record<string, unknown>>): Version | undefined {
    if (!this.hasVersionParam || params.version === undefined) return this.pinned;
    return combine(this.pinned, readVersion(String(params.version)));
  }

  /** Whether it was declared with a range, or inside one. */
  get hasRange(): boolean {
    return this.declaredVersions?.start !== undefined;
  }

  /** Whether the routers around it leave it none of its versions, as a mount at `/v1` does to a 2.0 route. */
  get isCutOff(): boolean {
    const { declaredVersions: declared, pinned } = this;
    return declared !== undefined && (pinned === undefined ? declared.listed.length === 0 : !declared.has(pinned));
  }

  /** Whether it would serve this version, if the api had it and no later route ended its range. */
  couldServe(version: Version): boolean {
    return (this.declaredVersions?.has(version) ?? false) && (this.pinned ?? version) === version;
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

function findPinned(wholePath: WholePath, declared: VersionSet, versioning: Versioning): Version | undefined {
  if (!versioning.path) return versioning.labels?.in === 'path' ? declared.listed[0] : undefined;
  for (const [index, segment] of segmentsOf(shortest(wholePath.tokens)).entries()) {
    const text = fixedText(segment) ?? '';
    // The 1 of /top/1 is a number. That of /1/statuses is a version.
    if (index > 0 && /^\d+$/.test(text)) continue;
    const version = parseVersion(text);
    if (version === undefined || !declared.has(version)) continue;
    // A range has no last version, and must not take /404 or /reports/2026-06-01 for one.
    const looksLikeOne = /^v/i.test(text) || (index === 0 && !/^\d{3,}$/.test(text));
    if (looksLikeOne || declared.listed.includes(version) || versioning.versions.includes(version)) return version;
  }
  return undefined;
}
