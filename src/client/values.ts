// What can stand in a URL. These are the values that the server's links take.
import { isObject } from './checks';
import { ClientError } from './errors';

export const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

/** `undefined` for what is not one value, such as a list. */
export function textOf(value: unknown): string | undefined {
  if (['string', 'bigint', 'boolean'].includes(typeof value) || Number.isFinite(value)) return String(value);
  const json: unknown = isObject(value) && typeof value.toJSON === 'function' ? value.toJSON() : undefined;
  return typeof json === 'string' ? json : undefined;
}

/** Whether it is a plain object, of any realm, that is not one value. */
export function isFields(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (prototype === null || Object.getPrototypeOf(prototype) === null) && textOf(value) === undefined;
}

/** One value, percent-encoded. `key` is for the error. */
export function encodeValue(value: unknown, key: string): string {
  const text = textOf(value);
  if (text === undefined) {
    throw invalidValue(key, "can't stand in a URL. Give a string, a finite number, a boolean or a valid Date");
  }
  if (/\p{Surrogate}/u.test(text)) throw invalidValue(key, 'has a lone surrogate. Give well-formed text');
  return encodeURIComponent(text);
}

export function invalidValue(key: string, reason: string): ClientError {
  return new ClientError('INVALID_VALUE', `The value of "${key}" ${reason}.`);
}
