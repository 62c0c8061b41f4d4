import { invalidOption } from '../../checks';
import { decodePair, escapeChars, escapePath, splitTarget, trimSlashes } from '../../http/urls';
import { isFeaturesKey } from '../../registry/declared';
import type { Link } from '../../types/link';
import type { LinkContext, LinkOrigin } from '../context';
import { createLink } from './link';
import { ownUrlOf } from './url';

/** The request's own URL, from which `self` and paging links are made. */
export class RequestUrl {
  readonly #base: string;
  readonly #path: string;
  /** The `key=value` parts of the query as they were sent, but for those of `dropQuery`. */
  readonly #pairs: string[];

  /** `caller` is the method of the builder. */
  constructor(
    private readonly context: LinkContext,
    private readonly caller: string,
  ) {
    const { origin } = context;
    if (origin.req === undefined) {
      throw invalidOption(`links.${caller}()`, 'there is no request here. Use req.links, or link by name with to().');
    }
    const { path, query } = splitTarget(origin.req.originalUrl);
    const dropQuery = keysToDrop(origin);
    this.#base = origin.mountPath === undefined ? origin.prefix : origin.base;
    this.#path = escapePath(pathBeneath(this.#base, origin, path));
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
    const { context } = this;
    const href = ownUrlOf(context, this.caller === 'self' ? 'self' : 'page', this.#base, this.#path, pairs);
    return createLink(href, undefined, context.position.route);
  }
}

/** A key that a signature covers stays. Without it `self` would be refused, and a paging link would grant more. */
function keysToDrop({ settings: { dropQuery }, position: { route } }: LinkOrigin): readonly string[] {
  if (dropQuery.length === 0 || !route?.declared.features.some(({ grantsAccess }) => grantsAccess)) return dropQuery;
  return dropQuery.filter((key) => isFeaturesKey(route.declared.features, key));
}

/** What follows `base` in the request's URL, as its client sees that. Middleware may have rewritten the path. */
function pathBeneath(base: string, { req, entrance, mountPath }: LinkOrigin, sent: string): string {
  const routed = trimSlashes((req!.baseUrl ?? '') + splitTarget(req!.url).path);
  const cutOff = trimSlashes(sent).endsWith(routed) ? sent.slice(0, trimSlashes(sent).length - routed.length) : '';
  // What middleware has cut off the start goes in once, where the base has it too.
  const path = base.endsWith(escapePath(cutOff)) ? sent.slice(cutOff.length) : sent;
  if (mountPath === undefined) return path;
  const { mount, url } = entrance!;
  return `${path}/`.startsWith(`${mount}/`) ? path.slice(mount.length) : splitTarget(url).path;
}

/** The extended query parser reads `token[]` and `token[0]` as `token` too. */
function hasKey(pair: string, key: string): boolean {
  const [sent] = decodePair(pair);
  return sent === key || sent.startsWith(`${key}[`);
}
