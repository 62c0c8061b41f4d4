import type { Response } from 'express';
import { invalidOption, isObject, show } from '../checks';
import { WARNINGS } from '../errors/warnings';
import { linkValue, MAX_LINK_HEADER } from '../http/link-header';
import { isLink } from '../links/maps/link-map';
import { isGet } from '../links/urls/link';
import { warn } from '../links/warnings';
import { listOf } from '../lists';
import type { RequestState } from '../request/request-state';

/**
 * The response headers that a browser hides from other origins unless told.
 * @example
 * express().use(cors({ exposedHeaders: [...exposedHeaders, 'Retry-After'] }));
 */
export const exposedHeaders: string[] = [
  'Location',
  'Content-Location',
  'Link',
  'Deprecation',
  'Sunset',
  'api-supported-versions',
  'api-deprecated-versions',
  'ETag',
];

export const ACCEPT = ['Accept'];

/** Adds to `Vary`, and keeps what it has. */
export function vary(res: Response, names: readonly string[]): void {
  if (names.length === 0) return;
  if (res.hasHeader('Vary')) res.vary(names.join(', '));
  else res.setHeader('Vary', names.join(', '));
}

/** A client that pages can't do without these, so they get their room first. */
const FIRST_TO_FIT = ['prev', 'next'];

/** Appends links to the `Link` header, as far as they fit. */
export function appendLinks({ res, context }: RequestState, links: unknown): void {
  const earlier = listOf(res.getHeader('Link') ?? []).join(', ');
  const values = linkValuesOf(links);
  const rank = ({ relation }: LinkValue): number => FIRST_TO_FIT.indexOf(relation);
  const leftOut = new Set<LinkValue>();
  let length = earlier.length;
  for (const value of values.toSorted((a, b) => rank(b) - rank(a))) {
    const longer = length + (length > 0 ? ', '.length : 0) + value.text.length;
    if (longer <= MAX_LINK_HEADER) length = longer;
    else leftOut.add(value);
  }
  const kept = values.filter((value) => !leftOut.has(value)).map(({ text }) => text);
  if (kept.length > 0) res.setHeader('Link', [earlier, ...kept].filter(Boolean).join(', '));
  if (leftOut.size === 0) return;
  const relations = new Set([...leftOut].map(({ relation }) => relation));
  warn(context, WARNINGS.linkHeaderFull(context.position.route?.name, MAX_LINK_HEADER, [...relations].join(', ')));
}

interface LinkValue {
  relation: string;
  text: string;
}

function linkValuesOf(links: unknown): LinkValue[] {
  if (!isObject(links)) throw invalidOption('res.linkHeader()', `give links by relation, not ${show(links)}.`);
  return Object.entries(links).flatMap(([relation, value]) =>
    listOf(value).flatMap((link) => {
      if (!link) return [];
      if (isLink(link)) return link.templated || !isGet(link) ? [] : { relation, text: linkValue(relation, link) };
      const cure = 'Build it first, with req.links.to(name, values).';
      throw invalidOption('res.linkHeader()', `${show(relation)} is ${show(link)}, which is no link. ${cure}`);
    }),
  );
}

const HEADERS_OF_THE_BODY = ['content-type', 'location', 'content-location', 'link'];

/** Runs `send`. If the body can't be written, the error's response has none of the headers that were meant for it. */
export function undoIfThrown(res: Response, send: () => Response): Response {
  const { statusCode } = res;
  const hasAny = res.getHeaderNames().some((name) => HEADERS_OF_THE_BODY.includes(name));
  const before = hasAny ? HEADERS_OF_THE_BODY.map((name) => res.getHeader(name)) : [];
  try {
    return send();
  } catch (error) {
    if (res.headersSent) throw error;
    res.statusCode = statusCode;
    HEADERS_OF_THE_BODY.forEach((name, index) => {
      const value = before[index];
      if (value === undefined) res.removeHeader(name);
      else res.setHeader(name, value);
    });
    throw error;
  }
}
