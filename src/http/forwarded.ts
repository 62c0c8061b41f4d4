import type { IncomingHttpHeaders } from 'http';
import { URL } from 'url';
import { parseElements } from './parameters';
import { escapePath, hasDotSegment, trimSlashes } from './urls';

/** A host as a client named it. */
export interface Host {
  /** In lower case; an IPv6 address keeps its brackets. */
  name: string;
  port: string | undefined;
}

/** Reads `name[:port]`, or gives `undefined` for anything else. */
export function parseHost(text: string): Host | undefined {
  const found = text.length <= 260 && /^([\w-]+(?:\.[\w-]+)*\.?|\[[\da-f:.]+\])(?::(\d{1,5}))?$/i.exec(text);
  if (!found || !URL.canParse(`http://${text}`)) return undefined;
  return { name: found[1]!.toLowerCase(), port: found[2] };
}

/** The first item of a header: in a chain of proxies, the one that is nearest to the client. */
export function firstItem(header: string | string[] | undefined): string | undefined {
  return header === undefined ? undefined : String(header).split(',', 1)[0]!.trim() || undefined;
}

/** What the first proxy wrote in `Forwarded` (RFC 7239 §4). */
export function readForwarded(header: string | undefined): { host?: string; proto?: string } {
  const parameters = header === undefined ? undefined : parseElements(header)[0]?.parameters;
  return { host: parameters?.get('host'), proto: parameters?.get('proto') };
}

/** `X-Forwarded-Prefix` without its last slash. Empty unless it is a plain path. */
export function readPrefix(headers: IncomingHttpHeaders): string {
  const prefix = trimSlashes(firstItem(headers['x-forwarded-prefix']) ?? '');
  if (prefix === '' || /\/\/|[\\?#]/.test(prefix) || hasDotSegment(prefix)) return '';
  return escapePath(prefix.startsWith('/') ? prefix : `/${prefix}`);
}
