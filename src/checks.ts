import { types } from 'util';
import { HypermediaError } from './errors/error';
import type { Where } from './where';

/** What an option must be: a test, and the same in words. */
export type Rule = readonly [test: (value: unknown) => boolean, expected: string];

/** An object other than an array. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object that is no class instance. It may come from another realm, as under Jest. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether a function that must answer at once gave a promise. Nobody waits for it, so its rejection is dropped. */
export function dropsPromise(answer: unknown): boolean {
  if (!isPromise(answer)) return false;
  Promise.resolve(answer).catch(() => undefined); // One that is not handled would end the process.
  return true;
}

/** A promise, or an object that passes for one. */
export function isPromise(value: unknown): boolean {
  return isObject(value) && typeof value.then === 'function';
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';

export const STRING: Rule = [(value) => typeof value === 'string', 'a string'];
export const TEXT: Rule = [isText, 'a string that is not empty'];
export const TEXTS: Rule = [(value) => Array.isArray(value) && value.every(isText), 'an array of strings'];
export const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'true or false'];
export const FUNCTION: Rule = [(value) => typeof value === 'function', 'a function'];
export const OBJECT: Rule = [isPlainObject, 'a plain object'];

/** An `INVALID_OPTION` that says where the mistake stands. */
export function invalidOption(where: Where, reason: string): HypermediaError {
  return new HypermediaError('INVALID_OPTION', `${where}: ${reason}`);
}

/** Throws for an option that is unknown or malformed. One that is `undefined` counts as not given. */
export function checkOptions(options: unknown, rules: Readonly<Record<string, Rule>>, where: Where): void {
  if (!isObject(options)) throw invalidOption(where, `the options must be an object, not ${show(options)}.`);
  for (const key of Object.keys(options)) {
    const rule = Object.hasOwn(rules, key) ? rules[key] : undefined;
    if (!rule) {
      const known = Object.keys(rules);
      const cure = suggest(key, known) ?? `The options are ${known.join(', ')}.`;
      throw invalidOption(where, `"${key}" is not an option. ${cure}`);
    }
    if (options[key] !== undefined && !rule[0](options[key])) {
      throw invalidOption(where, `"${key}" must be ${rule[1]}, ${whatItIs(options[key], rule)}.`);
    }
  }
}

/** "Not an array" would tell nothing where an array is expected, nor "not an object" where a plain one is. */
function whatItIs(value: unknown, [test, expected]: Rule): string {
  if (Array.isArray(value) && value.length > 0 && expected.includes('array')) {
    const index = value.findIndex((item) => !test([item]));
    return index < 0 ? 'and these items do not go together' : `but its item ${index} is ${show(value[index])}`;
  }
  const kind = !isPlainObject(value) && show(value) === 'an object' && (value as object).constructor?.name;
  return `not ${kind ? `an instance of ${kind}` : show(value)}`;
}

/** A value in a few words, for a message. The content of an object is never shown. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return value.length === 0 ? 'an empty array' : 'an array';
  if (isPromise(value)) return 'a promise';
  if (types.isDate(value) && Number.isNaN(value.getTime())) return 'an invalid Date';
  return isObject(value) ? 'an object' : String(value);
}

/** "Did you mean …?" with up to three words that are near, if any is. */
export function suggest(word: string, known: Iterable<string>): string | undefined {
  const wanted = word.slice(0, 100).toLowerCase();
  const reach = Math.max(2, Math.floor(wanted.length / 3));
  const near: [number, string][] = [];
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const distance = Math.abs(lower.length - wanted.length) > reach ? Infinity : editDistance(wanted, lower);
    if (distance <= reach) near.push([distance, candidate]);
    else if (wanted.length > 3 && lower.includes(wanted)) near.push([reach + 1, candidate]);
  }
  if (near.length === 0) return undefined;
  const nearest = near.sort((a, b) => a[0] - b[0]).slice(0, 3);
  return `Did you mean ${nearest.map(([, name]) => `"${name}"`).join(' or ')}?`;
}

/** Whether a word is so near another that it is most likely a slip. Short words differ by little on purpose. */
export function isTypoOf(word: string, meant: string): boolean {
  const plain = (text: string): string => text.replace(/[_-]/g, '').toLowerCase();
  const reach = Math.min(2, Math.floor(Math.max(word.length, meant.length) / 3));
  return editDistance(plain(word), plain(meant)) <= reach && plain(word) !== `${plain(meant)}s`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length]!;
}
