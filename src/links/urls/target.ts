import { linkError } from '../../errors/error';
import type { RouteFeature } from '../../features/feature';
import { PathBuilder } from '../../paths/path-builder';
import { EarlierRoutes } from '../../registry/earlier-routes';
import type { MountedRoute } from '../../registry/mounted-route';
import type { RouteTable } from '../../registry/route-table';
import type { Link } from '../../types/link';
import { pathSpelling, type Version } from '../../versions/version';
import { Frame } from './frame';

/** What a link leads to: a route in one version, with all that can be worked out before the values are known. */
export class LinkTarget {
  readonly name: string;
  readonly pathBuilder: PathBuilder;
  readonly earlierRoutes: EarlierRoutes | undefined;
  /** The version that the link must carry outside its path. */
  readonly carried: Version | undefined;
  /** The key of the query that would name its version. */
  readonly versionKey: string | undefined;
  /** What follows `href` in a link that sets no attribute. */
  readonly attributes: Omit<Link, 'href'>;
  /** The features that may hide a link to it. */
  readonly guards: readonly RouteFeature[];
  /** Whether a feature has the last word on its URLs, and whether such a URL lets in whoever holds it. */
  readonly isFinished: boolean;
  readonly grantsAccess: boolean;
  /** Whether a link that is given no query is its path, with no route to avoid and nothing to add. */
  readonly isPathAlone: boolean;
  /** For a URL with nothing before it. */
  readonly frame = new Frame('');

  /** `inPath` is the version for `v:version`, which a neutral route may have too. */
  constructor(
    readonly table: RouteTable,
    readonly route: MountedRoute,
    readonly version: Version | undefined,
    readonly inPath: Version | undefined,
    readonly method: string,
  ) {
    this.name = route.name!;
    const spelled = inPath && pathSpelling(inPath);
    if (spelled !== undefined && !route.convert({ version: spelled })) {
      const reason = `its constraint on "version" refuses ${spelled}. Remove the constraint.`;
      throw linkError('UNKNOWN_VERSION', this.name, reason);
    }
    this.pathBuilder = new PathBuilder(this.name, route.wholePath, route.constraints, spelled);
    this.earlierRoutes = EarlierRoutes.of(table, { route, version }, method, this.pathBuilder.tokens);
    this.carried = route.hasVersionInPath ? undefined : version;
    this.versionKey = version === undefined ? undefined : table.versioning.query;
    const { title, features } = route.declared;
    this.guards = features.filter(({ showsLink }) => showsLink);
    this.isFinished = features.some(({ finishQuery }) => finishQuery);
    this.grantsAccess = features.some(({ grantsAccess }) => grantsAccess);
    this.isPathAlone = this.earlierRoutes === undefined && this.carried === undefined && !this.isFinished;
    const attributes: Omit<Link, 'href'> = {
      method: method === 'GET' ? undefined : method,
      title,
      deprecation: version && table.versioning.deprecated.get(version)?.link,
    };
    for (const feature of features) Object.assign(attributes, feature.attributes);
    this.attributes = Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined));
  }
}

/** The error for a link that has no way to say its version. */
export function cannotCarry({ name, version }: LinkTarget): Error {
  const cure = "Put the version in the route's path, or add 'query' to versioning.sources.";
  return linkError('UNKNOWN_VERSION', name, `a link cannot carry version ${version} from here. ${cure}`);
}
