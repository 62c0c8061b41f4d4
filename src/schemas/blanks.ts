// A browser sends each field of a form, also those left blank. One that the schema would refuse counts as not sent.
import { isPlainObject } from '../checks';
import { andThen, type MaybePromise } from '../promises';
import { copyWithinLimits, type Failure } from './limits';
import type { PreparedSchema } from './prepare';
import { type Subschema, subschemaOf } from './subschema';
import type { Validation } from './validate';

/** How often a check is run again. A library may name only some failing fields each time. */
const MAX_RETRIES = 3;

type IsRefused = (path: readonly string[], schema: Subschema) => boolean;

/** Checks a query or a form, without the empty values that the schema would refuse. */
export function checkWithoutBlanks(schema: PreparedSchema, sent: unknown): MaybePromise<Validation> {
  if (!mayHaveBlank(sent)) return schema.check(sent, true);
  const { value: copy, isTooDeep } = copyWithinLimits(sent);
  if (isTooDeep) return { kind: 'too-deep' };
  const top = subschemaOf(schema.json);
  const without = (value: unknown, isRefused: IsRefused): unknown => dropBlanks(value, top, [], isRefused) ?? {};

  // A library's description may leave out that text can be empty, as Joi's does for `min(3).allow('')`.
  const isRuledOut: IsRefused = (_path, { refusesBlank, types, isPreprocessed }) =>
    refusesBlank && !(schema.standard && (types.has('string') || isPreprocessed));

  const attempt = (value: unknown, retries: number): MaybePromise<Validation> =>
    andThen(schema.check(value, true), (validation) => {
      if (validation.kind !== 'invalid' || retries === 0) return validation;
      const { isAt, isWithin } = locate(validation.failures);
      const next = without(value, (path, inner) => isRuledOut(path, inner) || isAt(path));
      if (next !== value) return attempt(next, retries - 1);
      // A union, or a rule about several fields, fails as a whole. Its blanks are to blame only if it passes without.
      const last = without(value, isWithin);
      if (last === value) return validation;
      return andThen(schema.check(last, true), (second) => (second.kind === 'valid' ? second : validation));
    });

  // A library that coerces would make 0 of a blank number, so its description is asked first.
  return attempt(schema.standard ? without(copy, isRuledOut) : copy, MAX_RETRIES);
}

/** Looks no deeper than the top, as the depth is not yet known to be within the limit. */
function mayHaveBlank(sent: unknown): boolean {
  if (typeof sent !== 'object' || sent === null) return false;
  return Object.values(sent).some((value) => value === '' || typeof value === 'object');
}

function locate(failures: readonly Failure[]): Record<'isAt' | 'isWithin', (path: readonly string[]) => boolean> {
  const paths = new Set(failures.map(({ path }) => JSON.stringify(path)));
  const has = (path: readonly string[]): boolean => paths.has(JSON.stringify(path));
  return {
    // A key that is sent once may have been checked as a list of one.
    isAt: (path) => has(path) || has([...path, '0']),
    isWithin: (path) => failures.some((failure) => failure.path.every((step, index) => step === path[index])),
  };
}

/** The value without its refused blanks: itself if it has none, and `undefined` if nothing else is left. */
function dropBlanks(value: unknown, schema: Subschema, path: string[], isRefused: IsRefused): unknown {
  if (value === '') return isRefused(path, schema) ? undefined : value;
  const isList = Array.isArray(value);
  if (!isList && !isPlainObject(value)) return value;
  let isChanged = false;
  const kept: [string, unknown][] = [];
  for (const [key, item] of Object.entries(value)) {
    const inner = isList ? (schema.takesArray ? schema.atIndex(Number(key)) : schema) : schema.atKey(key);
    path.push(key);
    const left = dropBlanks(item, inner, path, isRefused);
    path.pop();
    isChanged ||= !Object.is(left, item);
    if (left !== undefined) kept.push([key, left]);
  }
  if (!isChanged) return value;
  if (kept.length === 0) return undefined;
  // The later items of a tuple would move into the place of one that is dropped.
  if (isList && schema.isTuple && kept.some(([key], index) => key !== String(index))) return value;
  return isList ? kept.map(([, item]) => item) : Object.fromEntries(kept);
}
