import type { ErrorObject } from 'ajv';
import { compile } from './compile';
import { fromText } from './from-text';
import { boundFailures, copyWithinLimits, type Failure, FITS_NO_FORM, MAX_DEPTH } from './limits';
import type { JsonSchema } from './schema';

export { type Failure, MAX_DEPTH };

/** Past this many values only the first error is looked for: ajv can take quadratic time to list them all. */
const MAX_VALUES_FOR_ALL_ERRORS = 5000;

export type Outcome = Validation;

/** What a check found. */
export type Validation =
  | { kind: 'valid'; value: unknown }
  | { kind: 'too-deep' }
  | { kind: 'invalid'; failures: Failure[]; isComplete: boolean };

/** Checks a copy of the input, and gives that copy with its defaults and conversions. */
export function validate(schema: JsonSchema, input: unknown, isText: boolean): Validation {
  const { value: sent, values, isTooDeep } = copyWithinLimits(input);
  if (isTooDeep) return { kind: 'too-deep' };
  const allErrors = values <= MAX_VALUES_FOR_ALL_ERRORS;
  const validator = compile(schema, allErrors);
  let errors: ErrorObject[] | undefined;
  // Where a union takes both, "5" may be refused as a number and yet pass as text.
  for (const keepsText of isText ? [false, true] : [false]) {
    const value = isText ? fromText(sent, schema, keepsText) : sent;
    if (validator(value)) return { kind: 'valid', value };
    errors ??= validator.errors!.filter(({ keyword }) => keyword !== 'if');
    validator.errors = null;
  }
  const { failures, isComplete } = boundFailures(errors!.map(failureOf));
  return { kind: 'invalid', failures, isComplete: allErrors && isComplete };
}

/** Whether a value passes as it is, with no text converted and no errors listed. The value is not changed. */
export function fits(schema: JsonSchema, value: unknown): boolean {
  const { value: copy, isTooDeep } = copyWithinLimits(value);
  return !isTooDeep && compile(schema, false)(copy);
}

function failureOf({ instancePath, keyword, params, message = 'is not valid', propertyName }: ErrorObject): Failure {
  const path = instancePath.split('/').slice(1);
  const steps = path.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const at = (key: unknown, detail: string): Failure => ({ path: [...steps, String(key)], detail });
  if (params.missingProperty !== undefined) return at(params.missingProperty, 'is required');
  const unwanted: unknown =
    params.additionalProperty ?? params.unevaluatedProperty ?? params.propertyName ?? propertyName;
  if (unwanted !== undefined) return at(unwanted, 'is not allowed');
  if (keyword === 'anyOf') return { path: steps, detail: FITS_NO_FORM };
  if (keyword !== 'enum' && keyword !== 'const') return { path: steps, detail: message };
  const allowed = (keyword === 'enum' ? params.allowedValues : [params.allowedValue]) as unknown[];
  const shown = allowed.slice(0, 20).map((value) => JSON.stringify(value));
  if (allowed.length > shown.length) shown.push('…');
  return { path: steps, detail: `must be ${shown.length > 1 ? 'one of ' : ''}${shown.join(', ')}` };
}
