// Where a version range ends. Two routes are compared here only if they could not both serve one version.
import { compareVersions, type Version } from '../versions/version';
import type { Versioning } from '../versions/versioning';
import type { Mounted } from './mounted';
import type { MountedRoute } from './mounted-route';
import type { MountedRouter } from './mounted-router';

/** The version in which `other` takes over from a route's range, if it does. */
function endBy(route: MountedRoute, other: MountedRoute): Version | undefined {
  const [own, others] = [route.declaredVersions, other.declaredVersions];
  if (own?.start === undefined || others === undefined || route.declared.method === 'ALL') return undefined;
  // Beneath one fixed segment, such as /v3, routes follow each other as they would with none.
  const beginnings = ({ pinned, declaredVersions }: MountedRoute): readonly Version[] => {
    const { listed, start } = declaredVersions!;
    if (pinned === undefined || route.pinned === other.pinned) return start === undefined ? listed : listed.slice(0, 1);
    return declaredVersions!.has(pinned) ? [pinned] : [];
  };
  const [first] = beginnings(route);
  // Where the versions around them have cut both to one beginning, the one that was written to start later is later.
  const isLater = (version: Version): boolean =>
    (compareVersions(version, first!) || compareVersions(others.start ?? version, own.start!)) > 0;
  return first === undefined ? undefined : beginnings(other).find(isLater);
}

/** Whether two routes serve one version, though each may end the other's range. */
export function shareVersion(a: MountedRoute, b: MountedRoute): boolean {
  const ends = [endBy(a, b), endBy(b, a)];
  return [a, b]
    .flatMap(({ pinned, declaredVersions }) => pinned ?? declaredVersions?.listed ?? [])
    .some((version) => a.couldServe(version) && b.couldServe(version) && isBefore(version, ends));
}

/**
 * Gives each range the versions that it ends up with, and gives the api's versions, oldest first. `competitorsOf` gives
 * the routes that would clash with one if they shared a version.
 */
export function settleRanges(
  routers: readonly MountedRouter[],
  versioning: Versioning,
  competitorsOf: (route: MountedRoute) => readonly MountedRoute[],
): Version[] {
  const byDeclared = routers.flatMap((router) => [...router.routes.values()]);
  const all = [...routers, ...byDeclared.flat()];
  const versions = new Set(versioning.versions);
  for (const { declaredVersions } of routers) declaredVersions?.listed.forEach((version) => versions.add(version));
  const cutOff = new Set<Version>();
  for (const one of all) {
    const { pinned, declaredVersions: declared } = one;
    if (declared === undefined) continue;
    // A route's list says that the api has a version only as far as its path lets it be asked for.
    const named = pinned === undefined ? declared.listed : [pinned, ...(one.outer?.hasRange ? declared.listed : [])];
    for (const version of named) if (declared.has(version)) versions.add(version);
    if (declared.start !== undefined && !declared.has(declared.start)) cutOff.add(declared.start);
  }
  // A start that the versions around it cut off counts only if something else serves it, or it would be a dead default.
  for (const start of cutOff) if (all.some((one) => one.couldServe(start))) versions.add(start);

  const sorted = [...versions].sort(compareVersions);
  const settle = (one: Mounted, ends: readonly (Version | undefined)[]): void => {
    if (one.hasRange) one.versions = sorted.filter((version) => one.couldServe(version) && isBefore(version, ends));
  };
  for (const router of routers) settle(router, []);
  for (const routes of byDeclared) {
    // The paths of one route end together.
    const ends = routes.flatMap((route) =>
      route.hasRange ? competitorsOf(route).map((other) => endBy(route, other)) : [],
    );
    for (const route of routes) settle(route, ends);
  }
  return sorted;
}

function isBefore(version: Version, ends: readonly (Version | undefined)[]): boolean {
  return ends.every((end) => end === undefined || compareVersions(version, end) < 0);
}
