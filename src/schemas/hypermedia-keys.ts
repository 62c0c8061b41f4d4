// A client may send back what it got, with the keys that the api added to it.
import { isPlainObject } from '../checks';
import { andThen, type MaybePromise } from '../promises';
import { earlyRefusal } from './early-refusal';
import { copyWithinLimits } from './limits';
import { type PreparedSchema, validationOf } from './prepare';
import type { Keywords } from './schema';
import { askLibrary, type StandardSchema } from './standard';
import { type Subschema, subschemaOf } from './subschema';
import type { Validation } from './validate';

const HYPERMEDIA_KEYS = new Set(['_links', '_embedded', '_templates']);

/** What a check found, and the body that it was about: the one sent, or a copy without hypermedia keys. */
export interface CheckedBody {
  validation: Validation;
  body: unknown;
}

/** A key such as `_links` in an object that a library's JSON Schema leaves open. Its own schema may still name it. */
interface UnknownKey {
  /** The object of the body that has the key, and the way to it. */
  object: object;
  path: string[];
  key: string;
}

/** Checks a JSON body. If it fails, it is checked again without the hypermedia keys that the schema does not name. */
export function checkWithoutHypermedia(schema: PreparedSchema, sent: unknown): MaybePromise<CheckedBody> {
  return andThen(schema.check(sent, false), (validation) => {
    if (validation.kind !== 'invalid') return { validation, body: sent };
    const top = subschemaOf(schema.json);
    const unknown: UnknownKey[] = [];
    const stripped = strip(sent, top, [], (object, key, { names, isUnknown }, path) => {
      if (isUnknown && schema.standard) unknown.push({ object, path: [...path], key });
      return names.has(key);
    });
    if (stripped === sent) return { validation, body: sent };
    const check = (body: unknown): MaybePromise<CheckedBody> =>
      andThen(schema.check(body, false), (second) => ({ validation: second, body }));
    if (unknown.length === 0) return check(stripped);

    return andThen(checkAndWatch(schema.standard!, schema.json, stripped, unknown), ({ validation: second, read }) => {
      if (read.size === 0) return { validation: second, body: stripped };
      const body = strip(sent, top, [], (object, key, { names }) => names.has(key) || !!read.get(object)?.has(key));
      return body === sent ? { validation, body } : check(body);
    });
  });
}

/** The value without the hypermedia keys that `keeps` refuses, or itself if it has none. Its depth is limited. */
function strip(
  value: unknown,
  schema: Subschema,
  path: string[],
  keeps: (object: object, key: string, schema: Subschema, path: string[]) => boolean,
): unknown {
  const isList = Array.isArray(value);
  if (!isList && !isPlainObject(value)) return value;
  const entries = Object.entries(value);
  const kept = entries.filter(
    ([key]) => key !== '__proto__' && (!HYPERMEDIA_KEYS.has(key) || keeps(value, key, schema, path)),
  );
  let isChanged = kept.length < entries.length - Number(Object.hasOwn(value, '__proto__'));
  for (const entry of kept) {
    const [key, item] = entry;
    if (typeof item !== 'object') continue;
    path.push(key);
    entry[1] = strip(item, isList ? schema.atIndex(Number(key)) : schema.atKey(key), path, keeps);
    path.pop();
    isChanged ||= entry[1] !== item;
  }
  if (!isChanged) return value;
  return isList ? kept.map(([, item]) => item) : Object.fromEntries(kept);
}

/**
 * Checks a body, and finds which of the removed keys the schema names. A library reads a key that it names, and only
 * lists the others, so a hidden getter in the key's place tells them apart.
 */
function checkAndWatch(
  schema: StandardSchema,
  json: Keywords,
  stripped: unknown,
  removed: readonly UnknownKey[],
): MaybePromise<{ validation: Validation; read: Map<object, Set<string>> }> {
  const { value: copy, values } = copyWithinLimits(stripped);
  const read = new Map<object, Set<string>>();
  const watched = removed.map((one) => {
    const object = one.path.reduce((outer, step) => (outer as Record<string, unknown>)[step], copy) as object;
    const note = (): void => void read.set(one.object, (read.get(one.object) ?? new Set<string>()).add(one.key));
    Object.defineProperty(object, one.key, { configurable: true, get: note, set: note });
    return [object, one.key] as const;
  });
  return andThen(earlyRefusal(schema, json, copy, values), (issues) =>
    andThen(issues ? { issues } : askLibrary(schema, copy, true), (result) => {
      for (const [object, key] of watched) Reflect.deleteProperty(object, key);
      return { validation: validationOf(schema, result, copy, !issues), read };
    }),
  );
}
