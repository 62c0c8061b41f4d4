import { isObject } from '../checks';
import { listOf } from '../lists';
import { type JsonSchema, type Keywords, resolveRef } from './schema';

/** One top-level property of a schema, as a form or a URI template needs it. */
export interface Field {
  name: string;
  /** The property's keywords, with `$ref`, `allOf` and a nullable union merged in. */
  schema: Keywords;
  /** The schema as it was written. */
  declared: unknown;
  /** The JSON type, other than null. */
  type: string | undefined;
  /** A field with a default need not be sent. */
  required: boolean;
  /** The values that it, or each of its items, may take. */
  choices: unknown[] | undefined;
}

const known = new WeakMap<JsonSchema, readonly Field[]>();

/** The fields of an object's schema, in order. */
export function fieldsOf(root: JsonSchema | undefined): readonly Field[] {
  if (root === undefined) return [];
  let fields = known.get(root);
  if (!fields) known.set(root, (fields = findFields(root)));
  return fields;
}

function findFields(root: JsonSchema): Field[] {
  const parts = partsOf(root, root);
  const required = new Set(parts.flatMap((part) => listOf(part.required ?? [])));
  const declarations = parts.flatMap((part) => (isObject(part.properties) ? Object.entries(part.properties) : []));
  const properties = new Map<string, unknown>();
  for (const [name, own] of declarations) {
    properties.set(name, properties.has(name) && own !== false ? { allOf: [properties.get(name), own] } : own);
  }
  return [...properties].flatMap(([name, declared]) => {
    if (declared === false || name === '__proto__') return [];
    const schema = merged(declared, root);
    const typeOf = listOf(schema.type).find((type) => type !== 'null') as string | undefined;
    const choices = choicesOf(typeOf === 'array' ? merged(schema.items, root) : schema, root);
    const type = typeOf ?? (choices?.length ? typeof choices[0] : undefined);
    return { name, schema, declared, type, required: required.has(name) && !('default' in schema), choices };
  });
}

function merged(schema: unknown, root: JsonSchema): Keywords {
  return Object.assign({}, ...partsOf(schema, root)) as Keywords;
}

/** The schemas that all hold for a value, the most specific last. */
function partsOf(schema: unknown, root: JsonSchema, seen = new Set<unknown>()): Keywords[] {
  if (!isObject(schema) || seen.has(schema)) return [];
  seen.add(schema);
  const union = alternativesOf(schema);
  const inner = [
    typeof schema.$ref === 'string' ? resolveRef(schema.$ref, root) : undefined,
    ...listOf(schema.allOf),
    union.length === 1 ? union[0] : undefined,
  ];
  return [...inner.flatMap((part) => partsOf(part, root, seen)), schema];
}

function alternativesOf(schema: Keywords): unknown[] {
  return listOf(schema.anyOf ?? schema.oneOf ?? []).filter((one) => !isObject(one) || one.type !== 'null');
}

function choicesOf(schema: Keywords, root: JsonSchema): unknown[] | undefined {
  const listed = (one: Keywords): unknown[] | undefined =>
    Array.isArray(one.enum) ? one.enum : 'const' in one ? [one.const] : undefined;
  // TypeBox writes an enum as a union of constants.
  const ofUnion = alternativesOf(schema).map((one) => listed(merged(one, root)));
  const choices = listed(schema) ?? (ofUnion.every(Boolean) ? ofUnion.flat() : []);
  const usable = choices.filter((choice) => typeof choice !== 'object');
  return usable.length > 0 ? usable : undefined;
}
