import { checkKeys, isObject } from './checks';
import { ClientError } from './errors';
import { setQuery } from './query';
import { isJsonType, nextLink, readBody } from './read';
import { checkOrigin, pageUrl, send } from './send';
import { expand } from './template';
import type { Client, ClientOptions, FollowOptions, HeaderValues, Link } from './types';

const ACCEPT = 'application/hal+json, application/json;q=0.9, */*;q=0.1';

/**
 * A client that follows the links of one origin. `Operations` is what openapi-typescript generates from a document with
 * `typedLinks`.
 * @example
 * const { follow } = createClient<operations>({ baseUrl: 'https://example.com' });
 * const root = await follow({ href: '/api', operationId: 'Root' });
 * const teas = await follow(root._links.teas!, { query: { page: 2 } });
 */
export function createClient<Operations = Record<string, unknown>>(options: ClientOptions = {}): Client<Operations> {
  checkKeys(options, ['baseUrl', 'headers', 'fetch']);
  const base = baseOf(options);

  const urlOf = (link: Link, call: FollowOptions, from = base): URL => {
    checkKeys(call, ['values', 'query', 'body', 'headers', 'signal']);
    const url = resolveLink(link, call, from);
    checkOrigin(url, base, 'The link');
    return url;
  };

  const exchange = async (url: URL, link: Link, call: FollowOptions): Promise<Exchange> => {
    const method = link.method?.toUpperCase() ?? 'GET';
    // A query may hold a secret, and errors are logged.
    const what = `${method} ${url.pathname}`;
    if (call.body !== undefined && (method === 'GET' || method === 'HEAD')) {
      throw new ClientError('INVALID_OPTION', `${what} takes no "body". Follow a link that has a "method".`);
    }
    const shared = typeof options.headers === 'function' ? await options.headers() : options.headers;
    const headers = mergeHeaders({ accept: ACCEPT }, shared, { 'if-match': link.etag }, call.headers);
    const body = writeBody(call.body, headers);
    const sent = await send(options.fetch ?? fetch, { url, method, headers, body, signal: call.signal });
    return { ...sent, data: await readBody(sent.response, what) };
  };

  const request = async (link: Link, call: FollowOptions = {}): Promise<Omit<Exchange, 'url'>> => {
    const { data, response } = await exchange(urlOf(link, call), link, call);
    return { data, response };
  };

  const follow = async (link: Link, call?: FollowOptions): Promise<unknown> => (await request(link, call)).data;

  async function* pages(first: Link, firstCall: FollowOptions = {}): AsyncGenerator<unknown> {
    const seen = new Set<string>();
    let link: Link | undefined = first;
    let call = firstCall;
    let from = base;
    do {
      const url = urlOf(link, call, from);
      if (seen.has(url.href)) {
        const message = `"next" leads back to an earlier page of ${url.pathname}. Correct the server's paging.`;
        throw new ClientError('PAGING_LOOP', message);
      }
      const page = await exchange(url, link, call);
      seen.add(url.href).add(page.url.href);
      link = nextLink(page.data, page.response);
      call = { headers: call.headers, signal: call.signal };
      from = page.url;
      yield page.data;
    } while (link);
  }

  // Nothing checks an answer against the types: they are the document's promise.
  return { follow, request, pages } as unknown as Client<Operations>;
}

interface Exchange {
  data: unknown;
  response: Response;
  /** Where the response came from, after any redirects. */
  url: URL;
}

function baseOf({ baseUrl = '' }: ClientOptions): URL {
  const base = parseUrl(baseUrl, pageUrl());
  if (base?.host) return base;
  throw new ClientError('INVALID_OPTION', '"baseUrl" is no absolute URL. Give one, such as https://example.com.');
}

function parseUrl(href: string | URL, base: string | URL | undefined): URL | undefined {
  try {
    return new URL(href, base);
  } catch {
    return undefined;
  }
}

function resolveLink(link: unknown, { values, query }: FollowOptions, from: URL): URL {
  if (!isObject(link) || typeof link.href !== 'string') {
    const message = link
      ? 'This is no link. Give one object with an "href", such as body._links.self.'
      : `The link is ${String(link)}. A response has only the links that apply, so check that it has this one.`;
    throw new ClientError('INVALID_LINK', message);
  }
  if (!link.templated && Object.values(values ?? {}).some((value) => value !== undefined)) {
    throw new ClientError('INVALID_OPTION', 'The link is no template, so "values" would do nothing. Use "query".');
  }
  const url = parseUrl(link.templated ? expand(link.href, values ?? {}) : link.href, from);
  if (!url) throw new ClientError('INVALID_LINK', `The link's href, ${link.href}, is no URL.`);
  if (query !== undefined) setQuery(url, query);
  url.hash = '';
  return url;
}

/** A later header replaces an earlier one of its name. */
function mergeHeaders(...all: (HeaderValues | undefined)[]): Headers {
  const merged = new Headers();
  for (const given of all) {
    const entries = given && Symbol.iterator in given ? [...given] : Object.entries(given ?? {});
    const defined = entries.filter((entry): entry is [string, string] => entry[1] !== undefined);
    new Headers(defined).forEach((value, name) => merged.set(name, value));
  }
  return merged;
}

/** JSON, but for what `fetch` sends by itself, and for text of a type that the caller has set. */
function writeBody(body: unknown, headers: Headers): RequestInit['body'] {
  const type = headers.get('content-type');
  const isRaw =
    [FormData, Blob, URLSearchParams, ArrayBuffer, ReadableStream].some((kind) => body instanceof kind) ||
    ArrayBuffer.isView(body) ||
    (typeof body === 'string' && type !== null && !isJsonType(type));
  if (body === undefined || isRaw) return body as RequestInit['body'];
  if (type === null) headers.set('content-type', 'application/json');
  return JSON.stringify(body);
}
