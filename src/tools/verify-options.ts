// Advice on a route's options: they are legal, but can't do what they were written for.
import { isObject, suggest } from '../checks';
import { ADVICE, findingAt } from '../errors/advice';
import type { Finding } from '../errors/error';
import { flatten } from '../lists';
import type { MountedRoute } from '../registry/mounted-route';
import type { RouteTable } from '../registry/route-table';
import { allFieldsOf, queryFieldsOf } from '../schemas/fields';
import { walkSchema } from '../schemas/schema';
import { isStandardSchema } from '../schemas/standard';
import { membersOf } from './openapi/members';
import { methodsOf } from './openapi/operations';

export function adviceOnRoute(table: RouteTable, route: MountedRoute): Finding[] {
  const advice = [
    ...onGuards(route),
    ...onSchemas(route),
    ...onPatch(route),
    ...onUnused(table, route),
    ...onOpenApi(route),
  ];
  return advice.map((finding) => findingAt(String(route), finding));
}

function* onGuards({ declared: { options } }: MountedRoute): Iterable<Finding> {
  for (const option of ['allow', 'before']) {
    if (!(option in options) || options[option] !== undefined) continue;
    yield ADVICE.guardUndefined(option);
  }
  if (flatten([options.before ?? []]).some((handler) => (handler as () => void).length === 4)) {
    yield ADVICE.errorHandlerInBefore();
  }
}

function* onSchemas({ declared: { options } }: MountedRoute): Iterable<Finding> {
  const ofParams = Object.entries(options.params ?? {}).map(([name, schema]) => [`params.${name}`, schema] as const);
  const ofResponses = Object.entries(options.response ?? {}).map(
    ([status, one]) => [`response.${status}`, one] as const,
  );
  const ofRequest = [['query', options.query] as const, ['body', options.body] as const, ...ofParams];
  for (const [option, schema] of [...ofRequest, ...ofResponses]) {
    if (!isObject(schema) || isStandardSchema(schema)) continue;
    if (holdsLibrarySchema(schema)) {
      yield ADVICE.schemaMixed(option);
      continue;
    }
    for (const [word, cure] of misspelledIn(schema)) yield ADVICE.keywordMisspelled(word, option, cure);
  }
}

function holdsLibrarySchema(value: unknown): boolean {
  return isStandardSchema(value) || (typeof value === 'object' && Object.values(value ?? {}).some(holdsLibrarySchema));
}

/** The keywords that refuse a value. One that only describes it does no harm by a typo. */
const CHECKING_KEYWORDS = `additionalItems additionalProperties allOf anyOf contains dependencies dependentRequired
  dependentSchemas enum exclusiveMaximum exclusiveMinimum format items maxContains maximum maxItems maxLength
  maxProperties minContains minimum minItems minLength minProperties multipleOf oneOf pattern patternProperties
  prefixItems properties propertyNames required type unevaluatedItems unevaluatedProperties uniqueItems`.split(/\s+/);

/** Keywords, and words of OpenAPI and of form libraries, that are spelled much like those. */
const OTHER_KEYWORDS = ['const', 'else', 'if', 'not', 'then', 'title', 'name', 'tags', 'propertyName', 'enumNames'];

/** Other libraries' words for them. */
const FOREIGN = new Map([
  ['min', '"minimum" or "minLength"'],
  ['max', '"maximum" or "maxLength"'],
  ['regex', '"pattern"'],
]);

/** Unknown keywords are annotations by the standard, so only one that is near a real one is taken for a mistake. */
function misspelledIn(root: object): Map<string, string> {
  const cures = new Map<string, string>();
  walkSchema(root, (schema) => {
    for (const word of Object.keys(schema)) {
      if (CHECKING_KEYWORDS.includes(word) || OTHER_KEYWORDS.includes(word) || /^(?:x-|\$)/.test(word)) continue;
      const near = CHECKING_KEYWORDS.filter((keyword) => keyword[0] === word[0]?.toLowerCase());
      const cure = FOREIGN.has(word) ? `Write ${FOREIGN.get(word)}.` : suggest(word, near);
      if (cure) cures.set(word, cure);
    }
  });
  return cures;
}

function* onPatch({ declared: { method, body } }: MountedRoute): Iterable<Finding> {
  if (method !== 'PATCH' || body === undefined) return;
  // The fields of a query are those of nested objects too.
  for (const { name, schema } of [...allFieldsOf(body), ...queryFieldsOf(body)]) {
    if ('default' in schema) yield ADVICE.patchDefault(name);
  }
}

function* onOpenApi(route: MountedRoute): Iterable<Finding> {
  const { openapi, responses, method } = route.declared;
  for (const status of [204, 304]) if (responses?.get(status)) yield ADVICE.schemaWithoutBody(status);
  if (responses && method === 'ALL' && route.isMiddleware) yield ADVICE.responseOnMiddleware();
  if (!openapi) return;
  if (membersOf(route) === false) yield ADVICE.openapiBeneathFalse();
  else if (methodsOf(route).length === 0 || route.wholePath.whyUnlinkable()) yield ADVICE.openapiWithoutOperation();
}

function* onUnused({ versioning, defaultVersion }: RouteTable, route: MountedRoute): Iterable<Finding> {
  const { method, order, maps, locationAt } = route.declared;
  if (method === 'ALL' && order !== 0) yield ADVICE.orderOnAll();
  if (maps !== undefined && method === 'ALL' && route.isMiddleware) yield ADVICE.linksOnMiddleware();
  if (route.declared.deprecation && method === 'ALL' && route.isMiddleware) yield ADVICE.deprecatedOnMiddleware();
  if (locationAt !== undefined && ['GET', 'HEAD'].includes(method)) yield ADVICE.locationAtOnRead();
  const { versions, hasVersionInPath } = route;
  const isPathOnly = [versioning.query, versioning.header, versioning.mediaType].every(
    (source) => source === undefined,
  );
  if (isPathOnly && versions && !hasVersionInPath && !versions.includes(defaultVersion!)) {
    yield ADVICE.versionUnreachable();
  }
}
