import { invalidOption } from '../../checks';
import { decodePair, escapeChars, escapePath, keepOnHost, splitTarget } from '../../http/urls';
import type { Link } from '../../types/link';
import type { LinkContext } from '../context';
import { withBase } from './href';
import { createLink } from './link';

/** The request's own URL, from which `self` and paging links are made. */
export class RequestUrl {
  readonly #path: string;
  /** The `key=value` parts of the query as they were sent, but for those of `dropQuery`. */
  readonly #pairs: string[];

  /** `caller` is for the error outside a request. */
  constructor(
    private readonly context: LinkContext,
    caller: string,
  ) {
    if (context.req === undefined) {
      throw invalidOption(`links.${caller}()`, 'there is no request here. Use req.links, or link by name with to().');
    }
    const { path, query } = splitTarget(context.req.originalUrl);
    const { dropQuery } = context.settings;
    this.#path = publicPath(context, path);
    const pairs = query ? escapeChars(query, /[^!-~]+/g).split('&') : [];
    this.#pairs = dropQuery.length === 0 ? pairs : pairs.filter((pair) => !dropQuery.some((key) => hasKey(pair, key)));
  }

  /** The link, with these keys set where they stand, or else at the end. `undefined` removes a key. */
  link(changes: readonly (readonly [key: string, encoded: string | undefined])[] = []): Link {
    let pairs = this.#pairs;
    for (const [key, value] of changes) {
      const at = pairs.findIndex((pair) => hasKey(pair, key));
      pairs = pairs.filter((pair) => !hasKey(pair, key));
      if (value !== undefined) pairs.splice(at < 0 ? pairs.length : at, 0, `${encodeURIComponent(key)}=${value}`);
    }
    return createLink(
      pairs.length > 0 ? `${this.#path}?${pairs.join('&')}` : this.#path,
      undefined,
      this.context.route,
    );
  }
}

/** The request's path as its client sees it. */
function publicPath(context: LinkContext, path: string): string {
  const { entered } = context;
  if (entered === undefined) return keepOnHost(context.prefix + escapePath(path));
  // Middleware before the api may have rewritten the path, mount and all.
  const isBeneathMount = `${path}/`.startsWith(`${entered.mount}/`);
  return withBase(
    context,
    escapePath(isBeneathMount ? path.slice(entered.mount.length) : splitTarget(entered.url).path),
  );
}

/** The extended query parser reads `token[]` and `token[0]` as `token` too. */
function hasKey(pair: string, key: string): boolean {
  const [sent] = decodePair(pair);
  return sent === key || sent.startsWith(`${key}[`);
}
