import { type Finding, HypermediaError, listError, messageOf } from '../errors';
import { routeLinksOf } from '../links/link-map';
import { RouteRule } from '../links/route-rule';
import { Viewpoint } from '../links/target';
import type { Catalog } from '../registry/catalog';
import type { Entry } from '../registry/entry';
import { findShadow } from '../registry/shadows';
import { compile } from '../schemas/compile';
import { isDescription } from '../schemas/standard';
import type { Version } from '../versions/version';

/** Checks what only the whole table shows. Throws one `CHECK_FAILED` with every finding. */
export function verify(catalog: Catalog): void {
  const entries = catalog.entries.filter((entry) => !entry.isAlias);
  const findings = [
    ...checkVersions(catalog),
    ...entries.flatMap(checkConstraints),
    ...entries.flatMap(checkSchemas),
    ...entries.flatMap((entry) => (entry.place.versions ?? [undefined]).flatMap((one) => checkLinks(entry, one))),
    ...entries.flatMap((entry) => checkShadow(catalog, entry)),
  ];
  // A name that is wrong is wrong in each version.
  const problems = [...new Map(findings.map((finding) => [finding.message, finding])).values()];
  if (problems.length === 0) return;
  throw listError('CHECK_FAILED', `The api has ${problems.length} problem${problems.length > 1 ? 's' : ''}:`, problems);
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

function checkLinks(entry: Entry, version: Version | undefined): Finding[] {
  const { links, linksAt } = entry.declaration;
  const maps: [string, object][] = [...(links ? [['', links] as [string, object]] : []), ...linksAt];
  return maps.flatMap(([path, map]) => checkMap(entry, version, path, map as Record<string, unknown>));
}

function checkMap(entry: Entry, version: Version | undefined, path: string, map: Record<string, unknown>): Finding[] {
  const viewpoint = Viewpoint.of(entry.scope, version);
  const findings: Finding[] = [];
  const rulesOf = (relation: string, self?: RouteRule): RouteRule[] =>
    routeLinksOf(map[relation]).flatMap((link) => {
      const report = ({ code, message }: Finding): unknown =>
        findings.push({ code, message: `The link "${relation}"${path && ` at "${path}"`} of ${entry}: ${message}` });
      try {
        const rule = new RouteRule(viewpoint, link, self?.target);
        for (const { conflict, isInherited, slot } of rule.sources) {
          if (conflict) report(conflict);
          if (!isInherited || hasParameter(entry, slot.name)) continue;
          const message = `this route's path has no "${slot.name}" to inherit. Name a field for it with "fields".`;
          report({ code: 'INVALID_OPTION', message });
        }
        return rule;
      } catch (error) {
        if (!(error instanceof HypermediaError)) throw error;
        report(error);
        return [];
      }
    });
  const [self] = rulesOf('self');
  for (const relation of Object.keys(map)) rulesOf(relation, self);
  return findings;
}

function hasParameter({ pattern }: Entry, name: string): boolean {
  return pattern.opaque || pattern.parameters.some((parameter) => parameter.name === name);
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
