import type { Response } from 'express';
import { invalidOption, isObject, show } from '../checks';
import { HypermediaError } from '../errors';
import { linkValue, MAX_LINK_HEADER } from '../http/link-header';
import { isGet } from '../links/link';
import { isLink } from '../links/link-map';
import { listOf } from '../lists';
import type { Visit } from './visit';

/** The response headers that a browser hides from other origins unless told: `cors({ exposedHeaders })`. */
export const exposedHeaders: string[] = [
  'Location',
  'Content-Location',
  'Link',
  'Deprecation',
  'Sunset',
  'api-supported-versions',
  'api-deprecated-versions',
];

/** Adds to `Vary`, and keeps what it has. */
export function vary(res: Response, names: readonly string[]): void {
  if (names.length === 0) return;
  if (res.hasHeader('Vary')) res.vary(names.join(', '));
  else res.setHeader('Vary', names.join(', '));
}

/** Appends links to the `Link` header, as far as they fit. */
export function appendLinks({ res, settings, context }: Visit, links: unknown): void {
  if (!isObject(links)) throw invalidOption('res.linkHeader()', `give links by relation, not ${show(links)}.`);
  let header = listOf(res.getHeader('Link') ?? []).join(', ');
  const leftOut: string[] = [];
  for (const [relation, value] of Object.entries(links)) {
    for (const link of listOf(value).filter(Boolean)) {
      if (!isLink(link)) {
        const cure = 'Build it first, with req.links.to(name, values).';
        throw invalidOption('res.linkHeader()', `${show(relation)} is ${show(link)}, which is no link. ${cure}`);
      }
      if (link.templated || !isGet(link)) continue;
      const longer = `${header}${header && ', '}${linkValue(relation, link)}`;
      if (longer.length <= MAX_LINK_HEADER) header = longer;
      else leftOut.push(relation);
    }
  }
  if (header !== '') res.setHeader('Link', header);
  if (leftOut.length === 0) return;
  const cause = `The Link header would pass ${MAX_LINK_HEADER} bytes, so it lacks ${show([...new Set(leftOut)].join(', '))}.`;
  const cure = 'Send those links in the body, or shorten them.';
  settings.warn(new HypermediaError('LINK_HEADER_FULL', `${cause} ${cure}`, { route: context.entry?.name }));
}
