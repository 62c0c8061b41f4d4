// Links go on copies of the user's data, never on the data itself. Such a copy is a stand-in: to a wrapper of
// `res.json` or a `json replacer` it must look like the original, so that they hide of it what they would have hidden.
import { isObject } from '../../checks';
import { Adopter } from '../../internals/v8';
import { listOf } from '../../lists';

/** The fields of an object. */
export type Data = Readonly<Record<string, unknown>>;

/** What is known of a stand-in. */
export interface Original {
  /** What it is a copy of: the user's object, or what the `toJSON` of that gave. */
  readonly object: object;
  /** The user's object. */
  readonly given: object;
  /** The fields of `object` when the two were last the same. */
  readonly seen: Record<string, unknown>;
  /** Puts links into what a replacer makes of it, where that has objects which had none. */
  readonly linkAgain?: (sent: object) => object;
  /** What the replacer gave for it, once that has met it. */
  readonly met?: { readonly sent: unknown };
}

/** The keys that a client may have stored in the data, and that only this package writes where a map stands. */
export const HAL_KEYS: readonly string[] = ['_links', '_embedded', '_templates'];

class StandIn extends Adopter {
  readonly #original: Original;

  constructor(copy: object, original: Original) {
    super(copy);
    this.#original = original;
  }

  static originalOf(value: unknown): Original | undefined {
    return typeof value === 'object' && value !== null && #original in value ? value.#original : undefined;
  }
}

export const originalOf = (value: unknown): Original | undefined => StandIn.originalOf(value);

/** What `JSON.stringify` would write for a value under this key, before any replacer. */
export function jsonOf(value: unknown, key: string | number): unknown {
  const toJSON = typeof value === 'object' ? (value as { toJSON?: unknown } | null)?.toJSON : undefined;
  return typeof toJSON === 'function' ? toJSON.call(value, String(key)) : value;
}

/** Whether a value, for which `jsonOf` gave `json`, is written as an object. */
export function hasFields(value: unknown, json: unknown): json is Data {
  if (!isObject(json)) return false;
  if (json.constructor === Object && json === value) return true;
  return !ArrayBuffer.isView(value) && !(json instanceof String || json instanceof Number || json instanceof Boolean);
}

/** A plain copy of the fields. On Node 20 adding to it is slow after a spread, but only that keeps `__proto__` a key. */
export function plainCopy(data: object): Record<string, unknown> {
  const copy: Record<string, unknown> = Object.hasOwn(data, '__proto__')
    ? { ...data }
    : Object.assign({}, data as Data);
  // A `toJSON` that was copied along would be called on the copy, and hide the links.
  if (typeof copy.toJSON === 'function') delete copy.toJSON;
  return copy;
}

/** A stand-in to add to, for data or for another stand-in. It has the class of the original, and the fields of `data`. */
export function copyOf(data: object, known?: Partial<Original>): Record<string, unknown> {
  const earlier = originalOf(data);
  const object = known?.object ?? earlier?.object ?? data;
  const original: Original = {
    object,
    given: known?.given ?? earlier?.given ?? data,
    seen: known?.seen ?? earlier?.seen ?? { ...data },
    linkAgain: known?.linkAgain ?? earlier?.linkAgain,
    met: known?.met ?? earlier?.met,
  };
  const copy = Array.isArray(data) ? arrayCopy(data) : plainCopy(data);
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (
    prototype !== null &&
    prototype !== Object.getPrototypeOf(copy) &&
    Array.isArray(copy) === Array.isArray(object)
  ) {
    Object.setPrototypeOf(copy, standInPrototype(prototype));
  }
  if (!Array.isArray(copy)) {
    // These two take half the time of `Reflect.ownKeys`.
    forwardHidden(copy, object, Object.getOwnPropertyNames(object));
    forwardHidden(copy, object, Object.getOwnPropertySymbols(object));
  }
  new StandIn(copy, original);
  return copy as Record<string, unknown>;
}

/** `Object.assign` is slow for items, and is needed only for an array that has other keys too, such as `total`. */
function arrayCopy(data: unknown[]): unknown[] {
  const isBare = Object.keys(data).at(-1) === `${data.length - 1}` && Object.getOwnPropertySymbols(data).length === 0;
  return isBare ? ([] as unknown[]).concat(data) : Object.assign([], data);
}

/** A serializer may read what to hide from a field that is not enumerable. */
function forwardHidden(copy: object, object: object, keys: readonly PropertyKey[]): void {
  for (const key of keys) {
    if (Object.hasOwn(copy, key) || Object.prototype.propertyIsEnumerable.call(object, key) || isMasked(key)) continue;
    Object.defineProperty(copy, key, { get: () => Reflect.get(object, key), configurable: true });
  }
}

const isMasked = (key: PropertyKey): boolean => key === 'toJSON' || HAL_KEYS.includes(key as string);

const prototypes = new WeakMap<object, object>();

/** Inherits from a class's prototype, and runs its getters and methods on the original, which has the private fields. */
function standInPrototype(ofClass: object): object {
  let prototype = prototypes.get(ofClass);
  if (prototype) return prototype;
  prototype = Object.create(ofClass) as object;
  for (const key of ['toJSON', ...HAL_KEYS]) {
    if (key in ofClass) Object.defineProperty(prototype, key, { value: undefined, writable: true });
  }
  // The last of a chain is `Object.prototype`, perhaps of another realm. An array's own methods work on any array.
  for (let at = ofClass; Object.getPrototypeOf(at) && !Array.isArray(at); at = Object.getPrototypeOf(at) as object) {
    for (const key of Reflect.ownKeys(at)) {
      if (key === 'constructor' || Object.hasOwn(prototype, key)) continue;
      Object.defineProperty(prototype, key, onOriginal(Object.getOwnPropertyDescriptor(at, key)!));
    }
  }
  prototypes.set(ofClass, prototype);
  return prototype;
}

function onOriginal(member: PropertyDescriptor): PropertyDescriptor {
  const { get, set, value } = member as { get?: () => unknown; set?: (value: unknown) => void; value?: unknown };
  const forward = (method: (...args: never[]) => unknown) =>
    function (this: object, ...args: unknown[]): unknown {
      const original = originalOf(this);
      // A wrapper's own copy of a stand-in has this prototype too.
      if (original === undefined) return Reflect.apply(method, this, args);
      const pairs = original.met ? [] : standInsOf(this);
      for (const [standIn, { object, seen }] of pairs) copyChanges(seen, standIn, object);
      const result: unknown = Reflect.apply(method, original.object, args);
      for (const [standIn, { object, seen }] of pairs) copyChanges(seen, object, standIn);
      return result === original.object ? this : result;
    };
  if (typeof value === 'function') return { ...member, value: forward(value as () => unknown) };
  return get || set ? { ...member, get: get && forward(get), set: set && forward(set) } : member;
}

/** A stand-in and those within it, each with its original. */
function standInsOf(value: unknown): [object, Original][] {
  const original = originalOf(value);
  return original ? [[value as object, original], ...Object.values(value as object).flatMap(standInsOf)] : [];
}

/**
 * Keeps a stand-in and its original as one. A method such as `view()` must miss the field that a wrapper has removed from
 * the stand-in, and what `redact()` removes from the original must not be sent.
 */
function copyChanges(seen: Record<string, unknown>, from: object, to: object): void {
  for (const key of new Set([...Object.keys(seen), ...Object.keys(from)])) {
    const [before, now] = [seen[key], (from as Data)[key]];
    // A stand-in has stand-ins as members, also in place of a resource.
    const isLinked = listOf(now).some(originalOf) || (isObject(now) && typeof (before as Data)?.toJSON === 'function');
    if (isMasked(key) || isLinked) continue;
    if (!Object.hasOwn(from, key)) {
      delete seen[key];
      Reflect.deleteProperty(to, key);
    } else if (!Object.is(before, now)) {
      seen[key] = now;
      Reflect.set(to, key, now);
    }
  }
  if (Array.isArray(from)) Reflect.set(to, 'length', Math.min(from.length, (to as unknown[]).length));
}
