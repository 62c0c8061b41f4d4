import { flat } from '../internals/v8';
import type { Data } from '../links/resources/stand-ins';

/** What JSON escapes in a string, and any surrogate, which may be a lone one. */
// eslint-disable-next-line no-control-regex -- JSON's own list
const NEEDS_CARE = /["\\\u0000-\u001f\ud800-\udfff]/;

/** Beyond so many fields, the call of `JSON.stringify` no longer counts beside its work. */
const MAX_FIELDS = 10;

/**
 * Writes the fields of one response's objects, up to the closing brace. Most of what `JSON.stringify` takes for a small
 * row is the call itself, so rows that all have the same few keys, and no objects in them, are written without it.
 */
export class FlatRows {
  #count = 0;
  /** The keys that rows have had, and the text before each value. `undefined` once a row has differed. */
  #keys: string[] | undefined = undefined;
  #texts: string[] = [];

  write(fields: Data): string {
    // One object is no list.
    if (++this.#count === 2) this.#learn(fields);
    const text = this.#keys && this.#writeFlat(fields, this.#keys);
    if (text !== undefined) return text;
    this.#keys = undefined;
    return JSON.stringify(fields).slice(0, -1);
  }

  #learn(fields: Data): void {
    const keys = Object.keys(fields);
    if (keys.length === 0 || keys.length > MAX_FIELDS) return;
    this.#keys = keys;
    this.#texts = keys.map((key, index) => flat(index === 0 ? '{' : ',', JSON.stringify(key), ':'));
  }

  #writeFlat(fields: Data, keys: readonly string[]): string | undefined {
    let text = '';
    let index = 0;
    for (const key in fields) {
      if (key !== keys[index] || !Object.prototype.hasOwnProperty.call(fields, key)) return undefined;
      const value = fields[key];
      text += this.#texts[index++]!;
      if (typeof value === 'string') text += NEEDS_CARE.test(value) ? JSON.stringify(value) : `"${value}"`;
      else if (typeof value === 'boolean' || value === null || Number.isFinite(value)) text += value;
      else return undefined;
    }
    return index === keys.length ? text : undefined;
  }
}
