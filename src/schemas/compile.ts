import { HypermediaError, messageOf } from '../errors/error';
import type { Validator } from './ajv/instances';
import type { JsonSchema } from './schema';

const compiled = new WeakMap<JsonSchema, Validator[]>();

/** The validator for a schema, compiled once, or `INVALID_OPTION`. With `allErrors` it goes on after an error. */
export function compile(schema: JsonSchema, allErrors: boolean): Validator {
  let validators = compiled.get(schema);
  if (!validators) compiled.set(schema, (validators = []));
  try {
    return (validators[Number(allErrors)] ??= compileNow(schema, allErrors));
  } catch (cause) {
    const message = `The schema does not compile: ${messageOf(cause)}. Correct it; api.verify() names its route.`;
    throw new HypermediaError('INVALID_OPTION', message, { cause });
  }
}

function compileNow(schema: JsonSchema, allErrors: boolean): Validator {
  // Loaded here, so that an api without schemas never pays for ajv.
  const { compileWithAjv } = require('./ajv/instances') as typeof import('./ajv/instances');
  return compileWithAjv(schema, allErrors);
}
