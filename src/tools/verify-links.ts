// What `verify()` finds in a route's link maps.
import { ADVICE, findingAt } from '../errors/advice';
import { type Finding, HypermediaError } from '../errors/error';
import { routeLinksOf, unusedInLinks } from '../links/maps/link-map';
import { ResolvedRouteLink } from '../links/maps/route-link';
import { NameResolver } from '../links/urls/name-resolver';
import type { Mounted } from '../registry/mounted';
import type { MountedRoute } from '../registry/mounted-route';
import type { RouteTable } from '../registry/route-table';
import { allFieldsOf } from '../schemas/fields';
import type { RouteLink } from '../types/link-builder';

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
        found.advice.push(...[...missingQuery(link, resolvedLink), ...lostVersion(route, resolvedLink)].map(locate));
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

function checkSources(route: MountedRoute, { sources }: ResolvedRouteLink): Finding[] {
  return sources.flatMap((source): Finding | [] => {
    const { belongsToSelf, isInherited, parameter } = source;
    if (belongsToSelf) return source.conflictWithSelf(route);
    if (!isInherited || hasParameter(route, parameter.name)) return [];
    const message = `this route's path has no "${parameter.name}" to inherit. Name a field for it with "fields".`;
    return { code: 'INVALID_OPTION', message };
  });
}

/** Whether a whole path may have this parameter. */
export function hasParameter({ wholePath }: Mounted, name: string): boolean {
  return wholePath.opaque || wholePath.parameters.some((parameter) => parameter.name === name);
}

function missingQuery(
  { values, query }: RouteLink<object, string>,
  { target, queryFields }: ResolvedRouteLink,
): Finding[] {
  const schema = target.route.declared.query;
  const inPath = (key: string): boolean => target.pathBuilder.parameters.some(({ name }) => name === key);
  const fixed = [...Object.entries(values ?? {}).filter(([key]) => !inPath(key)), ...Object.entries(query ?? {})];
  const given = [...queryFields, ...fixed.filter(([, value]) => value !== undefined && value !== null)];
  const isGiven = (name: string): boolean =>
    given.some(([key]) => key === name || key.startsWith(`${name}[`) || name.startsWith(`${key}[`));
  return (schema ? allFieldsOf(schema) : [])
    .filter(({ name, required }) => required && !isGiven(name))
    .map(({ name }) => ADVICE.queryMissing(target.name, name));
}

/** A client that named the version in the path has no header to send again, and would get the default. */
function lostVersion(route: MountedRoute, { target: { carried, table, name } }: ResolvedRouteLink): Finding[] {
  const isSafe = carried === undefined || carried === table.defaultVersion || table.versioning.query !== undefined;
  if (isSafe || !route.hasVersionInPath) return [];
  return [ADVICE.versionNotCarried(name, carried)];
}
