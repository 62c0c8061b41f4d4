import { show, suggest } from '../checks';
import { HypermediaError, linkError } from '../errors';
import { compareVersions, parseVersion, type Version } from '../versions/version';
import type { MountedRoute } from './mounted-route';
import type { MountedRouter } from './mounted-router';
import type { RouteTable } from './route-table';

/** What a name is resolved for. */
export interface Wish {
  version: Version | undefined;
  /** Whether the caller gave the version, as opposed to the request. */
  isExplicit: boolean;
  /** Upper case. */
  method: string | undefined;
  /** The mounts that the request came through. */
  from: MountedRouter;
}

/** A route, and the version that it is wanted in. That is `undefined` for a neutral route. */
export interface Resolution {
  route: MountedRoute;
  version: Version | undefined;
}

/** The entries of a name. Throws `UNKNOWN_ROUTE`. */
export function routesNamed(table: RouteTable, name: unknown): readonly MountedRoute[] {
  const routes = table.byName.get(name as string);
  if (routes) return routes;
  if (typeof name !== 'string') {
    throw new HypermediaError('UNKNOWN_ROUTE', `Can't link to ${show(name)}: give a route's name, as a string.`);
  }
  const cure = /^(?:\.{0,2}\/|[?#]|mailto:|tel:|urn:)|:\/\//.test(name)
    ? `That looks like a URL: write { href: ${show(name)} }.`
    : (suggest(name, table.byName.keys()) ?? 'Give the route a "name", and mount its Router on this api.');
  throw linkError('UNKNOWN_ROUTE', name, `no route has this name. ${cure}`);
}

/** The api's version that a caller's text spells. */
export function findVersion(table: RouteTable, given: unknown): Version | undefined {
  const version = typeof given === 'string' || typeof given === 'number' ? parseVersion(String(given)) : undefined;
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
export function resolve(table: RouteTable, name: string, wish: Wish): Resolution {
  const resolution = tryResolve(table, name, wish);
  if (resolution) return resolution;
  const named = routesNamed(table, name);
  const routes = withMethod(named, wish.method);
  if (routes.length === 0) {
    const methods = new Set(named.map((route) => route.declared.method));
    throw linkError('UNKNOWN_ROUTE', name, `it has no ${wish.method} route. Use ${[...methods].join(' or ')}.`);
  }
  const cause = wish.version
    ? `it is not in version ${wish.version}`
    : 'no version was asked for, and no default has it';
  const cure = 'Pass one of them as "version", or declare the route in the version wanted.';
  throw linkError('UNKNOWN_VERSION', name, `${cause}. It has ${versionsAmong(routes).join(', ')}. ${cure}`);
}

export function tryResolve(table: RouteTable, name: string, wish: Wish): Resolution | undefined {
  const routes = withMethod(table.byName.get(name) ?? [], wish.method);
  const inVersion = (version: Version | undefined): Resolution | undefined => {
    const found = routes.filter(({ place }) => (version ? place.versions?.includes(version) : !place.versions));
    return found.length > 0 ? { route: choose(found, wish), version } : undefined;
  };
  const inTheOnlyVersion = (): Resolution | undefined => {
    const versions = versionsAmong(routes);
    return versions.length === 1 ? inVersion(versions[0]) : undefined;
  };
  return (
    inVersion(wish.version) ??
    inVersion(undefined) ??
    (wish.version === undefined ? inVersion(table.defaultVersion) : undefined) ??
    (wish.isExplicit ? undefined : inTheOnlyVersion())
  );
}

function withMethod(routes: readonly MountedRoute[], method: string | undefined): readonly MountedRoute[] {
  return method === undefined ? routes : routes.filter((route) => route.serves(method));
}

function versionsAmong(routes: readonly MountedRoute[]): Version[] {
  return [...new Set(routes.flatMap((route) => route.place.versions ?? []))].sort(compareVersions);
}

/** GET, else the first declared; at the mount that the request came through, else the first. */
function choose(routes: readonly MountedRoute[], { method = 'GET', from }: Wish): MountedRoute {
  const withOwn = (own: string): MountedRoute[] => routes.filter((route) => route.declared.method === own);
  const first = routes.map((route) => route.declared).reduce((a, b) => (b.serial < a.serial ? b : a));
  const candidates = withOwn(withOwn(method).length > 0 ? method : first.method);
  const nearness = ({ router }: MountedRoute): number =>
    router.chain.filter((outer) => from.chain.includes(outer)).length;
  return candidates.reduce((best, route) => (nearness(route) > nearness(best) ? route : best));
}
