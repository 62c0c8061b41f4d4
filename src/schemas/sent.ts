import { isObject } from '../checks';
import type { PreparedSchema } from './prepare';
import type { Keywords } from './schema';

const known = new WeakMap<PreparedSchema, Keywords>();

/** The JSON Schema of a response. A handler passes what a library's schema gives, so that is its output side. */
export function sentSchemaOf(schema: PreparedSchema): Keywords {
  if (!schema.standard) return schema.json;
  let sent = known.get(schema);
  if (!sent) known.set(schema, (sent = reopened(schema.outputJson(), schema.json) as Keywords));
  return sent;
}

/** Zod closes the output of an object whose unknown keys it would strip. A response is not parsed, so it keeps them. */
function reopened(output: unknown, input: unknown): unknown {
  if (Array.isArray(output)) return output.map((item, index) => reopened(item, Array.isArray(input) && input[index]));
  if (!isObject(output) || !isObject(input)) return output;
  const isStripped =
    output.additionalProperties === false && input.type === 'object' && !('additionalProperties' in input);
  const kept = Object.entries(output).filter(([key]) => !isStripped || key !== 'additionalProperties');
  return Object.fromEntries(kept.map(([key, value]) => [key, reopened(value, input[key])]));
}
