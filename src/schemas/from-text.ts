// ajv's own coercion is not used: it reads `0x10` and a space as numbers, rounds long integers, and converts a
// value again for each branch of a union, so that "0" ends as null.
import { isPlainObject } from '../checks';
import type { JsonSchema } from './schema';
import { type Subschema, subschemaOf } from './subschema';

/**
 * A copy of what came as text (a path, a query, a form) in the types that the schema asks for. What can't be
 * converted stays as it is, for the validator to refuse. With `keepsText`, so does what the schema takes as text.
 */
export function fromText(input: unknown, root: JsonSchema, keepsText: boolean): unknown {
  return convert(input, subschemaOf(root), keepsText);
}

function convert(value: unknown, schema: Subschema, keepsText: boolean, isWrapped = false): unknown {
  const { types, takesArray } = schema;
  if (schema.isPreprocessed && !isPlainObject(value)) return value;
  if (Array.isArray(value)) {
    if (value.length === 1 && types.size > 0 && !takesArray) return convert(value[0], schema, keepsText);
    return value.map((item, index) => convert(item, schema.atIndex(index), keepsText));
  }
  if (isPlainObject(value)) {
    const fields: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      if (key !== '__proto__') fields[key] = convert(value[key], schema.atKey(key), keepsText);
    }
    return fields;
  }
  if (typeof value !== 'string' || (keepsText && types.has('string'))) return value;
  const scalar = scalarOf(value, types);
  if (scalar !== undefined) return scalar;
  // A key that is sent once is a list of one.
  return takesArray && !isWrapped ? [convert(value, schema.atIndex(0), keepsText, true)] : value;
}

function scalarOf(text: string, types: ReadonlySet<unknown>): unknown {
  const number = exactNumber(text);
  const takesNumber = types.has('number') || (types.has('integer') && Number.isInteger(number));
  // Where text is allowed too, "007" stays text, since a number would lose its zeros.
  if (number !== undefined && takesNumber && (!types.has('string') || String(number) === text)) return number;
  if (types.has('boolean') && (text === 'true' || text === 'false')) return text === 'true';
  if (types.has('string')) return text;
  return text === '' && types.has('null') ? null : undefined;
}

function exactNumber(text: string): number | undefined {
  const number = Number(text);
  const isExact = /^-?\d+$/.test(text)
    ? Number.isSafeInteger(number)
    : /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) && Number.isFinite(number);
  return isExact ? number : undefined;
}
