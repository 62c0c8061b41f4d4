// What `JSON.stringify` would write for the user's data. Links go on copies of that, never on the data itself.
import type { Request } from 'express';
import { isObject } from '../../checks';

/** The fields of an object. */
export type Data = Readonly<Record<string, unknown>>;

type ReplacerFunction = (this: unknown, key: string, value: unknown) => unknown;

/** Express's setting `json replacer`. */
export type Replacer = ReplacerFunction | (string | number)[] | undefined;

/** For each copy that was made under a replacer: what it is a copy of, and the key that the replacer was asked with. */
const originals = new WeakMap<object, { original: object; key: string }>();

/** How one response writes JSON. */
export class JsonView {
  readonly replacer: Replacer;

  constructor(private readonly req: Request | undefined) {
    this.replacer = replacerOf(req);
  }

  /** What is written for a value: after its `toJSON`, and after the replacer has met it. */
  sent(value: unknown, key: string | number, holder?: object): unknown {
    const json = jsonOf(value, key);
    if (typeof this.replacer !== 'function') return json;
    return this.replacer.call(holder ? originalOf(holder) : { [key]: value }, String(key), json);
  }

  /** The fields of what is written for a value, or `undefined` if that is no object. It may be the user's own object. */
  fields(value: unknown, sent: unknown, key: string | number): Data | undefined {
    if (!isObject(sent) || ArrayBuffer.isView(value)) return undefined;
    if (sent instanceof String || sent instanceof Number || sent instanceof Boolean) return undefined;
    // A `toJSON` that was copied along would be called on our copy, and hide the links.
    const hasToJSON = typeof sent.toJSON === 'function';
    const { replacer } = this;
    if (!hasToJSON && replacer === undefined) return sent;
    // A list of keys reads inherited getters too.
    const listed = Array.isArray(replacer) ? replacer.filter((name) => name in sent) : [];
    const copy = { ...sent, ...Object.fromEntries(listed.map((name) => [name, sent[name]])) };
    if (hasToJSON) delete copy.toJSON;
    return this.standIn(copy, sent, key);
  }

  /** As `fields`, for a value whose `sent` is not needed. */
  fieldsOf(value: unknown, key: string | number, holder?: object): Data | undefined {
    return typeof value === 'object' ? this.fields(value, this.sent(value, key, holder), key) : undefined;
  }

  /** The fields without HAL's own keys, which a client may have stored in them. A key in `kept` stays. */
  withoutStoredLinks(data: Data, kept?: ReadonlyMap<string, unknown>): Data {
    if (!('_links' in data) && !('_embedded' in data) && !('_templates' in data)) return data;
    const copy = copyOf(data);
    delete copy._links;
    if (!kept?.has('_embedded')) delete copy._embedded;
    // A handler that has set a type may be writing HAL-FORMS itself.
    if (!this.req?.res?.hasHeader('Content-Type')) delete copy._templates;
    return copy;
  }

  /** Notes that a copy is written in place of what the replacer has met. */
  standIn<Copy extends object>(copy: Copy, original: object, key: string | number): Copy {
    if (typeof this.replacer === 'function') originals.set(copy, { original, key: String(key) });
    return copy;
  }
}

export function replacerOf(req: Request | undefined): Replacer {
  const replacer: unknown = req?.app?.get('json replacer');
  return typeof replacer === 'function' || Array.isArray(replacer) ? (replacer as Replacer) : undefined;
}

/** The replacer for a body with our copies in it. It meets no object twice, and its `this` is the user's own. */
export function replacerForCopies(replacer: Replacer): Replacer {
  if (typeof replacer !== 'function') return replacer;
  return function (key, value) {
    const hasMet = originals.get(value as object)?.key === key;
    return hasMet ? value : replacer.call(originalOf(this as object), key, value);
  };
}

/** A copy to add to. On Node 20 that is slow after a spread, but only a spread keeps `__proto__` a plain key. */
export function copyOf(data: Data): Record<string, unknown> {
  const copy = Object.hasOwn(data, '__proto__') ? { ...data } : Object.assign({}, data);
  const origin = originals.get(data);
  if (origin !== undefined) originals.set(copy, origin);
  return copy;
}

function originalOf(holder: object): object {
  return originals.get(holder)?.original ?? holder;
}

function jsonOf(value: unknown, key: string | number): unknown {
  const toJSON = typeof value === 'object' ? (value as { toJSON?: unknown } | null)?.toJSON : undefined;
  return typeof toJSON === 'function' ? toJSON.call(value, String(key)) : value;
}
