import type Ajv from 'ajv';
import type { Options, ValidateFunction } from 'ajv';
import { HypermediaError, messageOf } from '../errors';
import { type JsonSchema, type Keywords, walkSchema } from './schema';

/** How a value is checked. */
export interface Mode {
  /** The value came as text (a path, a query, a form), and is converted to the schema's types. */
  fromText: boolean;
  /** Go on after the first error. */
  allErrors: boolean;
}

const instances = new Map<string, Ajv>();
const compiled = new WeakMap<JsonSchema, ValidateFunction[]>();

/** The validator for a schema, compiled once. It throws `INVALID_OPTION` if the schema does not compile. */
export function compile(schema: JsonSchema, mode: Mode): ValidateFunction {
  let validators = compiled.get(schema);
  if (!validators) compiled.set(schema, (validators = []));
  try {
    return (validators[Number(mode.fromText) * 2 + Number(mode.allErrors)] ??= compileNow(schema as Keywords, mode));
  } catch (cause) {
    const message = `The schema does not compile: ${messageOf(cause)}. Correct it; api.verify() names its route.`;
    throw new HypermediaError('INVALID_OPTION', message, { cause });
  }
}

function compileNow({ $schema, ...schema }: Keywords, mode: Mode): ValidateFunction {
  // An async validator gives a promise, which would pass for "valid".
  if (schema.$async) throw new Error('"$async" is not supported');
  const ajv = instance(isDraft7($schema, schema), mode);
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

function instance(draft7: boolean, { fromText, allErrors }: Mode): Ajv {
  const key = [draft7, fromText, allErrors].join();
  let ajv = instances.get(key);
  if (!ajv) {
    // Loaded here, so that an api without schemas never pays for ajv.
    const library = (draft7 ? require('ajv') : require('ajv/dist/2020')) as { default: typeof Ajv };
    const formats = require('ajv-formats') as typeof import('ajv-formats');
    const options: Options = {
      allErrors,
      coerceTypes: fromText && 'array',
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
