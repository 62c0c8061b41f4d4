// ajv, with the keywords replaced whose own code is wrong for a request, or too slow for a hostile one.
import type { Options, ValidateFunction } from 'ajv';
import type Ajv from 'ajv/dist/core';
import { type Failure, MAX_AJV_ERRORS } from '../limits';
import type { JsonSchema } from '../schema';
import { dropMisfitDefaults, type MisfitDefault } from './defaults';
import { countEvaluatedExactly, declareEvaluatedFirst } from './evaluated';
import { failuresOfErrors } from './failures';
import { addFormats } from './formats';
import { checkLengthFirst } from './lengths';
import { boundLoops } from './loops';
import { allowNull } from './nullable';
import { checkNumbersExactly } from './numbers';
import { forgetResults, rememberRecursiveRefs } from './recursion';
import { runRefinements } from './refinements';
import { type Dialect, type Needs, rewriteForAjv } from './rewrite';
import { narrowUnions } from './unions';
import { compareItemsOnce, forgetItems } from './unique-items';

export interface Validator {
  /** Gives the reasons why a value does not fit, or `undefined` if it does. It adds the schema's defaults to the value. */
  (value: unknown): AjvFailures | undefined;
  /** The defaults that it leaves out. */
  readonly misfitDefaults: readonly MisfitDefault[];
}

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
  const { schema, needs } = rewriteForAjv(written);
  const key = JSON.stringify([needs, allErrors]);
  let ajv = instances.get(key);
  if (!ajv) instances.set(key, (ajv = createAjv(needs, allErrors)));
  try {
    const misfitDefaults = dropMisfitDefaults(ajv, schema);
    return Object.assign(checkOf(ajv.compile(schema)), { misfitDefaults });
  } finally {
    ajv.removeSchema(); // Two routes may use one `$id`.
    forgetValues();
  }
}

function createAjv({ dialect, hasUnevaluated, notesContains }: Needs, allErrors: boolean): Ajv {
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
  ajv.removeKeyword('id'); // It is there only to throw, and no draft since 4 knows it.
  if (ajv.opts.unevaluated) countEvaluatedExactly(ajv, notesContains);
  addFormats(ajv);
  allowNull(ajv);
  checkLengthFirst(ajv);
  checkNumbersExactly(ajv);
  compareItemsOnce(ajv);
  boundLoops(ajv);
  narrowUnions(ajv);
  rememberRecursiveRefs(ajv);
  runRefinements(ajv);
  if (ajv.opts.unevaluated) declareEvaluatedFirst(ajv);
  return ajv;
}

function checkOf(validate: ValidateFunction): (value: unknown) => AjvFailures | undefined {
  return (value) => {
    try {
      if (validate(value)) return undefined;
      const errors = validate.errors!;
      return { failures: failuresOfErrors(errors), isCut: errors.length > MAX_AJV_ERRORS };
    } finally {
      validate.errors = null;
      forgetValues();
    }
  };
}

/** Clears the caches of `$ref` and `uniqueItems` after each check, since the value may change afterwards. */
function forgetValues(): void {
  forgetResults();
  forgetItems();
}
