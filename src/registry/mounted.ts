import { invalidOption } from '../checks';
import type { Piece } from '../paths/declared-path';
import { fixedText, isVersionSegment, segmentsOf, shortest } from '../paths/tokens';
import { Pattern } from '../paths/whole-path';
import { type Asked, both, type Named, namedBy, readVersion } from '../versions/read-version';
import { parseVersion, type Version } from '../versions/version';
import type { Policy } from '../versions/versioning';

/** Where a router or a route stands beneath an api: its whole path, and the versions that it serves there. */
export class Place {
  readonly pattern: Pattern;
  /** The versions that were declared for it, or else around it. */
  readonly declared: readonly Version[] | undefined;
  /** The version that a fixed segment such as `v2` spells. */
  readonly pinned: Version | undefined;
  /** The declared versions that can be asked for at this path. `undefined` is neutral. */
  readonly versions: readonly Version[] | undefined;
  /** Whether the path has the segment `v:version`. */
  readonly hasVersionParam: boolean;

  constructor(
    outer: Place | undefined,
    piece: Piece | undefined,
    own: readonly Version[] | undefined,
    policy: Policy,
    where: string,
  ) {
    const foreign = outer?.declared && own?.find((version) => !outer.declared!.includes(version));
    if (foreign) {
      const reason = `version ${foreign} is not among those around it (${outer.declared!.join(', ')}).`;
      throw invalidOption(where, `${reason} An inner version only narrows: add ${foreign} to the outer one.`);
    }
    this.pattern = new Pattern([...(outer?.pattern.pieces ?? []), ...(piece ? [piece] : [])]);
    this.declared = own ?? outer?.declared;
    this.pinned = outer?.pinned ?? (policy.path ? findPinned(this.pattern, this.declared) : undefined);
    this.versions = this.pinned ? this.declared!.filter((version) => version === this.pinned) : this.declared;
    this.hasVersionParam = policy.path && this.pattern.segments.some(isVersionSegment);
  }

  get hasVersionInPath(): boolean {
    return this.hasVersionParam || this.pinned !== undefined;
  }

  /** What the path of a request that matched with these values names. */
  namedInPath(params: Readonly<Record<string, unknown>>): Named {
    if (!this.hasVersionParam || params.version === undefined) return this.pinned;
    return both(this.pinned, readVersion(String(params.version)));
  }

  /** Whether such a request is served here. */
  admits(asked: Asked, params: Readonly<Record<string, unknown>>, fallback: Version | undefined): boolean {
    return this.versions?.includes(namedBy(asked, this.namedInPath(params)) ?? fallback!) ?? true;
  }
}

function findPinned(pattern: Pattern, versions: readonly Version[] | undefined): Version | undefined {
  if (!versions) return undefined;
  for (const [index, segment] of segmentsOf(shortest(pattern.tokens)).entries()) {
    const text = fixedText(segment) ?? '';
    // The 1 of /top/1 is a number. That of /1/statuses is a version.
    if (index > 0 && /^\d+$/.test(text)) continue;
    const version = parseVersion(text);
    if (version !== undefined && versions.includes(version)) return version;
  }
  return undefined;
}
