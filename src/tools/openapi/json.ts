import { isObject, isPlainObject } from '../../checks';

/** An object of the document. A member that is `undefined` is dropped at the end. */
export type Json = Record<string, unknown>;

export function mapValues(object: object, change: (value: unknown, key: string) => unknown): Json {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

/** An object of these members, or `undefined` if there are none. */
export function objectOf(members: readonly (readonly [string | number, unknown])[]): Json | undefined {
  return members.length > 0 ? Object.fromEntries(members) : undefined;
}

/** Objects are merged at any depth, and `parameters` by name and place. Any other value replaces the earlier one. */
export function merge(base: Readonly<Json>, over: Readonly<Json> = {}): Json {
  const merged = mapValues(over, (value, key) => {
    const earlier = Object.hasOwn(base, key) ? base[key] : undefined;
    if (key === 'parameters' && Array.isArray(earlier) && Array.isArray(value)) return mergeParameters(earlier, value);
    // A reference stands for a whole object, and OpenAPI ignores what is beside it.
    return isPlainObject(earlier) && isPlainObject(value) && !('$ref' in value) ? merge(earlier, value) : value;
  });
  return { ...base, ...merged };
}

function mergeParameters(base: readonly unknown[], over: readonly unknown[]): unknown[] {
  const all = [...base];
  for (const given of over) {
    const isSame = (one: unknown): boolean =>
      isObject(one) && isObject(given) && one.name === given.name && one.in === given.in && one.$ref === given.$ref;
    const index = all.findIndex(isSame);
    if (index < 0) all.push(given);
    else all[index] = merge(all[index] as Json, given as Json);
  }
  return all;
}
