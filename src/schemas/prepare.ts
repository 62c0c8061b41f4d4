// The one way in for a schema of either kind: a JSON Schema, which ajv checks, or a library's, which checks by itself.
import { isDeepStrictEqual } from 'util';
import { invalidOption, isPlainObject, type Rule } from '../checks';
import { andThen, type MaybePromise } from '../promises';
import type { Where } from '../where';
import { isBareMap } from './bare-map';
import { earlyRefusal } from './early-refusal';
import { fromText } from './from-text';
import { hiddenStandardOf } from './hidden-standard';
import { failuresOfIssues } from './library-failures';
import { boundFailures, copyWithinLimits, MAX_VALUES_FOR_ALL_ERRORS } from './limits';
import { jsonCopy, type Keywords } from './schema';
import { askLibrary, isStandardSchema, jsonSchemaOf, type LibraryResult, type StandardSchema } from './standard';
import { validate, type Validation } from './validate';

export const SCHEMA: Rule = [
  (value) => isStandardSchema(value) || (isPlainObject(value) && !Object.keys(value).includes('~standard')),
  'a JSON Schema, or a Standard Schema (version 1) such as those of Zod, Valibot, ArkType and Joi 18',
];

/** A schema, ready to use. */
export interface PreparedSchema {
  /** The schema as the user gave it. */
  readonly given: object;
  /** What checks a value, if a library does. */
  readonly standard: StandardSchema | undefined;
  /** The frozen JSON Schema of what goes in. A library's is `{}` where it can't describe itself. */
  readonly json: Keywords;
  /** The same for what comes out, after a library's defaults and transforms. */
  outputJson(): Keywords;
  /** Checks a copy of the input. It throws or rejects as the library does, and if a JSON Schema does not compile. */
  check(input: unknown, isText: boolean): MaybePromise<Validation>;
}

const prepared = new WeakMap<object, PreparedSchema>();

/** Prepares a schema that has passed `SCHEMA`, once. `where` and `option` are for the error. */
export function prepareSchema(given: object, where: Where, option: string): PreparedSchema {
  let schema = prepared.get(given);
  if (!schema) {
    const standard = isStandardSchema(given) ? given : hiddenStandardOf(given);
    schema = standard ? ofLibrary(given, standard) : ofJson(given as Keywords, where, option);
    prepared.set(given, schema);
  }
  return schema;
}

function ofJson(given: Keywords, where: Where, option: string): PreparedSchema {
  if (isBareMap(given)) {
    const cure = "Put it in the schema of an object: z.object({ … }), or { type: 'object', properties: { … } }.";
    throw invalidOption(where, `"${option}" is a bare map of schemas, which would check nothing. ${cure}`);
  }
  const json = jsonCopy(given);
  const check: PreparedSchema['check'] = (input, isText) => validate(json, input, isText);
  return { given, standard: undefined, json, outputJson: () => json, check };
}

function ofLibrary(given: object, standard: StandardSchema): PreparedSchema {
  const json = jsonSchemaOf(standard, 'input');
  let output: Keywords | undefined;
  const check: PreparedSchema['check'] = (input, isText) => {
    const { value: sent, values, isTooDeep } = copyWithinLimits(input);
    if (isTooDeep) return { kind: 'too-deep' };
    const allErrors = values <= MAX_VALUES_FOR_ALL_ERRORS;
    const judge = (value: unknown): MaybePromise<Validation> =>
      andThen(earlyRefusal(standard, json, value, values), (issues) =>
        issues
          ? validationOf(standard, { issues }, value, false)
          : andThen(askLibrary(standard, value, allErrors), (result) =>
              validationOf(standard, result, value, allErrors),
            ),
      );
    return andThen(judge(isText ? fromText(sent, json, false) : sent), (first) => {
      const asText = isText && first.kind !== 'valid' ? otherReading(sent, json) : undefined;
      if (asText === undefined) return first;
      return andThen(judge(asText), (second) => (second.kind === 'valid' ? second : first));
    });
  };
  return { given, standard, json, outputJson: () => (output ??= jsonSchemaOf(standard, 'output')), check };
}

/** Where a union takes both, "5" may be refused as a number and yet pass as text. `undefined` if none does. */
export function otherReading(sent: unknown, json: Keywords): unknown {
  const asText = fromText(sent, json, true);
  return isDeepStrictEqual(asText, fromText(sent, json, false)) ? undefined : asText;
}

/** What a library's result means for its input. */
export function validationOf(
  schema: StandardSchema,
  { value, issues }: LibraryResult,
  input: unknown,
  allErrors: boolean,
): Validation {
  if (!issues) return { kind: 'valid', value };
  const { failures, isComplete } = boundFailures(failuresOfIssues(schema, issues, input));
  return { kind: 'invalid', failures, isComplete: allErrors && isComplete };
}
