import { compile } from './compile';
import { fromText } from './from-text';
import { boundFailures, copyWithinLimits, type Failure, MAX_VALUES_FOR_ALL_ERRORS } from './limits';
import type { JsonSchema } from './schema';

/** What a check found. */
export type Validation =
  | { kind: 'valid'; value: unknown }
  | { kind: 'too-deep' }
  | { kind: 'invalid'; failures: Failure[]; isComplete: boolean };

/** Checks a copy of the input, and gives that copy with its defaults and conversions. */
export function validate(schema: JsonSchema, input: unknown, isText: boolean): Validation {
  const { value: sent, values, isTooDeep } = copyWithinLimits(input);
  if (isTooDeep) return { kind: 'too-deep' };
  // The verdict comes from a check that stops at its first error, so a valid input never pays for a list.
  const decide = compile(schema, false);
  let firstFailures: Iterable<Failure> | undefined;
  // Where a union takes both, "5" may be refused as a number and yet pass as text.
  for (const keepsText of isText ? [false, true] : [false]) {
    const value = isText ? fromText(sent, schema, keepsText) : sent;
    const reasons = decide(value);
    if (!reasons) return { kind: 'valid', value };
    firstFailures ??= reasons.failures;
  }

  // It is a new copy, as the first now holds defaults.
  const copy = (): unknown => (isText ? fromText(sent, schema, false) : copyWithinLimits(input).value);
  const all = values <= MAX_VALUES_FOR_ALL_ERRORS ? compile(schema, true)(copy()) : undefined;
  const { failures, isComplete } = boundFailures(all?.failures ?? firstFailures!);
  return { kind: 'invalid', failures, isComplete: isComplete && all?.isCut === false };
}
