// Where two forms of a union, or two parts of an `allOf`, lead to the same recursive `$ref`, ajv checks what lies
// beneath it twice, and so the work doubles with each level. Here an object is checked once for each such `$ref`.
import type { ErrorObject, ValidateFunction } from 'ajv';
import { resolveRef, SchemaEnv } from 'ajv/dist/compile';
import type Ajv from 'ajv/dist/core';
import type { DataValidationCxt, Evaluated } from 'ajv/dist/types';
import { callRef } from 'ajv/dist/vocabularies/core/ref';
import { MAX_AJV_ERRORS } from '../limits';
import { replaceKeyword } from './keywords';
import { isRecursiveRef } from './refs';

/** What ajv's code reads from a function after calling it for a `$ref`. */
interface RefResult {
  errors?: ErrorObject[];
  evaluated?: Pick<Evaluated, 'props' | 'items'>;
}

type RefCheck = RefResult & ((value: unknown, context: DataValidationCxt) => boolean);

const PASSED: RefResult = {};
const checks = new WeakMap<SchemaEnv, RefCheck>();
const resultsInUse: Map<object, RefResult>[] = [];

/** Makes a recursive schema take time in step with the value, however its forms are told apart. */
export function rememberRecursiveRefs(ajv: Ajv): void {
  replaceKeyword(ajv, '$ref', (cxt, writeOriginal) => {
    if (!isRecursiveRef(cxt.parentSchema)) return writeOriginal();
    const { self, schemaEnv, baseId, opts } = cxt.it;
    const ref = cxt.schema as string;
    const target = ref === '#' ? schemaEnv.root : resolveRef.call(self, schemaEnv.root, baseId, ref);
    if (!(target instanceof SchemaEnv) || target.$async) return writeOriginal();
    if (!checks.has(target)) checks.set(target, checkOncePerObject(target, opts.allErrors ? MAX_AJV_ERRORS + 1 : 1));
    callRef(cxt, cxt.gen.scopeValue('validate', { ref: checks.get(target) }));
  });
}

/** Clears the results that were remembered. Call it after each check. */
export function forgetResults(): void {
  while (resultsInUse.length > 0) resultsInUse.pop()!.clear();
}

function checkOncePerObject(target: SchemaEnv, maxErrors: number): RefCheck {
  const results = new Map<object, RefResult>();
  const check: RefCheck = (value, context) => {
    const isNested = typeof value === 'object' && value !== null;
    let result = isNested ? results.get(value) : undefined;
    if (!result) {
      result = run(target.validate as ValidateFunction, value, context, maxErrors);
      if (isNested && results.size === 0) resultsInUse.push(results);
      if (isNested) results.set(value, result);
    }
    // The caller adds to both, so it gets copies.
    check.errors = result.errors?.slice();
    check.evaluated = result.evaluated && copyOf(result.evaluated);
    return !result.errors;
  };
  return check;
}

function run(validate: ValidateFunction, value: unknown, context: DataValidationCxt, maxErrors: number): RefResult {
  if (validate(value, context)) return validate.evaluated ? { evaluated: copyOf(validate.evaluated) } : PASSED;
  const errors = validate.errors!;
  // Remembered errors come back by each way that leads to them. A list that was cut stays long, to show that it was.
  return { errors: errors.length >= maxErrors ? errors.slice(0, maxErrors) : [...new Set(errors)] };
}

function copyOf({ props, items }: NonNullable<RefResult['evaluated']>): RefResult['evaluated'] {
  return { props: typeof props === 'object' ? { ...props } : props, items };
}
