// Sends a request, and keeps it on its origin through any redirect.
import { ClientError } from './errors';
import type { ClientOptions } from './types';

type Fetch = NonNullable<ClientOptions['fetch']>;

export interface Outgoing {
  url: URL;
  method: string;
  headers: Headers;
  body: RequestInit['body'];
  signal: AbortSignal | undefined;
}

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
/** `fetch` drops `Authorization` when a redirect leaves the origin, and the others are no secret. */
const SAFE_IN_REDIRECT = ['accept', 'authorization', 'content-type', 'if-match'];

/** The URL of the page or the worker. Node has none. */
export const pageUrl = (): string | undefined => (globalThis as { location?: { href: string } }).location?.href;

/** Not `url.origin`, which a `blob:` URL shares with its maker, and which is "null" for each unknown scheme. */
const originOf = ({ protocol, host }: URL): string => `${protocol}//${host}`;

export function checkOrigin(url: URL, base: URL, what: string, response?: Response): void {
  if (originOf(url) === originOf(base)) return;
  const cause = `${what} leads to ${originOf(url)}, and this client is for ${originOf(base)}.`;
  throw new ClientError('OTHER_ORIGIN', `${cause} Use fetch, or a client with that baseUrl.`, response);
}

/** The last response, and the URL that gave it. */
export async function send(fetch: Fetch, request: Outgoing): Promise<{ response: Response; url: URL }> {
  const { signal } = request;
  let { url, method, headers, body } = request;
  const policy = redirectPolicy(request);
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    signal?.throwIfAborted();
    const response = await fetch(url.href, { method, headers, body, signal, ...policy });
    if (response.type === 'opaqueredirect') {
      const cause = `${url.pathname} redirects, and the browser hides where to, so your headers could leave the origin.`;
      throw new ClientError('REDIRECT_FAILED', `${cause} Link to the final URL, or send only Authorization.`, response);
    }
    const { status } = response;
    const location = REDIRECTS.includes(status) ? response.headers.get('location') : null;
    url = new URL(location ?? (response.url || url), url);
    if (location !== null) response.body?.cancel().catch(() => {});
    checkOrigin(url, request.url, 'A redirect', response);
    if (location === null) return { response, url };
    // As the Fetch Standard has it.
    if (status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST') {
      [method, body, headers] = ['GET', undefined, new Headers(headers)];
      // The condition was for the write, and not for what it leads to.
      for (const name of ['content-type', 'if-match']) headers.delete(name);
    }
  }
  throw new ClientError('REDIRECT_FAILED', `${request.url.pathname} redirects more than ${MAX_REDIRECTS} times.`);
}

/**
 * Node shows a redirect's `Location`, so there each is checked before it is followed. A browser does not. It can keep a
 * request on the page's own origin, and for an api elsewhere it may follow only if no header could leak.
 */
function redirectPolicy({ url, headers }: Outgoing): RequestInit {
  const page = pageUrl();
  if (page === undefined) return { redirect: 'manual' };
  if (originOf(new URL(page)) === originOf(url)) return { mode: 'same-origin' };
  return [...headers.keys()].every((name) => SAFE_IN_REDIRECT.includes(name)) ? {} : { redirect: 'manual' };
}
