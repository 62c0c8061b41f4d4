// A response with parts may be cached only as each of them may.
import type { OutgoingHttpHeader } from 'http';
import type { Response } from 'express';
import { parseElements } from '../../http/parameters';
import type { Part } from './parts';

/** What speaks of the outer body alone, or lets a CDN overrule `Cache-Control`. */
const DROPPED =
  /^(?:last-modified|expires|.+-cache-control|surrogate-(?:control|key)|(?:.+-)?cache-tag|edge-control|x-accel-expires)$/i;

const UNKNOWN = 'private, no-cache';

/** Sets the headers of the whole. They hold also against middleware that sets its own as the headers leave. */
export function setCaching(res: Response, parts: readonly Part[], hasFault: boolean): void {
  const names = parts.flatMap(({ headers }) => String(headers.vary ?? '').match(/[\w!#$%&'*+.^`|~-]+/g) ?? []);
  if (names.length > 0) res.vary([...new Set(names)].join(', '));
  for (const name of res.getHeaderNames()) if (DROPPED.test(name)) res.removeHeader(name);

  const ofParts = new Set(parts.map(({ body, headers }) => String((body && headers['cache-control']) ?? UNKNOWN)));
  const combined = (own: OutgoingHttpHeader | readonly string[] | undefined): string =>
    hasFault ? 'no-store' : parts.length === 0 ? String(own) : strictest([String(own ?? UNKNOWN), ...ofParts]);
  const own = res.getHeader('Cache-Control');
  if (hasFault || own !== undefined || parts.some(({ headers }) => headers['cache-control'] !== undefined)) {
    res.setHeader('Cache-Control', combined(own));
  }
  const { setHeader } = res;
  const guarded: typeof setHeader = function (this: Response, name, value): Response {
    if (DROPPED.test(name)) return this;
    return setHeader.call(this, name, name.toLowerCase() === 'cache-control' ? combined(value) : value);
  };
  res.setHeader = guarded; // For the reason in `beforeHeaders`, it is not written straight into the property.
}

type Directives = ReadonlyMap<string, string>;

function directivesOf(header: string): Directives {
  const all = parseElements(header.replace(/="[^"]*,[^"]*"/g, '=""'));
  return new Map(all.flatMap(({ value, parameters }) => [...(value ? new Map([[value, '']]) : parameters)]));
}

/** RFC 9111 §5.2.2. What forbids holds if any has it, and what permits only if all do. */
function strictest(headers: readonly string[]): string {
  const all = headers.map(directivesOf);
  const inAny = (name: string): boolean => all.some((one) => one.has(name));
  const inAll = (name: string): boolean => all.every((one) => one.has(name));
  const least = (name: string, otherwise = name): string => {
    const given = all.flatMap((one) => one.get(name) ?? one.get(otherwise) ?? []);
    return `${name}=${Math.min(...given.map((text) => (/^\d+$/.test(text) ? Math.min(Number(text), 2 ** 31) : 0)))}`;
  };
  if (inAny('no-store')) return ['no-store', ...['no-transform'].filter(inAny)].join(', ');
  const result = inAny('private') ? ['private'] : ['public'].filter(inAll);
  if (inAny('no-cache')) {
    result.push('no-cache');
  } else {
    if (inAny('max-age')) result.push(least('max-age'));
    if (inAny('s-maxage') && !inAny('private')) result.push(least('s-maxage', 'max-age'));
    result.push(...['stale-while-revalidate', 'stale-if-error'].filter(inAll).map((name) => least(name)));
    result.push(...['immutable'].filter(inAll));
  }
  result.push(...['must-revalidate', 'proxy-revalidate', 'no-transform'].filter(inAny));
  return result.join(', ') || 'no-cache';
}
