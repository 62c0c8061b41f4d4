import { show, suggest } from '../checks';
import { HypermediaError, linkError } from '../errors';
import { compareVersions, parseVersion, type Version } from '../versions/version';
import type { Entry } from './mounted-route';
import type { Scope } from './mounted-router';
import type { Catalog } from './route-table';

/** What a name is resolved for. */
export interface Wish {
  version: Version | undefined;
  /** Whether the caller gave the version, as opposed to the request. */
  isExplicit: boolean;
  /** Upper case. */
  method: string | undefined;
  /** The mounts that the request came through. */
  from: Scope;
}

/** A route, and the version that it is wanted in. That is `undefined` for a neutral route. */
export interface Resolution {
  entry: Entry;
  version: Version | undefined;
}

/** The entries of a name. Throws `UNKNOWN_ROUTE`. */
export function entriesNamed(catalog: Catalog, name: unknown): readonly Entry[] {
  const entries = catalog.byName.get(name as string);
  if (entries) return entries;
  if (typeof name !== 'string') {
    throw new HypermediaError('UNKNOWN_ROUTE', `Can't link to ${show(name)}: give a route's name, as a string.`);
  }
  const cure = /^(?:\.{0,2}\/|[?#]|mailto:|tel:|urn:)|:\/\//.test(name)
    ? `That looks like a URL: write { href: ${show(name)} }.`
    : (suggest(name, catalog.byName.keys()) ?? 'Give the route a "name", and mount its Router on this api.');
  throw linkError('UNKNOWN_ROUTE', name, `no route has this name. ${cure}`);
}

/** The api's version that a caller's text spells. */
export function findVersion(catalog: Catalog, given: unknown): Version | undefined {
  const version = typeof given === 'string' || typeof given === 'number' ? parseVersion(String(given)) : undefined;
  return version !== undefined && catalog.versions.includes(version) ? version : undefined;
}

/** As `findVersion`, but it throws `UNKNOWN_VERSION`. `route` is the name that is being linked, if any. */
export function knownVersion(catalog: Catalog, given: unknown, route?: string): Version {
  const version = findVersion(catalog, given);
  if (version !== undefined) return version;
  const { versions } = catalog;
  const cure = versions.length > 0 ? `Use one of ${versions.join(', ')}.` : 'It has no versions: give none.';
  const reason = `api has no version ${show(given)}. ${cure}`;
  throw route === undefined
    ? new HypermediaError('UNKNOWN_VERSION', `The ${reason}`)
    : linkError('UNKNOWN_VERSION', route, `the ${reason}`);
}

/** The route that a name stands for. Throws `UNKNOWN_ROUTE` or `UNKNOWN_VERSION`. */
export function resolve(catalog: Catalog, name: string, wish: Wish): Resolution {
  const resolution = tryResolve(catalog, name, wish);
  if (resolution) return resolution;
  const named = entriesNamed(catalog, name);
  const entries = withMethod(named, wish.method);
  if (entries.length === 0) {
    const methods = new Set(named.map((entry) => entry.declaration.method));
    throw linkError('UNKNOWN_ROUTE', name, `it has no ${wish.method} route. Use ${[...methods].join(' or ')}.`);
  }
  const cause = wish.version
    ? `it is not in version ${wish.version}`
    : 'no version was asked for, and no default has it';
  const cure = 'Pass one of them as "version", or declare the route in the version wanted.';
  throw linkError('UNKNOWN_VERSION', name, `${cause}. It has ${versionsAmong(entries).join(', ')}. ${cure}`);
}

export function tryResolve(catalog: Catalog, name: string, wish: Wish): Resolution | undefined {
  const entries = withMethod(catalog.byName.get(name) ?? [], wish.method);
  const inVersion = (version: Version | undefined): Resolution | undefined => {
    const found = entries.filter(({ place }) => (version ? place.versions?.includes(version) : !place.versions));
    return found.length > 0 ? { entry: choose(found, wish), version } : undefined;
  };
  const inTheOnlyVersion = (): Resolution | undefined => {
    const versions = versionsAmong(entries);
    return versions.length === 1 ? inVersion(versions[0]) : undefined;
  };
  return (
    inVersion(wish.version) ??
    inVersion(undefined) ??
    (wish.version === undefined ? inVersion(catalog.defaultVersion) : undefined) ??
    (wish.isExplicit ? undefined : inTheOnlyVersion())
  );
}

function withMethod(entries: readonly Entry[], method: string | undefined): readonly Entry[] {
  return method === undefined ? entries : entries.filter((entry) => entry.serves(method));
}

function versionsAmong(entries: readonly Entry[]): Version[] {
  return [...new Set(entries.flatMap((entry) => entry.place.versions ?? []))].sort(compareVersions);
}

/** GET, else the first declared; at the mount that the request came through, else the first. */
function choose(entries: readonly Entry[], { method = 'GET', from }: Wish): Entry {
  const withOwn = (own: string): Entry[] => entries.filter((entry) => entry.declaration.method === own);
  const first = entries.map((entry) => entry.declaration).reduce((a, b) => (b.serial < a.serial ? b : a));
  const candidates = withOwn(withOwn(method).length > 0 ? method : first.method);
  const nearness = ({ scope }: Entry): number => scope.chain.filter((outer) => from.chain.includes(outer)).length;
  return candidates.reduce((best, entry) => (nearness(entry) > nearness(best) ? entry : best));
}
