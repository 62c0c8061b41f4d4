// The Parameter Objects of one operation.
import type { Variable } from '../../paths/tokens';
import type { MountedRoute } from '../../registry/mounted-route';
import type { RouteTable } from '../../registry/route-table';
import { queryPropertiesOf } from '../../schemas/fields';
import type { Keywords } from '../../schemas/schema';
import { subschemaOf } from '../../schemas/subschema';
import { NO_LABEL, type Version } from '../../versions/version';
import type { Json } from './json';
import type { Operation } from './operations';
import { documentSchema } from './schemas';

export function parametersOf(
  table: RouteTable,
  version: Version | undefined,
  operation: Operation,
): Json[] | undefined {
  const { route } = operation;
  const parameters = [
    ...[...operation.parameters].map(([variable, name]) => pathParameter(route, variable, name)),
    ...(route.declared.query ? queryParameters(route.declared.query) : []),
  ];
  for (const { openapi } of route.declared.features) parameters.push(...(openapi?.parameters ?? []));
  parameters.push(...versionParameter(table, version, route, parameters));
  return parameters.length > 0 ? parameters : undefined;
}

function pathParameter(route: MountedRoute, { name, type, pattern }: Variable, documented: string): Json {
  const shown = route.declaredConstraints.get(name)?.shown;
  let schema: unknown = { type: 'string', pattern: pattern && `^(?:${pattern})$` };
  if (typeof shown === 'object') schema = documentSchema(shown);
  else if (shown === 'int') schema = { type: 'integer' };
  else if (shown === 'uuid') schema = { type: 'string', format: 'uuid' };
  // A schema's pattern has no flags, so one that ignores case can't be stated.
  else if (shown && /\/[gmuy]*$/.test(shown)) {
    schema = { type: 'string', pattern: `^(?:${shown.slice(1, shown.lastIndexOf('/'))})$` };
  }
  const description = type === 'wildcard' ? 'One or more path segments' : undefined;
  return { name: documented, in: 'path', required: true, description, schema };
}

function queryParameters(query: Keywords): Json[] {
  return queryPropertiesOf(query).map(({ name, required, declared }) => ({
    name,
    in: 'query',
    required,
    ...(subschemaOf(query).atKey(name).takesObject && { style: 'deepObject', explode: true }),
    schema: documentSchema(query, declared),
  }));
}

function versionParameter(
  table: RouteTable,
  version: Version | undefined,
  route: MountedRoute,
  others: readonly Json[],
): Json[] {
  const { versioning, defaultVersion } = table;
  const [name, where] = versioning.query === undefined ? [versioning.header, 'header'] : [versioning.query, 'query'];
  const isDeclared = others.some((other) => other.name === name && other.in === where);
  if (!route.versions || route.spellsVersion || version === NO_LABEL || name === undefined || isDeclared) return [];
  const schema = { type: 'string', enum: [version] };
  return [{ name, in: where, required: version !== defaultVersion, schema }];
}
