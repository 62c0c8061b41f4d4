import { show } from '../checks';
import { type HypermediaError, linkError } from '../errors/error';

/** A value as text, or `undefined` for what is no value. */
export function textOf(value: unknown): string | undefined {
  switch (typeof value) {
    case 'string':
      return value;
    case 'number':
      return Number.isFinite(value) ? String(value) : undefined;
    case 'bigint':
    case 'boolean':
      return String(value);
    case 'object': {
      const toJSON = (value as { toJSON?: unknown } | null)?.toJSON;
      const json: unknown = typeof toJSON === 'function' ? toJSON.call(value) : undefined;
      return typeof json === 'string' ? json : undefined;
    }
    default:
      return undefined;
  }
}

const UNRESERVED = new Uint8Array(128).map((_, code) => Number(/[\w.~-]/.test(String.fromCharCode(code))));

/** `encodeURIComponent`, which most values don't need. `undefined` for a lone surrogate. */
export function encode(text: string): string | undefined {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 127 || UNRESERVED[code] === 0) return escape(text);
  }
  return text;
}

function escape(text: string): string | undefined {
  try {
    return encodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** The `INVALID_VALUE` for one value of a link. */
export function invalidValue(route: string, key: string, value: unknown, reason: string): HypermediaError {
  return linkError('INVALID_VALUE', route, `"${key}" is ${show(value)}, ${reason}.`);
}

/** A value as text. `route` and `key` are for the error. */
export function valueText(value: unknown, route: string, key: string): string {
  const text = textOf(value);
  if (text !== undefined) return text;
  const kinds = 'a string, a finite number, a bigint, a boolean, or an object whose toJSON() gives a string';
  throw invalidValue(route, key, value, `which is no value. Give ${kinds}`);
}

/** A value, encoded for a query or a fragment. */
export function encodeValue(value: unknown, route: string, key: string): string {
  const encoded = encode(valueText(value, route, key));
  if (encoded !== undefined) return encoded;
  throw invalidValue(route, key, value, 'which has a lone surrogate. Give well-formed text');
}

/** Clients drop or collapse these segments, however they are encoded. */
export function isLostSegment(text: string): boolean {
  return text.length < 3 && (text === '' || text === '.' || text === '..');
}
