// Express's simple parser gives `page[size]` as one key, and its extended parser as an object. The schema says which
// of them the route means.
import { isPlainObject } from '../checks';
import { append } from '../lists';
import { copyWithinLimits, MAX_DEPTH } from './limits';
import type { JsonSchema } from './schema';
import { type Subschema, subschemaOf } from './subschema';

type Query = Record<string, unknown>;

const INDEX = /^(?:0|[1-9]\d{0,8})$/;

/** The keys that a schema names, arranged to find the one that a sent key fills. */
interface NameIndex {
  /** By `baseOf`, longest first. */
  byBase: Map<string, string[]>;
  /** What stands before each bracket of a name: `a` and `a[b]` for `a[b][c]`. */
  starts: Set<string>;
}

/** All that was sent for one place in the query, under any spelling. */
class SentValues {
  readonly values: unknown[] = [];
  readonly byKey = new Map<string, SentValues>();
  isList = false;

  add(value: unknown): this {
    if (Array.isArray(value)) {
      this.isList = true;
      for (const item of value) this.values.push(item);
    } else if (isPlainObject(value) && Object.keys(value).length > 0) {
      for (const key of Object.keys(value)) this.at(key).add(value[key]);
    } else {
      this.values.push(value);
    }
    return this;
  }

  at(key: string): SentValues {
    let inner = this.byKey.get(key);
    if (!inner) this.byKey.set(key, (inner = new SentValues()));
    return inner;
  }
}

/** What stands before a key's first bracket. */
export function baseOf(key: string): string {
  const bracket = key.indexOf('[');
  return bracket < 0 ? key : key.slice(0, bracket);
}

/** Whether the schema names this key, or one that adds brackets to it. */
export function namesBase(root: JsonSchema, base: string): boolean {
  return nameIndexOf(root).byBase.has(base);
}

/** A query with the keys that the schema names in the schema's shape. The input is not changed, and may be the result. */
export function reshapeQuery(query: Query, root: JsonSchema): Query {
  const { byBase, starts } = nameIndexOf(root);
  if (starts.size === 0 && Object.keys(query).every((key) => isPlainPair(key, query[key]))) return query;
  const { value: copy, isTooDeep } = copyWithinLimits(query);
  if (isTooDeep) return query; // The check refuses it.

  const top = subschemaOf(root);
  const result: Query = {};
  const named = new SentValues();
  const place = (key: string, value: unknown): void => {
    const isSplit = isPlainObject(value) ? starts.has(key) : Array.isArray(value) && isIndexed(key);
    if (isSplit) {
      for (const [inner, item] of Object.entries(value as object)) place(`${key}[${inner}]`, item);
      return;
    }
    const found = top.names.has(key) || !top.hasPatternFor(key) ? findName(key, byBase) : undefined;
    if (!found) {
      result[key] = value;
      return;
    }
    const { name, steps } = found;
    if (name === '__proto__' || steps.includes('__proto__')) return;
    let sent = named.at(name);
    for (const [index, step] of steps.entries()) {
      if (step === '' && index === steps.length - 1) sent.isList = true;
      else sent = sent.at(step || '0');
    }
    sent.add(value);
    result[name] = undefined; // It keeps its place among the keys.
  };
  const isIndexed = (key: string): boolean =>
    !top.names.has(key) && (starts.has(`${key}[0]`) || top.names.has(`${key}[0]`));
  for (const [key, value] of Object.entries(copy as Query)) place(key, value);
  for (const [name, sent] of named.byKey) result[name] = shape(sent, top.atKey(name));
  return result;
}

function isPlainPair(key: string, value: unknown): boolean {
  if (key.includes('[')) return false;
  return typeof value !== 'object' || (Array.isArray(value) && value.every((item) => typeof item !== 'object'));
}

const nameIndexes = new WeakMap<JsonSchema, NameIndex>();

function nameIndexOf(root: JsonSchema): NameIndex {
  let names = nameIndexes.get(root);
  if (!names) {
    nameIndexes.set(root, (names = { byBase: new Map(), starts: new Set() }));
    for (const name of [...subschemaOf(root).names].sort((a, b) => b.length - a.length)) {
      append(names.byBase, baseOf(name), name);
      for (const { index } of name.matchAll(/\[/g)) names.starts.add(name.slice(0, index));
    }
  }
  return names;
}

/** The longest name that a key starts with, and what is in each pair of brackets after it. */
function findName(key: string, byBase: NameIndex['byBase']): { name: string; steps: string[] } | undefined {
  const names = byBase.get(baseOf(key)) ?? [];
  if (names.includes(key)) return { name: key, steps: [] };
  for (const name of names) {
    // The extended parser drops the brackets of a name such as `tag[]`.
    const start = name.endsWith('[]') ? name.slice(0, -2) : name;
    const steps = key.startsWith(start) ? stepsOf(key, start.length) : undefined;
    if (steps && (start === name || steps.every((step) => INDEX.test(step)))) return { name, steps };
  }
  return undefined;
}

/** `undefined` unless the rest of the key is all pairs of brackets. It stops once the result is too deep to pass. */
function stepsOf(key: string, from: number): string[] | undefined {
  const steps: string[] = [];
  for (let at = from; at < key.length && steps.length <= MAX_DEPTH;) {
    const end = key.indexOf(']', at);
    const step = key.slice(at + 1, end);
    if (key[at] !== '[' || end < 0 || step.includes('[')) return undefined;
    steps.push(step);
    at = end + 1;
  }
  return steps;
}

function shape({ values, byKey, isList }: SentValues, schema: Subschema): unknown {
  if (byKey.size === 0 && values.length === 1 && !isList) return values[0];
  const keys = [...byKey.keys()];
  if (!areIndexes(keys, schema)) {
    const object = Object.fromEntries(keys.map((key) => [key, shape(byKey.get(key)!, schema.atKey(key))]));
    // Both `a=1` and `a[b]=2` were sent. Neither is dropped unseen: the schema refuses the two.
    const others = values.filter((value) => value !== '');
    return others.length === 0 ? object : [...others, object];
  }
  const items = values.map((value, index) =>
    typeof value === 'object' ? shape(new SentValues().add(value), schema.atIndex(index)) : value,
  );
  for (const key of keys.sort((a, b) => Number(a) - Number(b))) {
    items.push(shape(byKey.get(key)!, schema.atIndex(items.length)));
  }
  return items;
}

/** Where the schema leaves it open, only 0, 1, 2… are a list: `sales[2024]` is not. */
function areIndexes(keys: readonly string[], { takesArray, takesObject }: Subschema): boolean {
  if (keys.length === 0) return true;
  if ((takesObject && !takesArray) || !keys.every((key) => INDEX.test(key))) return false;
  return (takesArray && !takesObject) || keys.every((key) => Number(key) < keys.length);
}
