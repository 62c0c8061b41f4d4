import type { ErrorObject } from 'ajv';
import { compile } from './compile';
import { fromText } from './from-text';
import type { JsonSchema } from './schema';

/** How deep objects and arrays may nest. */
export const MAX_DEPTH = 64;
/** How many failing fields are listed. */
const MAX_ERRORS = 100;
/** Past this many values only the first error is looked for: ajv can take quadratic time to list them all. */
const MAX_VALUES_FOR_ALL_ERRORS = 5000;

/** A failing field. The detail never holds the value. */
export interface Failure {
  path: string[];
  detail: string;
}

export type Outcome =
  | { kind: 'valid'; value: unknown }
  | { kind: 'too-deep' }
  | { kind: 'invalid'; failures: Failure[]; isComplete: boolean };

/** Checks a copy of the input, and gives that copy with its defaults and conversions. */
export function validate(schema: JsonSchema, input: unknown, isText: boolean): Outcome {
  const tally = { values: 0, isTooDeep: false };
  const sent = copy(input, 0, tally);
  if (tally.isTooDeep) return { kind: 'too-deep' };
  const allErrors = tally.values <= MAX_VALUES_FOR_ALL_ERRORS;
  const validator = compile(schema, allErrors);
  let errors: ErrorObject[] | undefined;
  // Where a union takes both, "5" may be refused as a number and yet pass as text.
  for (const keepsText of isText ? [false, true] : [false]) {
    const value = isText ? fromText(sent, schema, keepsText) : sent;
    if (validator(value)) return { kind: 'valid', value };
    errors ??= validator.errors!.filter(({ keyword }) => keyword !== 'if');
    validator.errors = null;
  }
  const failures = byField(errors!.map(failureOf));
  return {
    kind: 'invalid',
    failures: failures.slice(0, MAX_ERRORS),
    isComplete: allErrors && failures.length <= MAX_ERRORS,
  };
}

/** A deep copy without `__proto__` keys, which a later `Object.assign` would turn into a prototype. */
function copy(value: unknown, depth: number, tally: { values: number; isTooDeep: boolean }): unknown {
  tally.values++;
  if (typeof value !== 'object' || value === null) return value;
  if (depth >= MAX_DEPTH) tally.isTooDeep = true;
  if (tally.isTooDeep) return undefined;
  if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1, tally));
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  const result: Record<string, unknown> = {};
  for (const [key, item] of Object.entries(value)) {
    if (key !== '__proto__') result[key] = copy(item, depth + 1, tally);
  }
  return result;
}

function failureOf({ instancePath, keyword, params, message = 'is not valid', propertyName }: ErrorObject): Failure {
  const path = instancePath.split('/').slice(1);
  const steps = path.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const at = (key: unknown, detail: string): Failure => ({ path: [...steps, String(key)], detail });
  if (params.missingProperty !== undefined) return at(params.missingProperty, 'is required');
  const unwanted: unknown =
    params.additionalProperty ?? params.unevaluatedProperty ?? params.propertyName ?? propertyName;
  if (unwanted !== undefined) return at(unwanted, 'is not allowed');
  if (keyword !== 'enum' && keyword !== 'const') return { path: steps, detail: message };
  const allowed = (keyword === 'enum' ? params.allowedValues : [params.allowedValue]) as unknown[];
  const shown = allowed.slice(0, 20).map((value) => JSON.stringify(value));
  if (allowed.length > shown.length) shown.push('…');
  return { path: steps, detail: `must be ${shown.length > 1 ? 'one of ' : ''}${shown.join(', ')}` };
}

function byField(failures: readonly Failure[]): Failure[] {
  const fields = new Map<string, { path: string[]; details: Set<string> }>();
  for (const { path, detail } of failures) {
    const key = JSON.stringify(path);
    if (!fields.has(key)) fields.set(key, { path, details: new Set() });
    fields.get(key)!.details.add(detail);
    if (fields.size > MAX_ERRORS) break;
  }
  return [...fields.values()].map(({ path, details }) => {
    const isUnion = details.delete('must match a schema in anyOf');
    return { path, detail: [...details].join(isUnion ? ', or ' : '; ') || 'must fit one of its forms' };
  });
}
