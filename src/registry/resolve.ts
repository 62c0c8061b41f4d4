import { show, suggest } from '../checks';
import { HypermediaError, linkError } from '../errors/error';
import { compareVersions, NO_LABEL, parseVersion, type Version } from '../versions/version';
import type { Mounted } from './mounted';
import type { MountedRoute } from './mounted-route';
import type { RouteTable } from './route-table';

interface ResolveOptions {
  version: Version | undefined;
  /** Whether the caller gave the version, as opposed to the request. */
  isExplicit: boolean;
  /** The version of the request, which an explicit one may differ from. */
  ofRequest?: Version;
  /** Upper case. */
  method: string | undefined;
  /** The mounts that the request came through. */
  from: Mounted;
}

/** A route, and the version that it is wanted in. That is `undefined` for a neutral route. */
export interface Resolution {
  route: MountedRoute;
  version: Version | undefined;
}

/** The routes of a name. Throws `UNKNOWN_ROUTE`. */
export function routesNamed(table: RouteTable, name: unknown): readonly MountedRoute[] {
  const routes = table.byName.get(name as string);
  if (routes) return routes;
  if (typeof name !== 'string') {
    throw new HypermediaError('UNKNOWN_ROUTE', `Can't link to ${show(name)}: give a route's name, as a string.`);
  }
  const withheld = table.host?.withheldNames.get(name);
  if (withheld !== undefined) throw linkError('UNKNOWN_ROUTE', name, withheld);
  const giveOne = table.host
    ? 'The command `routes` lists the names.'
    : 'Give the route a "name", and mount its Router on this api.';
  const cure = /^(?:\.{0,2}\/|[?#]|mailto:|tel:|urn:)|:\/\//.test(name)
    ? `That looks like a URL: write { href: ${show(name)} }.`
    : (suggest(name, table.byName.keys()) ?? giveOne);
  throw linkError('UNKNOWN_ROUTE', name, `no route has this name. ${cure}`);
}

/** The api's version that a caller's text spells. */
export function findVersion(table: RouteTable, given: unknown): Version | undefined {
  if (typeof given !== 'string' && typeof given !== 'number') return undefined;
  const version = table.versioning.labels ? String(given) : parseVersion(String(given));
  return version !== undefined && table.versions.includes(version) ? version : undefined;
}

/** As `findVersion`, but it throws `UNKNOWN_VERSION`. `route` is the name that is being linked, if any. */
export function knownVersion(table: RouteTable, given: unknown, route?: string): Version {
  const version = findVersion(table, given);
  if (version !== undefined) return version;
  const { versions } = table;
  const cure = versions.length > 0 ? `Use one of ${versions.join(', ')}.` : 'It has no versions: give none.';
  const reason = `api has no version ${show(given)}. ${cure}`;
  throw route === undefined
    ? new HypermediaError('UNKNOWN_VERSION', `The ${reason}`)
    : linkError('UNKNOWN_VERSION', route, `the ${reason}`);
}

/** The route that a name stands for. Throws `UNKNOWN_ROUTE` or `UNKNOWN_VERSION`. */
export function resolve(table: RouteTable, name: string, options: ResolveOptions): Resolution {
  const resolution = tryResolve(table, name, options);
  const isByHeaders = table.versioning.labels?.in === 'headers';
  const { ofRequest } = options;
  if (isByHeaders && namesOne(ofRequest) && resolution?.route.servesVersion(ofRequest) === false) {
    const cause = `a link cannot carry version ${resolution.version}, and the client will name ${ofRequest} again.`;
    throw linkError('UNKNOWN_VERSION', name, `${cause} Leave "version" out, or use versioning by URI.`);
  }
  if (resolution) return resolution;
  const named = routesNamed(table, name);
  const routes = withMethod(named, options.method);
  if (routes.length === 0) {
    const methods = new Set(named.map((route) => route.declared.method));
    throw linkError('UNKNOWN_ROUTE', name, `it has no ${options.method} route. Use ${[...methods].join(' or ')}.`);
  }
  const cause = options.version
    ? `it is not in version ${options.version}`
    : 'no version was asked for, and no default has it';
  const cure = isByHeaders
    ? 'The client will name its own version again, so give the route that version too.'
    : 'Pass one of them as "version", or declare the route in the version wanted.';
  throw linkError('UNKNOWN_VERSION', name, `${cause}. It has ${versionsAmong(routes).join(', ')}. ${cure}`);
}

export function tryResolve(table: RouteTable, name: string, options: ResolveOptions): Resolution | undefined {
  const routes = withMethod(table.byName.get(name) ?? [], options.method);
  const inVersion = (version: Version | undefined): Resolution | undefined => {
    const found = routes.filter(({ versions }) => (version ? versions?.includes(version) : !versions));
    return found.length > 0 ? { route: choose(found, options), version } : undefined;
  };
  const inTheOnlyVersion = (): Resolution | undefined => {
    // A range counts as its start, so that adding a version breaks no link.
    const starts = new Set(routes.flatMap(({ versions, hasRange }) => (hasRange ? versions![0]! : (versions ?? []))));
    return starts.size === 1 ? inVersion([...starts][0]) : undefined;
  };
  const found = inVersion(options.version) ?? inVersion(undefined);
  if (found) return found;
  const { labels } = table.versioning;
  if (labels && !namesOne(options.version)) return inVersion(versionsAmong(routes)[0]);
  return (
    (options.version === undefined ? inVersion(table.defaultVersion) : undefined) ??
    (options.isExplicit || labels?.in === 'headers' ? undefined : inTheOnlyVersion())
  );
}

const namesOne = (version: Version | undefined): boolean => version !== undefined && version !== NO_LABEL;

function withMethod(routes: readonly MountedRoute[], method: string | undefined): readonly MountedRoute[] {
  return method === undefined ? routes : routes.filter((route) => route.serves(method));
}

function versionsAmong(routes: readonly MountedRoute[]): Version[] {
  return [...new Set(routes.flatMap((route) => route.versions ?? []))].sort(compareVersions);
}

/** GET, else the first declared; at the mount that the request came through, else the first. */
function choose(routes: readonly MountedRoute[], { method = 'GET', from }: ResolveOptions): MountedRoute {
  const withOwn = (own: string): MountedRoute[] => routes.filter((route) => route.declared.method === own);
  const first = routes.map((route) => route.declared).reduce((a, b) => (b.serial < a.serial ? b : a));
  const candidates = withOwn(withOwn(method).length > 0 ? method : first.method);
  const nearness = (route: MountedRoute): number => {
    let shared = from;
    while (!route.isWithin(shared)) shared = shared.outer!;
    return shared.depth;
  };
  return candidates.reduce((best, route) => (nearness(route) > nearness(best) ? route : best));
}
