// A signature is `<expiry>.<HMAC>`. It is made from what a URL means and not from its bytes, which clients rewrite.
import { createHmac, type KeyObject, timingSafeEqual } from 'crypto';
import { MAX_QUERY_PAIRS } from '../../http/query-parser';
import { decodePair, splitTarget } from '../../http/urls';

/** The key of the query that holds it. */
export const KEY = 'signature';

type Pair = readonly [key: string, value: string];

/** All that a signature covers, but for its expiry. */
export interface Subject {
  scope: string | undefined;
  method: string;
  /** The api's mount, escaped. */
  mount: string;
  /** The route's whole path, as it was declared. */
  path: string;
  version: string | undefined;
  values: readonly unknown[];
  pairs: readonly Pair[];
}

/** `expiry` is in Unix seconds. One too far away to be written is the same as none, which is written as 0. */
export function sign(subject: Subject, expiry: number, key: KeyObject): string {
  const { scope, method, mount, path, version, values, pairs } = subject;
  const written = Number.isSafeInteger(expiry) ? expiry : 0;
  const covered = [
    'express-hypermedia signed link 1',
    scope,
    method === 'HEAD' ? 'GET' : method,
    mount.split('/').map((segment) => decodeStrictly(segment) ?? [segment]),
    path,
    version,
    values,
    // The sort is stable, so the order of a repeated key counts.
    pairs.toSorted(([a], [b]) => (a < b ? -1 : Number(a > b))),
    written,
  ];
  return `${written}.${createHmac('sha256', key).update(JSON.stringify(covered)).digest('base64url')}`;
}

/** When a signature expires, or `undefined` unless one of the keys made it for this subject. */
export function expiryOf(signature: string, subject: Subject, keys: readonly KeyObject[]): number | undefined {
  const written = /^(\d{1,16})\.[\w-]{43}$/.exec(signature)?.[1];
  if (written === undefined) return undefined;
  const expiry = Number(written) || Infinity;
  const given = Buffer.from(signature);
  const fits = (key: KeyObject): boolean => {
    const expected = Buffer.from(sign(subject, expiry, key));
    return expected.length === given.length && timingSafeEqual(expected, given);
  };
  return keys.some(fits) ? expiry : undefined;
}

/** A request's signature and the pairs that it must cover. It has none if Express might read other values than these. */
export function readRequest(url: string, isIgnored: (key: string) => boolean): { signature?: string; pairs: Pair[] } {
  const sent = (splitTarget(url).query ?? '').split('&');
  // Express drops the pairs beyond its limit, so a flood of ignored ones could push out those that are covered.
  if (sent.length > MAX_QUERY_PAIRS) return { pairs: [] };
  const pairs: Pair[] = [];
  const signatures: string[] = [];
  for (const text of sent.filter(Boolean)) {
    const pair = decodePair(text);
    if (pair[0] === KEY) signatures.push(pair[1]);
    else if (!hasOneKey(text)) return { pairs: [] };
    else if (isIgnored(pair[0])) continue;
    else if (decodeStrictly(text) === undefined) return { pairs: [] };
    else pairs.push(pair);
  }
  return { signature: signatures.length === 1 ? signatures[0] : undefined, pairs };
}

/** Whether each parser reads the same key. The extended one ends it at `]=`, even within the value. */
function hasOneKey(pair: string): boolean {
  const key = pair.split('=', 1)[0]!;
  const bracket = /(?:\]|%5d)=/i.exec(pair);
  return decodeStrictly(key) !== undefined && (!bracket || bracket.index < key.length);
}

/** `undefined` for a malformed escape, on which parsers differ. */
function decodeStrictly(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}
