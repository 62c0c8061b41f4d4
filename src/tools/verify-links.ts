// What `verify()` finds in a route's link maps.
import { type Finding, HypermediaError } from '../errors';
import { routeLinksOf, unusedInLinks } from '../links/maps/link-map';
import { RouteRule } from '../links/maps/route-link';
import { Viewpoint } from '../links/urls/name-resolver';
import type { Entry } from '../registry/mounted-route';
import { allFieldsOf } from '../schemas/fields';
import type { RouteLink } from '../types/link-builder';

interface Findings {
  problems: Finding[];
  advice: Finding[];
}

/** Resolves each of a route's maps in each of its versions. */
export function checkLinkMaps(entry: Entry): Findings {
  const { links, linksAt } = entry.declaration;
  const findings: Findings = { problems: [], advice: [] };
  for (const [path, map] of [...(links ? [['', links] as const] : []), ...linksAt]) {
    for (const version of entry.place.versions ?? [undefined]) {
      checkMap(entry, Viewpoint.of(entry.scope, version), path, map as Record<string, unknown>, findings);
    }
  }
  return findings;
}

function checkMap(
  entry: Entry,
  viewpoint: Viewpoint,
  path: string,
  map: Record<string, unknown>,
  found: Findings,
): void {
  const rulesOf = (relation: string, self?: RouteRule): RouteRule[] => {
    const locate = ({ code, message }: Finding): Finding => {
      return { code, message: `The link "${relation}"${path && ` at "${path}"`} of ${entry}: ${message}` };
    };
    found.advice.push(...unusedInLinks(map[relation]).map(locate));
    return routeLinksOf(map[relation]).flatMap((link) => {
      try {
        const rule = new RouteRule(viewpoint, link, self?.target);
        found.problems.push(...checkSources(entry, rule).map(locate));
        found.advice.push(...[...missingQuery(link, rule), ...lostVersion(entry, rule)].map(locate));
        return rule;
      } catch (error) {
        if (!(error instanceof HypermediaError)) throw error;
        found.problems.push(locate(error));
        return [];
      }
    });
  };
  const [self] = rulesOf('self');
  for (const relation of Object.keys(map)) rulesOf(relation, self);
}

function checkSources(entry: Entry, { sources }: RouteRule): Finding[] {
  return sources.flatMap(({ conflict, isInherited, slot }): Finding | [] => {
    if (!isInherited || hasParameter(entry, slot.name)) return conflict ?? [];
    const message = `this route's path has no "${slot.name}" to inherit. Name a field for it with "fields".`;
    return { code: 'INVALID_OPTION', message };
  });
}

/** Whether a route's whole path may have this parameter. */
export function hasParameter({ pattern }: Entry, name: string): boolean {
  return pattern.opaque || pattern.parameters.some((parameter) => parameter.name === name);
}

function missingQuery({ values, query }: RouteLink<object, string>, { target, queryFields }: RouteRule): Finding[] {
  const schema = target.entry.declaration.query;
  const inPath = (key: string): boolean => target.filler.slots.some(({ name }) => name === key);
  const fixed = [...Object.entries(values ?? {}).filter(([key]) => !inPath(key)), ...Object.entries(query ?? {})];
  const given = [...queryFields, ...fixed.filter(([, value]) => value !== undefined && value !== null)];
  const isGiven = (name: string): boolean =>
    given.some(([key]) => key === name || key.startsWith(`${name}[`) || name.startsWith(`${key}[`));
  return (schema ? allFieldsOf(schema) : [])
    .filter(({ name, required }) => required && !isGiven(name))
    .map(({ name }) => {
      const cure = 'Give it with "query" or "fields", or build a template in a function.';
      return { code: 'QUERY_MISSING', message: `"${target.name}" requires "${name}" in its query. ${cure}` };
    });
}

/** A client that named the version in the path has no header to send again, and would get the default. */
function lostVersion({ place }: Entry, { target: { carried, catalog, name } }: RouteRule): Finding[] {
  const isSafe = carried === undefined || carried === catalog.defaultVersion || catalog.policy.query !== undefined;
  if (isSafe || !place.hasVersionInPath) return [];
  const cause = `the link to "${name}" cannot carry version ${carried}, and is left out unless a header names it.`;
  const cure = "Put the version in that route's path, or add 'query' to versioning.sources.";
  return [{ code: 'UNKNOWN_VERSION', message: `${cause} ${cure}` }];
}
