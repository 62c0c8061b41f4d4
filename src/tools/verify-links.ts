// What `verify()` finds in a route's link maps.
import { findingAt } from '../errors/advice';
import { type Finding, HypermediaError } from '../errors/error';
import { routeLinksOf, unusedInLinks } from '../links/maps/link-map';
import { ResolvedRouteLink } from '../links/maps/route-link';
import { NameResolver } from '../links/urls/name-resolver';
import type { Mounted } from '../registry/mounted';
import type { MountedRoute } from '../registry/mounted-route';
import type { RouteTable } from '../registry/route-table';
import { adviceOnEntry } from './verify-entry';

interface Findings {
  problems: Finding[];
  advice: Finding[];
}

/** Resolves each of a route's maps in each of its versions. */
export function checkLinkMaps(table: RouteTable, route: MountedRoute): Findings {
  const { links, linksAt } = route.declared;
  const findings: Findings = { problems: [], advice: [] };
  for (const [path, map] of [...(links ? [['', links] as const] : []), ...linksAt]) {
    for (const version of route.versions ?? [undefined]) {
      checkMap(route, NameResolver.of(table, route.router, version), path, map as Record<string, unknown>, findings);
    }
  }
  return findings;
}

function checkMap(
  route: MountedRoute,
  resolver: NameResolver,
  path: string,
  map: Record<string, unknown>,
  found: Findings,
): void {
  const resolveRelation = (relation: string, self?: ResolvedRouteLink): ResolvedRouteLink[] => {
    const locate = (finding: Finding): Finding =>
      findingAt(`The link "${relation}"${path && ` at "${path}"`} of ${route}`, finding);
    found.advice.push(...unusedInLinks(map[relation]).map(locate));
    return routeLinksOf(map[relation]).flatMap((link) => {
      try {
        const resolvedLink = new ResolvedRouteLink(resolver, link, self);
        found.problems.push(...checkSources(route, resolvedLink).map(locate));
        found.advice.push(...adviceOnEntry(route, resolver, resolvedLink).map(locate));
        return resolvedLink;
      } catch (error) {
        if (!(error instanceof HypermediaError)) throw error;
        found.problems.push(locate(error));
        return [];
      }
    });
  };
  const [self] = resolveRelation('self');
  for (const relation of Object.keys(map)) resolveRelation(relation, self);
}

function checkSources(route: MountedRoute, { sources, rowSources }: ResolvedRouteLink): Finding[] {
  return sources.flatMap((source): Finding | [] => {
    const { belongsToSelf, isInherited, parameter } = source;
    if (belongsToSelf && rowSources.includes(source)) return source.conflictWithSelf(route);
    if (!isInherited || hasParameter(route, parameter.name)) return [];
    const message = `this route's path has no "${parameter.name}" to inherit. Name a field for it with "fields".`;
    return { code: 'INVALID_OPTION', message };
  });
}

/** Whether a whole path may have this parameter. */
export function hasParameter({ wholePath }: Mounted, name: string): boolean {
  return wholePath.opaque || wholePath.parameters.some((parameter) => parameter.name === name);
}
