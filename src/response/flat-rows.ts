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
  /** The keys that rows have had. `undefined` once a row has differed. */
  #keys: string[] | undefined = undefined;
  /** The text between two values, four for each key: either value may be a string, and so need a quote. */
  #between: (string | undefined)[] = [];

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
    this.#between = new Array<undefined>(keys.length * 4).fill(undefined);
  }

  #writeFlat(fields: Data, keys: readonly string[]): string | undefined {
    let text = '';
    let index = 0;
    let wasString = false;
    for (const key in fields) {
      if (key !== keys[index] || !Object.prototype.hasOwnProperty.call(fields, key)) return undefined;
      const value = fields[key];
      const isString = typeof value === 'string';
      const place = index * 4 + (wasString ? 2 : 0) + (isString ? 1 : 0);
      text += this.#between[place] ??= between(index, key, wasString, isString);
      if (isString) text += NEEDS_CARE.test(value) ? JSON.stringify(value).slice(1, -1) : value;
      else if (typeof value === 'boolean') text += value ? 'true' : 'false';
      else if (value === null || Number.isFinite(value)) text += `${value as number | null}`;
      else return undefined;
      wasString = isString;
      index++;
    }
    if (index !== keys.length) return undefined;
    return wasString ? `${text}"` : text;
  }
}

function between(index: number, key: string, wasString: boolean, isString: boolean): string {
  return flat(wasString ? '"' : '', index === 0 ? '{' : ',', JSON.stringify(key), isString ? ':"' : ':');
}
