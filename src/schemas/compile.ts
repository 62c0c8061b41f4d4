import type Ajv from 'ajv';
import type { Options, ValidateFunction } from 'ajv';
import { HypermediaError, messageOf } from '../errors';
import { type JsonSchema, type Keywords, walkSchema } from './schema';

const instances = new Map<string, Ajv>();
const compiled = new WeakMap<JsonSchema, ValidateFunction[]>();

/** The validator for a schema, compiled once, or `INVALID_OPTION`. With `allErrors` it goes on after an error. */
export function compile(schema: JsonSchema, allErrors: boolean): ValidateFunction {
  let validators = compiled.get(schema);
  if (!validators) compiled.set(schema, (validators = []));
  try {
    return (validators[Number(allErrors)] ??= compileNow(schema as Keywords, allErrors));
  } catch (cause) {
    const message = `The schema does not compile: ${messageOf(cause)}. Correct it; api.verify() names its route.`;
    throw new HypermediaError('INVALID_OPTION', message, { cause });
  }
}

function compileNow({ $schema, ...schema }: Keywords, allErrors: boolean): ValidateFunction {
  // An async validator gives a promise, which would pass for "valid".
  if (schema.$async) throw new Error('"$async" is not supported');
  const ajv = instance(isDraft7($schema, schema), allErrors);
  try {
    return ajv.compile(schema);
  } finally {
    ajv.removeSchema(); // Two routes may use one `$id`.
  }
}

function isDraft7(dialect: unknown, schema: JsonSchema): boolean {
  if (typeof dialect === 'string' && dialect.includes('/draft-07/')) return true;
  if (typeof dialect === 'string' && dialect.includes('/2020-12/')) return false;
  if (dialect !== undefined) throw new Error('"$schema" must be draft-07 or 2020-12');
  // TypeBox names no draft, and writes tuples as draft-07 does.
  let hasOldTuple = false;
  walkSchema(schema, ({ items }) => (hasOldTuple ||= Array.isArray(items)));
  return hasOldTuple;
}

function instance(draft7: boolean, allErrors: boolean): Ajv {
  const key = [draft7, allErrors].join();
  let ajv = instances.get(key);
  if (!ajv) {
    // Loaded here, so that an api without schemas never pays for ajv.
    const library = (draft7 ? require('ajv') : require('ajv/dist/2020')) as { default: typeof Ajv };
    const formats = require('ajv-formats') as typeof import('ajv-formats');
    const options: Options = {
      allErrors,
      useDefaults: true,
      ownProperties: true,
      strict: false,
      strictNumbers: true,
      logger: false,
    };
    instances.set(key, (ajv = formats.default(new library.default(options))));
  }
  return ajv;
}
