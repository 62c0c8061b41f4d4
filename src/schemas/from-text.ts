// ajv's own coercion is not used: it reads `0x10` and a space as numbers, rounds long integers, and converts a
// value again for each branch of a union, so that "0" ends as null.
import { isPlainObject } from '../checks';
import { listOf } from '../lists';
import { type JsonSchema, type Keywords, resolveRef } from './schema';

const known = new WeakMap<object, readonly Keywords[]>();

/** A schema, and all others that could apply to the same value. */
function branchesOf(schema: unknown, root: JsonSchema): readonly Keywords[] {
  if (!isPlainObject(schema)) return [];
  if (!known.has(schema)) {
    const found = new Set([schema]);
    for (const { $ref, allOf, anyOf, oneOf, then, else: otherwise, dependentSchemas } of found) {
      const referred = typeof $ref === 'string' ? resolveRef($ref, root) : undefined;
      const inner = [referred, allOf, anyOf, oneOf, then, otherwise, Object.values(dependentSchemas ?? {})];
      for (const branch of inner.flat()) if (isPlainObject(branch)) found.add(branch);
    }
    known.set(schema, [...found]);
  }
  return known.get(schema)!;
}

function typesIn(branches: readonly Keywords[]): Set<unknown> {
  const types = new Set<unknown>();
  for (const branch of branches) {
    const listed = 'const' in branch ? [branch.const] : listOf(branch.enum ?? []);
    for (const type of listOf(branch.type ?? listed.map((value) => (value === null ? 'null' : typeof value)))) {
      types.add(type);
    }
    if (branch.nullable === true) types.add('null');
  }
  return types;
}

/** Whether a part of `root` takes an array, also as one form of a union. */
export function takesArray(schema: unknown, root: JsonSchema): boolean {
  return typesIn(branchesOf(schema, root)).has('array');
}

/**
 * A copy of what came as text (a path, a query, a form) in the types that the schema asks for. What can't be
 * converted stays as it is, for the validator to refuse. With `keepsText`, so does what the schema takes as text.
 */
export function fromText(input: unknown, root: JsonSchema, keepsText: boolean): unknown {
  const convert = (value: unknown, schemas: readonly unknown[], isWrapped = false): unknown => {
    const branches = schemas.flatMap((schema) => branchesOf(schema, root));
    const types = typesIn(branches);
    if (isPlainObject(value)) {
      const fields = Object.entries(value).map(([key, item]) => [key, convert(item, schemasOfKey(branches, key))]);
      return Object.fromEntries(fields);
    }
    if (Array.isArray(value)) {
      if (value.length === 1 && types.size > 0 && !types.has('array')) return convert(value[0], schemas);
      return value.map((item, index) => convert(item, schemasOfItem(branches, index)));
    }
    if (typeof value !== 'string' || (keepsText && types.has('string'))) return value;
    const scalar = scalarOf(value, types);
    if (scalar !== undefined) return scalar;
    // A key that is sent once is a list of one.
    return types.has('array') && !isWrapped ? [convert(value, schemasOfItem(branches, 0), true)] : value;
  };
  return convert(input, [root]);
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

// The sources come from schemas, never from a request.
const patterns = new Map<string, RegExp>();

function patternOf(source: string): RegExp {
  if (!patterns.has(source)) patterns.set(source, new RegExp(source, 'u'));
  return patterns.get(source)!;
}

function schemasOfKey(branches: readonly Keywords[], key: string): unknown[] {
  return branches.flatMap(({ properties, patternProperties, additionalProperties, unevaluatedProperties }) => {
    const matching = Object.entries(patternProperties ?? {}).filter(([source]) => patternOf(source).test(key));
    const own = isPlainObject(properties) && Object.hasOwn(properties, key) ? [properties[key]] : [];
    const named = [...own, ...matching.map(([, schema]) => schema)];
    return named.length > 0 ? named : [additionalProperties ?? unevaluatedProperties];
  });
}

function schemasOfItem(branches: readonly Keywords[], index: number): unknown[] {
  return branches.map(({ prefixItems, items, additionalItems }) =>
    Array.isArray(items) ? (items[index] ?? additionalItems) : (listOf(prefixItems)[index] ?? items),
  );
}
