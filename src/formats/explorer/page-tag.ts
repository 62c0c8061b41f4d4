// A script can't read the headers of the response that loaded its page, so the page's tag is written into its forms.
import { URL } from 'url';
import type { Request } from 'express';
import { revisionOf, tagOf } from '../../http/entity-tags';
import { trimSlashes } from '../../http/urls';
import { routeOfLink } from '../../links/urls/link';
import type { Link } from '../../types/link';

type ETagFunction = ((bytes: Buffer) => string | undefined) | undefined;

/** Gives what a link's form sends as `If-Match`: its `etag`, or else the page's revision if it leads to the page's URL. */
export function tagsOfPage(req: Request): (link: Link) => string | undefined {
  const self = req.links.self();
  const route = routeOfLink(self)?.declared;
  const revision = revisionOfPage(req, route?.options.revision !== undefined);
  if (revision === undefined) return ({ etag }) => etag;

  const base = new URL(self.href, 'http://page.invalid');
  /** A key such as `embed` or `signature` does not make it another resource. */
  const identify = (href: string): string => {
    const { origin, pathname, searchParams } = new URL(href, base);
    searchParams.sort();
    const pairs = [...searchParams].filter(([key]) => !route?.features.some((one) => one.ownsQueryKey?.(key)));
    return JSON.stringify([origin, trimSlashes(pathname), pairs]);
  };
  const own = identify(self.href);
  return ({ etag, href, templated }) => etag ?? (!templated && identify(href) === own ? tagOf(revision) : undefined);
}

/** The revision in the tag that the response will have. It does not depend on the bytes, which are not written yet. */
function revisionOfPage({ method, res }: Request, hasOption: boolean): string | undefined {
  // The answer to a POST may be another resource than the one at its URL.
  if (method !== 'GET' && method !== 'HEAD') return undefined;
  const makeTag = (hasOption ? res?.app.get('etag fn') : undefined) as ETagFunction;
  return revisionOf(String(res?.getHeader('ETag') ?? makeTag?.(Buffer.alloc(0))));
}
