import type { Advice } from '../errors/advice';
import { type Finding, HypermediaError, listError, messageOf } from '../errors/error';
import { append } from '../lists';
import type { DeclaredRoute } from '../registry/declared';
import { findShadow } from '../registry/earlier-routes';
import type { MountedRoute } from '../registry/mounted-route';
import type { MountedRouter } from '../registry/mounted-router';
import type { RouteTable } from '../registry/route-table';
import { compile } from '../schemas/compile';
import { isDescription } from '../schemas/standard';
import { checkLinkMaps, hasParameter } from './verify-links';
import { adviceOnResponses } from './verify-responses';
import { adviceOnRoute } from './verify-options';

/**
 * Checks what only the whole table shows, and throws one `CHECK_FAILED` with every problem. Advice is printed, or with
 * `strict` is among the problems. `adviceOnRouters` is the part that the table does not show.
 */
export function verify(table: RouteTable, strict: boolean | 'all', adviceOnRouters: readonly Advice[]): void {
  const fails = ({ isLater }: Advice): boolean => (isLater ? strict === 'all' : strict !== false);
  const routes = table.routes.filter((route) => !route.isAlias);
  const ofMaps = routes.map((route) => checkLinkMaps(table, route));
  const advice = distinct([
    ...adviceOnRouters,
    ...routes.flatMap((route) => [...adviceOnRoute(table, route), ...adviceOnResponses(table, route)]),
    ...ofMaps.flatMap((found) => found.advice),
  ]);
  const problems = distinct([
    ...checkVersions(table),
    ...checkConstraints(table),
    ...checkRouterConstraints(table),
    ...routes.flatMap(checkSchemas),
    ...ofMaps.flatMap((found) => found.problems),
    ...routes.flatMap((route) => checkShadow(table, route)),
    ...advice.filter(fails),
  ]).map(({ code, message }) => ({ code, message }));
  for (const one of advice) if (!fails(one)) process.emitWarning(new HypermediaError(one.code, one.message));
  if (problems.length === 0) return;
  throw listError('CHECK_FAILED', `The api has ${problems.length} problem${problems.length > 1 ? 's' : ''}:`, problems);
}

/** A name that is wrong is wrong in each version. */
function distinct(findings: readonly Advice[]): Advice[] {
  return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
}

function checkVersions({ defaultVersion, versions, unreachable }: RouteTable): Finding[] {
  const findings = unreachable.map(({ method, paths, source }): Finding => {
    const cause = `${method} ${paths[0]!.text || '/'} (${source}) serves no version: its mounts are for others, or a later route ends its range.`;
    return {
      code: 'SHADOWED_ROUTE',
      message: `${cause} Mount its router at a path for its version too, or remove it.`,
    };
  });
  if (defaultVersion !== undefined && versions.length > 0 && !versions.includes(defaultVersion)) {
    const message = `versioning.default is ${defaultVersion}, which no route has. Use one of ${versions.join(', ')}.`;
    findings.push({ code: 'UNKNOWN_VERSION', message });
  }
  return findings;
}

function checkConstraints({ routes }: RouteTable): Finding[] {
  const byDeclared = new Map<DeclaredRoute, MountedRoute[]>();
  for (const route of routes) append(byDeclared, route.declared, route);
  // It is enough that one of the route's mounts or paths has the parameter.
  const isAmong = (declared: DeclaredRoute, name: string): boolean =>
    byDeclared.get(declared)!.some((sibling) => hasParameter(sibling, name));
  return routes.flatMap((route) =>
    [...route.declared.constraints.keys()]
      .filter((name) => !route.isAlias && !isAmong(route.declared, name))
      .map((name): Finding => {
        const cause = `${route} has a constraint on "${name}", which its path lacks.`;
        return { code: 'INVALID_OPTION', message: `${cause} Correct the name in "params".` };
      }),
  );
}

/** It is enough that one of a router's mounts has the parameter. */
function checkRouterConstraints({ root }: RouteTable): Finding[] {
  const beneath = (router: MountedRouter): MountedRouter[] => [
    router,
    ...[...router.children.values()].flatMap(beneath),
  ];
  const routers = beneath(root);
  // With `mergeParams`, the app's own mount may have it.
  if (root.declared.mergeParams) return [];
  return routers.flatMap(({ declared }) =>
    [...declared.constraints.keys()]
      .filter((name) => !routers.some((other) => other.declared === declared && hasParameter(other, name)))
      .map((name): Finding => {
        const cause = `${declared.source} has a constraint on "${name}", which its mounts lack.`;
        return { code: 'INVALID_OPTION', message: `${cause} Correct the name, or give it to the route that has it.` };
      }),
  );
}

function checkSchemas(route: MountedRoute): Finding[] {
  const { declaredConstraints: constraints, responses } = route;
  const { query, body } = route.declared;
  const ofParams = [...constraints].map(([name, constraint]) => [`params.${name}`, constraint.shown] as const);
  const ofResponses = [...(responses ?? [])].map(([status, schema]) => [`response.${status}`, schema?.json] as const);
  return [['query', query] as const, ['body', body] as const, ...ofParams, ...ofResponses].flatMap(
    ([option, schema]) => {
      try {
        if (typeof schema === 'object' && !isDescription(schema)) compile(schema, false);
        return [];
      } catch (error) {
        const reason = messageOf((error as HypermediaError).cause);
        return { code: 'INVALID_OPTION', message: `The "${option}" schema of ${route} does not compile: ${reason}.` };
      }
    },
  );
}

function checkShadow(table: RouteTable, route: MountedRoute): Finding[] {
  try {
    const shadow = route.name === undefined ? undefined : findShadow(table, route);
    const cure =
      'Declare it first, give it a lower "order", or constrain the other; middleware goes in use() or all().';
    return shadow ? [{ code: 'SHADOWED_ROUTE', message: `${route} is hidden by ${shadow}. ${cure}` }] : [];
  } catch (error) {
    if (error instanceof HypermediaError) return []; // A constraint does not compile, which is reported already.
    throw error;
  }
}
