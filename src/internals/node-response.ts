// What is assumed of how Node's `ServerResponse` writes its headers.
import type { OutgoingHttpHeader, ServerResponse } from 'http';

type WriteHead = (this: ServerResponse, status: number, reason?: unknown, headers?: unknown) => ServerResponse;

/**
 * Calls `listener` just before the headers leave, when those given to `res.writeHead` are set too.
 * The package on-headers does this, but loses the headers of `writeHead(status, undefined, headers)`.
 */
export function beforeHeaders(res: ServerResponse, listener: () => void): void {
  const writeHead = res.writeHead as WriteHead;
  const withListener = function (
    this: ServerResponse,
    status: number,
    reason?: unknown,
    headers?: unknown,
  ): ServerResponse {
    if (this.headersSent) return writeHead.call(this, status, reason, headers);
    const hasReason = typeof reason === 'string';
    const given = hasReason ? headers : (headers ?? reason);
    if (given) setHeaders(this, given);
    listener();
    return hasReason ? writeHead.call(this, status, reason) : writeHead.call(this, status);
  };
  // V8 puts a function that is written straight into a property in the old generation, and the request with it.
  res.writeHead = withListener;
}

/**
 * Calls `listener` before middleware that has wrapped `res.end` gets the body. A cache copies the headers there, and
 * Node calls `writeHead` only later.
 */
export function beforeBody(res: ServerResponse, listener: () => void): void {
  const methods = res as unknown as Record<'write' | 'end', (...args: unknown[]) => unknown>;
  for (const name of ['write', 'end'] as const) {
    const method = methods[name];
    methods[name] = function (...args) {
      if (!res.headersSent) listener();
      return method.apply(this, args);
    };
  }
}

/** Node keeps the headers that were given to `writeHead` only as text. */
export function headerTextOf(res: ServerResponse): string {
  return (res as { _header?: string })._header ?? '';
}

/** Node takes an object, a list of pairs, or a flat list of names and values. A list may repeat a name. */
function setHeaders(res: ServerResponse, headers: object): void {
  const list: unknown[] = Array.isArray(headers) ? headers : Object.entries(headers);
  const flat = Array.isArray(list[0]) ? list.flat() : list;
  const seen = new Set<string>();
  for (let index = 0; index < flat.length; index += 2) {
    const [name, value] = [flat[index] as string, flat[index + 1] as OutgoingHttpHeader];
    if (!name) continue;
    if (list === headers && seen.has(name.toLowerCase())) res.appendHeader(name, value as string);
    else res.setHeader(name, value);
    seen.add(name.toLowerCase());
  }
}
