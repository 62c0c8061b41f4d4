import { isVersionSegment, spell, type Token, variantsOf } from '../paths/tokens';
import type { WholePath } from '../paths/whole-path';
import { combine } from '../versions/read-version';
import { pathSpelling, type Version } from '../versions/version';
import type { MountedRoute } from './mounted-route';
import type { Resolution } from './resolve';
import type { RouteTable } from './route-table';

// Trying a few matchers is quicker than asking the index.
const FEW = 3;

/** The earlier routes that could take a request meant for one route, which a link to it must avoid. */
export class EarlierRoutes {
  readonly #routes: ReadonlySet<MountedRoute>;

  private constructor(
    private readonly table: RouteTable,
    private readonly route: MountedRoute,
    routes: readonly MountedRoute[],
  ) {
    this.#routes = new Set(routes);
  }

  /** `undefined` where there are none, as for most routes. `tokens` are the route's, with its version spelled out. */
  static of(
    table: RouteTable,
    target: Resolution,
    method: string,
    tokens: readonly Token[],
  ): EarlierRoutes | undefined {
    const earlierRoutes = [...table.paths.overlapping(tokens)].filter((other) =>
      isEarlierRoute(table, other, target, method),
    );
    return earlierRoutes.length > 0 ? new EarlierRoutes(table, target.route, earlierRoutes) : undefined;
  }

  /** The one that takes a request for this path, if any does. `versionFor` gives its version, from that in its path. */
  taking(pathname: string, versionFor: (inPath: Version | undefined) => Version | undefined): MountedRoute | undefined {
    for (const earlier of this.#routes.size <= FEW ? this.#routes : this.table.paths.near(pathname)) {
      if (!this.#routes.has(earlier)) continue;
      try {
        const params = earlier.match(pathname);
        if (!params) continue;
        if (earlier.servesVersion(versionFor(earlier.versionInPath(params))) || hidesOnceEnded(earlier, this.route)) {
          return earlier;
        }
      } catch (error) {
        if (error instanceof URIError) return earlier;
        throw error;
      }
    }
    return undefined;
  }
}

/** Whether a request for a route would be answered by the other one, if it matched that too. */
export function isEarlierRoute(
  table: RouteTable,
  other: MountedRoute,
  { route, version }: Resolution,
  method: string,
): boolean {
  return (
    comesFirst(table, other, route, method) &&
    (!isKeptApart(other, route, version) || hidesOnceEnded(other, route)) &&
    !isMiddlewareOf(other, route, version)
  );
}

/**
 * Two verbs of one `route(path)` share a layer of Express if their range came only later, from the api. Where the first
 * has ended it turns the request away from both.
 */
function hidesOnceEnded(earlier: MountedRoute, route: MountedRoute): boolean {
  const isOneLayer = earlier.declared.expressRoute === route.declared.expressRoute && earlier.router === route.router;
  return isOneLayer && earlier.hasRange && earlier.name !== undefined && !earlier.declared.isDefined;
}

/** What `hiddenBy` gives, where that is a mistake. The order of a framework's routes is its own affair. */
export function findShadow(table: RouteTable, route: MountedRoute): MountedRoute | undefined {
  return table.host ? undefined : hiddenBy(table, route);
}

/** An earlier route that takes every request meant for this one, in some version of it. */
export function hiddenBy(table: RouteTable, route: MountedRoute): MountedRoute | undefined {
  if (route.declared.isDefined) return undefined;
  const { method } = route.declared;
  for (const version of route.versions ?? [undefined]) {
    const shadows = samplesOf(route, version ?? table.defaultVersion).map((sample) =>
      [...table.paths.near(sample.path)]
        .sort(table.compare)
        .find(
          (other) =>
            comesFirst(table, other, route, method === 'ALL' ? 'GET' : method) &&
            !other.declared.isDefined &&
            !(other.isMiddleware && other.declared.method === 'ALL') &&
            takesSample(other, route, sample, (params) =>
              other.servesVersion(combine(other.versionInPath(params), version) ?? table.defaultVersion),
            ),
        ),
    );
    if (shadows.every(Boolean)) return shadows[0];
  }
  return undefined;
}

function comesFirst(table: RouteTable, other: MountedRoute, route: MountedRoute, method: string): boolean {
  const isSame = other.declared === route.declared && other.wholePath.text === route.wholePath.text;
  // Within one `router.route(path)`, `head()` wins over an earlier `get()`.
  const isOwnGet = route.declared.method === 'HEAD' && other.declared.position === route.declared.position;
  return (
    table.compare(other, route) < 0 && other.serves(method) && !isSame && !isOwnGet && !other.declared.isConditional
  );
}

/** Whether the version alone keeps a link away from the other route: both read it from the same place. */
function isKeptApart(other: MountedRoute, route: MountedRoute, version: Version | undefined): boolean {
  if (version === undefined || other.servesVersion(version)) return false;
  if (!other.hasVersionInPath && !route.hasVersionInPath) return true;
  if (route.isLabelled && route.pinned === undefined) return true;
  const at = versionSegmentOf(other.wholePath);
  return other.hasVersionParam && at >= 0 && at === versionSegmentOf(route.wholePath);
}

/** The index of `v:version`. It is -1 where an optional part or a wildcard could move it. */
function versionSegmentOf({ tokens, segments }: WholePath): number {
  return tokens.every(({ type }) => type === 'text' || type === 'param') ? segments.findIndex(isVersionSegment) : -1;
}

/**
 * Middleware that matches whatever the values are, such as `all('/*rest', log)`, takes no link's request. Nor does an unnamed
 * handler of the same path that takes `next`, or a route that can't be ordered as something else serves one of them.
 */
function isMiddlewareOf(other: MountedRoute, route: MountedRoute, version: Version | undefined): boolean {
  const isEarlierStep = other.name === undefined && other.declared.takesNext && other.signature === route.signature;
  const isUnordered = other.declared.isDefined || route.declared.isDefined;
  if (!other.isMiddleware && !isEarlierStep && !isUnordered) return false;
  return samplesOf(route, version).some((sample) =>
    other.declared.method === 'ALL'
      ? readSample(other, sample) !== undefined
      : takesSample(other, route, sample, () => true),
  );
}

/** A path of a route, with stand-ins that no fixed segment spells. */
interface Sample {
  path: string;
  /** The parameter that each stand-in is for. */
  standIns: Map<string, string>;
}

/** For each choice of optional parts, a short sample and a long one. */
function samplesOf(route: MountedRoute, version: Version | undefined): Sample[] {
  return variantsOf(route.wholePath.tokens).flatMap((leaves) =>
    [false, true].map((isLong) => {
      const standIns = new Map<string, string>();
      const path = spell(leaves, ({ type, name }) => {
        if (name === 'version' && route.hasVersionParam) return pathSpelling(version ?? '1.0');
        const word = isLong ? `9~${standIns.size}~Z` : `~${standIns.size}~`;
        const standIn = isLong && type === 'wildcard' ? Array(9).fill(word).join('/') : word;
        standIns.set(standIn, name);
        return standIn;
      });
      return { path, standIns };
    }),
  );
}

function readSample(other: MountedRoute, sample: Sample): Record<string, string | string[]> | undefined {
  try {
    return other.wholePath.match(sample.path);
  } catch {
    return undefined; // A fixed segment has a malformed escape.
  }
}

/** A stand-in is any value, so it passes a constraint only if its own parameter has the same one. */
function takesSample(
  other: MountedRoute,
  route: MountedRoute,
  sample: Sample,
  admits: (params: Record<string, unknown>) => boolean,
): boolean {
  if (other.signature === route.signature) return admits(readSample(route, sample) ?? {});
  const params = readSample(other, sample);
  if (!params || !admits(params)) return false;
  return [...other.constraints].every(([name, constraint]) => {
    const value = params[name];
    if (value === undefined) return true;
    const text = Array.isArray(value) ? value.join('/') : value;
    if (!/~\d+~/.test(text)) return constraint.convert(value) !== undefined;
    return route.constraints.get(sample.standIns.get(text) ?? '')?.key === constraint.key;
  });
}
