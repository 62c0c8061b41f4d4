// JSON Schema ignores keywords that it does not know, so `{ name: z.string() }` is a schema that any value passes.
import { isPlainObject } from '../checks';
import { listOf } from '../lists';
import { isStandardSchema } from './standard';

type Test = (value: unknown) => boolean;

const isString: Test = (value) => typeof value === 'string';
const isBoolean: Test = (value) => typeof value === 'boolean';
const isJsonObject = (value: unknown): value is Record<string, unknown> =>
  isPlainObject(value) && !isStandardSchema(value);
const isJsonSchema: Test = (value) => isBoolean(value) || isJsonObject(value);
const isMapOfSchemas: Test = (value) =>
  isJsonObject(value) &&
  Object.values(value).every((one) => isJsonSchema(one) || isStandardSchema(one) || Array.isArray(one));

const KEYWORDS_BY_VALUE: [Test, string][] = [
  [(value) => listOf(value).every(isString), 'type required'],
  [isString, '$schema $id $ref $anchor $dynamicRef $comment title description format pattern contentMediaType'],
  [(value) => typeof value === 'number', 'minimum maximum exclusiveMinimum exclusiveMaximum multipleOf'],
  [(value) => typeof value === 'number', 'minLength maxLength minItems maxItems minProperties maxProperties'],
  [isBoolean, '$async nullable uniqueItems readOnly writeOnly deprecated'],
  [Array.isArray, 'enum examples allOf anyOf oneOf prefixItems'],
  [(value) => !isStandardSchema(value), 'const default example'],
  [(value) => isJsonSchema(value) || Array.isArray(value), 'items'],
  [isJsonSchema, 'not if then else contains propertyNames additionalItems unevaluatedItems contentSchema'],
  [isJsonSchema, 'additionalProperties unevaluatedProperties'],
  [isMapOfSchemas, 'properties patternProperties $defs definitions dependencies dependentSchemas dependentRequired'],
];

const KEYWORDS = new Map(KEYWORDS_BY_VALUE.flatMap(([test, names]) => names.split(' ').map((name) => [name, test])));

/** Whether an object maps names to schemas, with no schema of an object around them. */
export function isBareMap(object: Record<string, unknown>): boolean {
  const values = Object.values(object);
  return (
    !hasKeyword(object) && values.some(looksLikeSchema) && values.every((one) => isBoolean(one) || looksLikeSchema(one))
  );
}

/** Whether an object has any keyword of JSON Schema. */
export function hasKeyword(object: Record<string, unknown>): boolean {
  return Object.entries(object).some(([key, value]) => KEYWORDS.get(key)?.(value));
}

function looksLikeSchema(value: unknown): boolean {
  if (!isJsonObject(value)) return isStandardSchema(value);
  return Object.keys(value).length === 0 || hasKeyword(value) || isBareMap(value);
}
