// ajv, with the keywords replaced whose own code is wrong for a request, or too slow for a hostile one.
import type { Options, ValidateFunction } from 'ajv';
import type Ajv from 'ajv/dist/core';
import { type Failure, MAX_AJV_ERRORS } from '../limits';
import type { JsonSchema } from '../schema';
import { declareEvaluatedFirst } from './evaluated';
import { failuresOfErrors } from './failures';
import { addFormats } from './formats';
import { checkLengthFirst } from './lengths';
import { boundLoops } from './loops';
import { allowNull } from './nullable';
import { checkNumbersExactly } from './numbers';
import { forgetResults, rememberRecursiveRefs } from './recursion';
import { type Dialect, rewriteForAjv } from './rewrite';
import { narrowUnions } from './unions';
import { compareItemsOnce, forgetItems } from './unique-items';

/** Gives the reasons why a value does not fit, or `undefined` if it does. It adds the schema's defaults to the value. */
export type Validator = (value: unknown) => AjvFailures | undefined;

export interface AjvFailures {
  /** They can be read once. */
  failures: Iterable<Failure>;
  /** Whether there were so many that the search may have stopped. */
  isCut: boolean;
}

const AJV_CLASSES: Record<Dialect, () => { default: new (options: Options) => Ajv }> = {
  'draft-07': () => require('ajv') as typeof import('ajv'),
  '2019-09': () => require('ajv/dist/2019') as typeof import('ajv/dist/2019'),
  '2020-12': () => require('ajv/dist/2020') as typeof import('ajv/dist/2020'),
};

const instances = new Map<string, Ajv>();

/** Throws what ajv throws for a schema that is wrong. */
export function compileWithAjv(written: JsonSchema, allErrors: boolean): Validator {
  const { schema, dialect, hasUnevaluated } = rewriteForAjv(written);
  const key = [dialect, allErrors, hasUnevaluated].join();
  let ajv = instances.get(key);
  if (!ajv) instances.set(key, (ajv = createAjv(dialect, allErrors, hasUnevaluated)));
  try {
    return validatorOf(ajv.compile(schema));
  } finally {
    ajv.removeSchema(); // Two routes may use one `$id`.
  }
}

function createAjv(dialect: Dialect, allErrors: boolean, hasUnevaluated: boolean): Ajv {
  const { default: AjvClass } = AJV_CLASSES[dialect]();
  const ajv = new AjvClass({
    allErrors,
    useDefaults: true,
    ownProperties: true,
    strict: false,
    strictNumbers: true,
    logger: false,
  });
  // Noting what each keyword has evaluated costs time, and makes `anyOf` try every form.
  ajv.opts.unevaluated &&= hasUnevaluated;
  addFormats(ajv);
  allowNull(ajv);
  checkLengthFirst(ajv);
  checkNumbersExactly(ajv);
  compareItemsOnce(ajv);
  boundLoops(ajv);
  narrowUnions(ajv);
  rememberRecursiveRefs(ajv);
  if (ajv.opts.unevaluated) declareEvaluatedFirst(ajv);
  return ajv;
}

/** Clears the caches of `$ref` and `uniqueItems` after each check, since the value may change afterwards. */
function validatorOf(validate: ValidateFunction): Validator {
  return (value) => {
    try {
      if (validate(value)) return undefined;
      const errors = validate.errors!;
      return { failures: failuresOfErrors(errors), isCut: errors.length > MAX_AJV_ERRORS };
    } finally {
      validate.errors = null;
      forgetResults();
      forgetItems();
    }
  };
}
