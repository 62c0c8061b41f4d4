// Advice on a route's schemas: they are legal, but don't check what they were written for.
import { isObject, suggest } from '../checks';
import type { Finding } from '../errors/error';
import { SCHEMA_ADVICE } from '../errors/schema-advice';
import type { MountedRoute } from '../registry/mounted-route';
import { compile } from '../schemas/compile';
import { allFieldsOf, queryFieldsOf } from '../schemas/fields';
import { hidesStandard } from '../schemas/hidden-standard';
import { jsonCopy, walkSchema } from '../schemas/schema';
import { isStandardSchema } from '../schemas/standard';

export function adviceOnSchemas(route: MountedRoute): Finding[] {
  return [...onSchemas(route), ...onPatch(route)];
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
      yield SCHEMA_ADVICE.schemaMixed(option);
      continue;
    }
    for (const [word, cure] of misspelledIn(schema)) yield SCHEMA_ADVICE.keywordMisspelled(word, option, cure);
    if (holdsHiddenCheck(schema)) yield SCHEMA_ADVICE.checkHidden(option);
    // Only a query and a body are given defaults.
    if (option === 'query' || option === 'body') yield* onDefaults(schema, option);
  }
}

function onDefaults(schema: object, option: string): Finding[] {
  try {
    const { misfitDefaults } = compile(jsonCopy(schema), false);
    return misfitDefaults.map(({ name, value }) => SCHEMA_ADVICE.defaultMisfit(name, value, option));
  } catch {
    return []; // That it does not compile is reported as a problem.
  }
}

/** The `~standard` of the whole schema is run, but not that of a part. */
function holdsHiddenCheck(root: object): boolean {
  let isFound = false;
  walkSchema(root, (part) => (isFound ||= part !== root && hidesStandard(part)));
  return isFound && !hidesStandard(root);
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
    if ('default' in schema) yield SCHEMA_ADVICE.patchDefault(name);
  }
}
