import { linkError } from '../../errors';
import { Filler } from '../../paths/path-builder';
import { Rivals } from '../../registry/earlier-routes';
import type { Entry } from '../../registry/mounted-route';
import type { Catalog } from '../../registry/route-table';
import type { Link } from '../../types/link';
import { pathSpelling, type Version } from '../../versions/version';

/** What a link leads to: a route in one version, with all that can be worked out before the values are known. */
export class Target {
  readonly name: string;
  readonly filler: Filler;
  readonly rivals: Rivals | undefined;
  /** The version that the link must carry outside its path. */
  readonly carried: Version | undefined;
  /** What follows `href` in a link that sets no attribute. */
  readonly attributes: Omit<Link, 'href'> = {};

  /** `inPath` is the version for `v:version`, which a neutral route may have too. */
  constructor(
    readonly catalog: Catalog,
    readonly entry: Entry,
    readonly version: Version | undefined,
    readonly inPath: Version | undefined,
    readonly method: string,
  ) {
    this.name = entry.name!;
    const spelled = inPath && pathSpelling(inPath);
    if (spelled !== undefined && !entry.convert({ version: spelled })) {
      const reason = `its constraint on "version" refuses ${spelled}. Remove the constraint.`;
      throw linkError('UNKNOWN_VERSION', this.name, reason);
    }
    this.filler = new Filler(this.name, entry.pattern, entry.checks, spelled);
    this.rivals = Rivals.of(catalog, { entry, version }, method, this.filler.tokens);
    this.carried = entry.place.hasVersionInPath ? undefined : version;
    const deprecation = version && catalog.policy.deprecated.get(version)?.link;
    if (method !== 'GET') this.attributes.method = method;
    if (entry.declaration.title !== undefined) this.attributes.title = entry.declaration.title;
    if (deprecation) this.attributes.deprecation = deprecation;
  }
}

/** The error for a link that has no way to say its version. */
export function cannotCarry({ name, version }: Target): Error {
  const cure = "Put the version in the route's path, or add 'query' to versioning.sources.";
  return linkError('UNKNOWN_VERSION', name, `a link cannot carry version ${version} from here. ${cure}`);
}
