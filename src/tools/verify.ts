import { type Finding, HypermediaError, listError, messageOf } from '../errors';
import { findShadow } from '../registry/earlier-routes';
import type { Entry } from '../registry/mounted-route';
import type { Catalog } from '../registry/route-table';
import { compile } from '../schemas/compile';
import { isDescription } from '../schemas/standard';
import { checkLinkMaps, hasParameter } from './verify-links';
import { adviceOnRoute } from './verify-options';

/**
 * Checks what only the whole table shows, and throws one `CHECK_FAILED` with every problem. Advice is printed, or with
 * `strict` is among the problems. `adviceOnRouters` is the part that the table does not show.
 */
export function verify(catalog: Catalog, strict: boolean, adviceOnRouters: readonly Finding[]): void {
  const entries = catalog.entries.filter((entry) => !entry.isAlias);
  const ofMaps = entries.map(checkLinkMaps);
  const advice = distinct([
    ...adviceOnRouters,
    ...entries.flatMap((entry) => adviceOnRoute(catalog, entry)),
    ...ofMaps.flatMap((found) => found.advice),
  ]);
  const problems = distinct([
    ...checkVersions(catalog),
    ...entries.flatMap(checkConstraints),
    ...entries.flatMap(checkSchemas),
    ...ofMaps.flatMap((found) => found.problems),
    ...entries.flatMap((entry) => checkShadow(catalog, entry)),
    ...(strict ? advice : []),
  ]);
  if (!strict) for (const { code, message } of advice) process.emitWarning(new HypermediaError(code, message));
  if (problems.length === 0) return;
  throw listError('CHECK_FAILED', `The api has ${problems.length} problem${problems.length > 1 ? 's' : ''}:`, problems);
}

/** A name that is wrong is wrong in each version. */
function distinct(findings: readonly Finding[]): Finding[] {
  return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
}

function checkVersions({ defaultVersion, versions, unreachable }: Catalog): Finding[] {
  const findings = unreachable.map(({ method, paths, source }): Finding => {
    const cause = `${method} ${paths[0]!.text || '/'} (${source}) is mounted only at paths that spell another version.`;
    return { code: 'SHADOWED_ROUTE', message: `${cause} Mount its router at a path for its version too.` };
  });
  if (defaultVersion !== undefined && versions.length > 0 && !versions.includes(defaultVersion)) {
    const message = `versioning.default is ${defaultVersion}, which no route has. Use one of ${versions.join(', ')}.`;
    findings.push({ code: 'UNKNOWN_VERSION', message });
  }
  return findings;
}

function checkConstraints(entry: Entry): Finding[] {
  const { declaration } = entry;
  // It is enough that one of the route's mounts or paths has the parameter.
  const siblings = entry.scope.node.scopes.flatMap((scope) =>
    scope.table === entry.scope.table ? scope.entries.get(declaration)! : [],
  );
  const isAmong = (name: string): boolean => siblings.some((sibling) => hasParameter(sibling, name));
  return [...declaration.checks.keys()]
    .filter((name) => !isAmong(name))
    .map((name) => ({
      code: 'INVALID_OPTION',
      message: `${entry} has a constraint on "${name}", which its path lacks. Correct the name in "params".`,
    }));
}

function checkSchemas(entry: Entry): Finding[] {
  const { query, body, checks } = entry.declaration;
  const ofParams = [...checks].map(([name, check]) => [`params.${name}`, check.shown] as const);
  return [['query', query] as const, ['body', body] as const, ...ofParams].flatMap(([option, schema]) => {
    try {
      if (typeof schema === 'object' && !isDescription(schema)) compile(schema, true);
      return [];
    } catch (error) {
      const reason = messageOf((error as HypermediaError).cause);
      return { code: 'INVALID_OPTION', message: `The "${option}" schema of ${entry} does not compile: ${reason}.` };
    }
  });
}

function checkShadow(catalog: Catalog, entry: Entry): Finding[] {
  try {
    const shadow = entry.name === undefined ? undefined : findShadow(catalog, entry);
    const cure =
      'Declare it first, give it a lower "order", or constrain the other; middleware goes in use() or all().';
    return shadow ? [{ code: 'SHADOWED_ROUTE', message: `${entry} is hidden by ${shadow}. ${cure}` }] : [];
  } catch (error) {
    if (error instanceof HypermediaError) return []; // A constraint does not compile, which is reported already.
    throw error;
  }
}
