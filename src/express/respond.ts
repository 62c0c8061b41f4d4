import express, { type Response } from 'express';
import { checkOptions, dropsPromise, invalidOption, isObject, type Rule } from '../checks';
import { JSON_TYPE, type Negotiation } from '../formats/negotiation';
import { createLinker } from '../links/builder';
import { hrefOf, LINK_OPTIONS, type Order, readOrder } from '../links/href';
import { createLink, tailOf } from '../links/link';
import { Plan } from '../links/link-map';
import { dataOf, jsonOf, Resource } from '../links/resource';
import { linkRows, writeRows } from '../links/rows';
import type { Link, LinkOptions } from '../links/types';
import { findVersion } from '../registry/resolve';
import { appendLinks, vary } from './headers';
import type { RedirectOptions } from './types';
import { writeVersionHeaders } from './version-headers';
import { type Visit, visitOf } from './visit';

type Json = (this: Response, ...args: unknown[]) => Response;

const ACCEPT = ['Accept'];

const REDIRECT_OPTIONS: Record<keyof RedirectOptions, Rule> = {
  ...LINK_OPTIONS,
  status: [(value) => Number.isInteger(value) && Number(value) >= 300 && Number(value) < 400, 'from 300 to 399'],
};

/** Gives a response the methods of this package. They find the api through the request. */
export function addMethods(res: Response): void {
  res.resource = resource;
  res.createdAtRoute = createdAtRoute;
  res.acceptedAtRoute = acceptedAtRoute;
  res.redirectToRoute = redirectToRoute;
  res.linkHeader = linkHeader;
}

/** Makes `res.json` add links for as long as the request is on a route that has a link map. */
export function enrichJson(visit: Visit): void {
  if (visit.isJsonWrapped) return;
  visit.isJsonWrapped = true;
  const plain = visit.res.json as Json;
  visit.res.json = function json(this: Response, ...args: unknown[]): Response {
    // A handler may have sent the request through an api again, which starts another visit.
    const isOnRoute = visit.map !== undefined && visitOf(visit.req) === visit;
    const isLinked = isOnRoute && args.length === 1 && this.statusCode >= 200 && this.statusCode < 300;
    return isLinked ? sendLinked(visit, args[0], plain) : plain.apply(this, args);
  };
}

function sendLinked(visit: Visit, body: unknown, plain: Json): Response {
  const { res, linker, map } = visit;
  let linked: Resource;
  if (body instanceof Resource) {
    linked = Resource.from(linker, body, undefined, undefined, map);
  } else {
    const json = jsonOf(body);
    if (Array.isArray(json)) return sendRows(visit, json, plain);
    const data = dataOf(body, json);
    if (data === undefined) return plain.call(res, body);
    linked = new Resource(body as object, data, Plan.of(visit.context, map).apply(linker, body as object));
  }
  locateCreated(res, linked);
  // A handler that has set a type has chosen the format.
  if (res.hasHeader('Content-Type')) return plain.call(res, linked.toJSON());
  return send(visit, linked, visit.settings.forJson, plain);
}

function sendRows({ res, linker, context, map }: Visit, rows: readonly unknown[], plain: Json): Response {
  const plan = Plan.of(context, map);
  const { app } = res;
  // Text can go straight to `res.send` only if `res.json` would do no more than stringify.
  const isPlain = plain === express.response.json && !app.get('json replacer') && !app.get('json spaces');
  if (!isPlain || app.get('json escape')) return plain.call(res, linkRows(plan, linker, rows));
  const text = writeRows(plan, linker, rows);
  if (!res.hasHeader('Content-Type')) res.setHeader('Content-Type', JSON_TYPE);
  return res.send(text);
}

/** Sends a resource in the first format that `Accept` prefers and that does not decline. */
function send(visit: Visit, body: Resource, negotiation: Negotiation, json = visit.res.json as Json): Response {
  const { req, res } = visit;
  visit.map = undefined;
  writeVersionHeaders(visit); // A format may show them.
  vary(res, ACCEPT);
  for (const { type, format } of negotiation.offersFor(req.headers.accept)) {
    const rendered = format.render(body, req);
    if (rendered === undefined) continue;
    if (dropsPromise(rendered)) {
      throw invalidOption(`The format for ${type}`, '"render" gave a promise. Answer at once.');
    }
    res.setHeader('Content-Type', type);
    return typeof rendered === 'string' || Buffer.isBuffer(rendered) ? res.send(rendered) : json.call(res, rendered);
  }
  return res;
}

function locateCreated(res: Response, { links: { self } }: Resource): void {
  if (res.statusCode !== 201 || self === undefined || Array.isArray(self) || self.templated) return;
  if (!res.hasHeader('Location')) res.location(self.href);
}

function resource<This>(this: This, data: unknown, links?: unknown, embedded?: unknown): This {
  const res = this as Response;
  const visit = visitOf(res.req);
  const { method } = visit.req;
  let body = Resource.from(visit.linker, data, links, embedded, visit.map);
  if (body.links.self === undefined && (method === 'GET' || method === 'HEAD')) {
    body = body.with({ self: visit.linker.builder.self(), ...body.links });
  }
  locateCreated(res, body);
  send(visit, body, visit.settings.forResource);
  return this;
}

function createdAtRoute<This>(this: This, name: string, values?: unknown, data?: unknown, options?: LinkOptions): This {
  sendAtRoute(visitOf((this as Response).req), 201, name, values, data, options);
  return this;
}

function acceptedAtRoute<This>(
  this: This,
  name: string,
  values?: unknown,
  data?: unknown,
  options?: LinkOptions,
): This {
  sendAtRoute(visitOf((this as Response).req), 202, name, values, data, options);
  return this;
}

function sendAtRoute(
  visit: Visit,
  status: number,
  name: string,
  values: unknown,
  data: unknown,
  options?: LinkOptions,
): void {
  const { context, res } = visit;
  const order = readOrder(context, name, values, options, data instanceof Resource ? data.given : data);
  const self = createLink(hrefOf(context, order), tailOf(order.target, options), order.target.entry);
  const isResource = data instanceof Resource || (isObject(data) && dataOf(data, jsonOf(data)) !== undefined);
  const body = isResource ? asSeenAt(visit, order, options, data, self) : undefined;
  // Nothing is set until nothing more can be refused.
  visit.map = undefined;
  res.status(status).setHeader('Location', self.href);
  if (body && status === 201) res.setHeader('Content-Location', self.href);
  if (body) send(visit, body, visit.settings.forResource);
  else if (data === undefined || data === null) res.end();
  else res.json(data);
}

/** The data as the target would send it: with its link map, in its version, beneath its mounts. */
function asSeenAt(
  { context }: Visit,
  { target, values }: Order,
  options: LinkOptions | undefined,
  data: unknown,
  self: Link,
): Resource {
  const inherited = Object.fromEntries(target.filler.slots.map((slot, index) => [slot.mountKey, values[index]]));
  const version = target.version ?? target.inPath ?? findVersion(target.catalog, options?.version) ?? context.version;
  const linker = createLinker(context.at(target.entry, version, inherited));
  const bare = Resource.from(linker, data, undefined);
  const map = target.entry.declaration.links;
  // The map's own `self` is not built, so data that lacks a field for it is no fault.
  const links = map && Plan.of(linker.context, map).apply(linker, bare.given, 'self');
  const body = bare.with(Object.assign({ self }, links, bare.links, { self }));
  context.variesByVersion ||= linker.context.variesByVersion;
  return body;
}

function redirectToRoute<This>(this: This, name: string, values?: unknown, options: RedirectOptions = {}): This {
  const res = this as Response;
  const { context, req } = visitOf(res.req);
  checkOptions(options, REDIRECT_OPTIONS, `The redirect to "${name}"`);
  const { status = req.method === 'GET' || req.method === 'HEAD' ? 302 : 303, ...ofLink } = options;
  res.redirect(status, hrefOf(context, readOrder(context, name, values, ofLink, undefined)));
  return this;
}

function linkHeader<This>(this: This, links: unknown): This {
  appendLinks(visitOf((this as Response).req), links);
  return this;
}
