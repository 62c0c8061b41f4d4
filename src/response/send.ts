// The steps that `res.json`, `res.resource` and `res.createdAtRoute` share.
import type { Response } from 'express';
import { dropsPromise, invalidOption, isPlainObject, show } from '../checks';
import type { HypermediaError } from '../errors/error';
import { WARNINGS } from '../errors/warnings';
import { hal } from '../formats/hal';
import type { Negotiation } from '../formats/negotiation';
import { isLink } from '../links/maps/link-map';
import type { Data } from '../links/resources/as-sent';
import { Resource } from '../links/resources/resource';
import { warn } from '../links/warnings';
import { listOf } from '../lists';
import type { DeclaredRoute, LinkMapTree } from '../registry/declared';
import type { Links } from '../types/link';
import { vary } from './headers';
import type { RequestState } from '../request/request-state';
import { type Json, onlyStringifies, sendJsonText, setJsonType } from './send-json';
import { writeVersionHeaders } from './version-headers';

export const ACCEPT = ['Accept'];

/** Sets the headers that a resource has in each format. A format may show them. */
export function beginResource(state: RequestState): void {
  state.linkedRoute = undefined;
  writeVersionHeaders(state);
  vary(state.res, ACCEPT);
}

/** Sends a resource in the first format that `Accept` prefers and that does not decline. */
export function sendResource(
  state: RequestState,
  body: Resource,
  negotiation: Negotiation,
  json = state.res.json as Json,
): Response {
  const { req, res } = state;
  beginResource(state);
  for (const { type, format } of negotiation.offersFor(req.headers.accept)) {
    const rendered = format.render(body, req);
    if (rendered === undefined) continue;
    if (dropsPromise(rendered)) {
      throw invalidOption(`The format for ${type}`, '"render" gave a promise. Answer at once.');
    }
    if (typeof rendered === 'string' || Buffer.isBuffer(rendered)) {
      return res.setHeader('Content-Type', type).send(rendered);
    }
    if (format === hal && onlyStringifies(res, json)) return sendJsonText(res, type, JSON.stringify(rendered));
    return json.call(setJsonType(res, type), rendered);
  }
  return res;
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

/** The links that the route's `paging` gives for a body. A fault in it is a warning. */
export function pagingLinks(
  { req, context }: RequestState,
  route: DeclaredRoute | undefined,
  body: unknown,
): Links | undefined {
  if (route?.paging === undefined) return undefined;
  const { paging } = route;
  let fault: HypermediaError;
  try {
    const given = paging(body instanceof Resource ? body.given : body, req);
    return given ? readLinks(given) : undefined;
  } catch (cause) {
    fault = WARNINGS.pagingFailed(context.route?.name, cause);
  }
  warn(context, fault);
  return undefined;
}

function readLinks(given: unknown): Links {
  const cure = 'Return built links by relation, as req.links.page() does';
  if (dropsPromise(given) || !isPlainObject(given)) throw new Error(`it gave ${show(given)}. ${cure}`);
  const links: Links = {};
  for (const [relation, value] of Object.entries(given)) {
    const built = listOf(value).filter(Boolean);
    if (!built.every(isLink)) throw new Error(`its ${show(relation)} is no link. ${cure}`);
    if (value && relation !== '__proto__') links[relation] = Array.isArray(value) ? built : built[0]!;
  }
  return links;
}

/** Warns if an object has none of the keys that the paths of `linksAt` start with. */
export function warnIfUnused({ context }: RequestState, { children }: LinkMapTree, fields: Data): void {
  if (children.size === 0) return;
  for (const key of children.keys()) if (Object.prototype.propertyIsEnumerable.call(fields, key)) return;
  warn(context, WARNINGS.linksUnused(context.route?.name, [...children.keys()], Object.keys(fields)));
}
