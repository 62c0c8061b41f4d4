import { isObject } from '../checks';
import { messageOf } from '../errors/error';
import { readLinkHeader } from '../http/link-header';
import { isJsonType } from '../http/media-types';
import { parseElements } from '../http/parameters';
import { isGet } from '../links/urls/link';
import { listOf } from '../lists';
import type { Link } from '../types/link';

export interface CrawlLimits {
  /** Redirects count. */
  requests: number;
  millisecondsEach: number;
  millisecondsInAll: number;
  /** A longer body is not searched for links. */
  bodyBytes: number;
}

export const CRAWL_LIMITS: CrawlLimits = {
  requests: 1000,
  millisecondsEach: 10_000,
  millisecondsInAll: 300_000,
  bodyBytes: 5 * 1024 * 1024,
};

const AT_ONCE = 4;
const ACCEPT = 'application/hal+json, application/json;q=0.9, */*;q=0.1';

/** A link from one URL to another on the origin. */
export interface Edge {
  from: string;
  rel: string;
  to: string;
}

/** What one URL answered. */
export interface Page {
  /** Why it is dead, if it is. */
  fault?: string;
  /** Where it redirects. */
  location?: string;
  isTooLarge?: boolean;
  links: { rel: string; href: string }[];
}

export interface Crawl {
  /** By URL, in the order found. */
  pages: Map<string, Page>;
  edges: Edge[];
  /** The URLs that a limit kept from being asked for. */
  unvisited: number;
  /** Links to other origins, which are never followed. */
  foreign: number;
}

/** Follows every GET link on the origin of `start`, breadth first. */
export async function crawl(
  start: URL,
  headers: Headers,
  limits: CrawlLimits,
  onProgress: (done: number, waiting: number) => void = () => undefined,
): Promise<Crawl> {
  const deadline = Date.now() + limits.millisecondsInAll;
  const queue = [withoutFragment(start)];
  const seen = new Set(queue);
  const foreign = new Set<string>();
  const pages = new Map<string, Page>();
  const edges: Edge[] = [];

  const follow = (from: string, rel: string, href: string): string | undefined => {
    if (!URL.canParse(href, from)) {
      pages.set(href, { fault: 'not a URL', links: [] });
      edges.push({ from, rel, to: href });
      return undefined;
    }
    const url = new URL(href, from);
    const to = withoutFragment(url);
    if (url.origin !== start.origin || url.protocol !== start.protocol) return void foreign.add(to);
    edges.push({ from, rel, to });
    if (!seen.has(to)) queue.push(to);
    seen.add(to);
    return to;
  };

  let done = 0;
  while (done < Math.min(queue.length, limits.requests) && Date.now() < deadline) {
    const batch = queue.slice(done, Math.min(done + AT_ONCE, limits.requests));
    const answers = await Promise.all(batch.map((url) => visit(url, headers, limits)));
    answers.forEach((page, index) => {
      const url = batch[index]!;
      pages.set(url, page);
      for (const { rel, href } of page.links) follow(url, rel, href);
      page.location &&= follow(url, 'redirect', page.location);
    });
    done += batch.length;
    onProgress(done, queue.length - done);
  }
  markLoops(pages);
  return { pages, edges, unvisited: queue.length - done, foreign: foreign.size };
}

async function visit(url: string, given: Headers, limits: CrawlLimits): Promise<Page> {
  const headers = new Headers(given);
  if (!headers.has('accept')) headers.set('accept', ACCEPT);
  try {
    // Redirects are followed as links are, so that none leaves the origin.
    const signal = AbortSignal.timeout(limits.millisecondsEach);
    const response = await fetch(url, { headers, redirect: 'manual', signal });
    const type = parseElements(response.headers.get('content-type') ?? '')[0]?.value ?? '';
    const inHeader = readLinkHeader(response.headers.get('link') ?? '');
    if (response.ok && isJsonType(type)) {
      const text = await readText(response, limits.bodyBytes);
      if (text === undefined) return { links: inHeader, isTooLarge: true };
      return { links: [...(text === '' ? [] : halLinks(JSON.parse(text))), ...inHeader] };
    }
    await response.body?.cancel();
    if (response.status >= 400) return { fault: `${response.status} ${response.statusText}`.trim(), links: [] };
    return { links: inHeader, location: (!response.ok && response.headers.get('location')) || undefined };
  } catch (error) {
    const { name, cause } = error as Error;
    if (name === 'TimeoutError') return { fault: `no answer in ${limits.millisecondsEach / 1000} s`, links: [] };
    return {
      fault: name === 'SyntaxError' ? 'not valid JSON' : messageOf(cause ?? error) || 'no connection',
      links: [],
    };
  }
}

/** The body, or `undefined` as soon as it passes the limit. */
async function readText({ body }: Response, limit: number): Promise<string | undefined> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of body ?? []) {
    bytes += chunk.length;
    if (bytes > limit) return undefined;
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

/** The GET links of each `_links` in a document, at any depth. Those of what is under `items` are `items.self`. */
function halLinks(document: unknown): Page['links'] {
  const links: Page['links'] = [];
  const values = [{ value: document, prefix: '' }];
  for (const { value, prefix } of values) {
    if (typeof value !== 'object' || value === null) continue;
    for (const [key, inner] of Object.entries(value)) {
      if (key !== '_links' || !isObject(inner)) {
        values.push({ value: inner, prefix: Array.isArray(value) ? prefix : `${key}.` });
        continue;
      }
      for (const [rel, given] of Object.entries(inner)) {
        for (const link of listOf(given)) if (isFollowable(link)) links.push({ rel: prefix + rel, href: link.href });
      }
    }
  }
  return links;
}

function isFollowable(link: unknown): link is Link {
  if (!isObject(link) || typeof link.href !== 'string' || link.templated) return false;
  return isGet({ href: link.href, method: String(link.method ?? 'GET') });
}

function markLoops(pages: ReadonlyMap<string, Page>): void {
  for (const [url, page] of pages) {
    const passed = new Set<string>();
    for (let next = page.location; next !== undefined && !passed.has(next); next = pages.get(next)?.location) {
      passed.add(next);
    }
    if (passed.has(url)) page.fault = 'redirects in a loop';
  }
}

function withoutFragment(url: URL): string {
  return url.href.split('#', 1)[0]!;
}
