// The methods that this package gives `res`.
import type { Response } from 'express';
import { checkOptions, type Rule } from '../../checks';
import { createLinker } from '../../links/builder';
import type { LinkContext } from '../../links/context';
import { BodyLinker, planTree } from '../../links/resources/body';
import { createResource } from '../../links/resources/create-resource';
import { Resource } from '../../links/resources/resource';
import { hrefOf, LINK_OPTIONS, type Order, readOrder } from '../../links/urls/href';
import { createLink, tailOf } from '../../links/urls/link';
import type { MapTree } from '../../registry/declared';
import { findVersion } from '../../registry/resolve';
import type { Link, LinkOptions } from '../../types/link';
import type { RedirectOptions } from '../../types/options';
import { appendLinks } from './headers';
import { type Visit, visitOf } from './request-state';
import { locateCreated } from './res-json';
import { isSuccess, pagingLinks, sendResource, undoIfThrown, warnIfUnused } from './send';

const NO_MAPS: MapTree = { path: '', map: undefined, children: new Map() };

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

function resource<This>(this: This, data: unknown, links?: unknown, embedded?: unknown): This {
  const res = this as Response;
  const visit = visitOf(res.req);
  const { req, linker, linkedRoute: route } = visit;
  const bodies = new BodyLinker(linker);
  const tree = planTree(visit.context, route?.maps ?? NO_MAPS);
  let body = bodies.resource(tree, createResource(linker, bodies.bare(data), links, embedded));
  const paging = isSuccess(res) ? pagingLinks(visit, route, data) : undefined;
  if (isSuccess(res)) warnIfUnused(visit, tree, body.data);
  undoIfThrown(res, () => {
    locateCreated(visit, bodies, route, data, body);
    if (paging !== undefined) body = body.with({ ...body.links, ...paging });
    if (body.links.self === undefined && (req.method === 'GET' || req.method === 'HEAD')) {
      body = body.with({ self: linker.builder.self(), ...body.links });
    }
    return sendResource(visit, body, visit.settings.forResource);
  });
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
  const body = linkAsTarget(visit, contextAt(context, order, options), data, self);
  // Nothing is set until nothing more can be refused.
  visit.linkedRoute = undefined;
  undoIfThrown(res, () => {
    res.status(status).setHeader('Location', self.href);
    if (!(body instanceof Resource)) return body === undefined || body === null ? res.end() : res.json(body);
    if (status === 201) res.setHeader('Content-Location', self.href);
    return sendResource(visit, body, visit.settings.forResource);
  });
}

/** Where the target would build its links: in its version, beneath its mounts, with its path values. */
function contextAt(context: LinkContext, { target, values }: Order, options: LinkOptions | undefined): LinkContext {
  const inherited: Record<string, unknown> = {};
  const params: Record<string, unknown> = {};
  target.filler.slots.forEach(({ name, mountKey }, index) => {
    params[name] = values[index] ?? undefined;
    if (mountKey !== undefined) inherited[mountKey] = values[index];
  });
  const version = target.version ?? target.inPath ?? findVersion(target.catalog, options?.version) ?? context.version;
  return context.at(target.entry, version, params, inherited);
}

/** The data with the links that the target would give it. An object becomes a resource. */
function linkAsTarget(visit: Visit, context: LinkContext, data: unknown, self: Link): unknown {
  if (typeof data !== 'object' || data === null) return data;
  const bodies = new BodyLinker(createLinker(context));
  const tree = planTree(context, context.entry!.declaration.maps ?? NO_MAPS);
  const beneath = { ...tree, map: undefined, plan: undefined };
  const sent = data instanceof Resource ? undefined : bodies.view.sent(data, '');
  let body: unknown = Array.isArray(sent) && tree.children.size > 0 ? bodies.items(beneath, sent, '') : data;
  if (data instanceof Resource || bodies.view.fields(data, sent, '') !== undefined) {
    const bare = bodies.resource(beneath, createResource(bodies.linker, bodies.bare(data)));
    warnIfUnused(visit, tree, bare.data);
    // The map's own `self` is not built, so data that lacks a field for it is no fault.
    const links = tree.plan?.apply(bodies.linker, bare.given, '', 'self');
    body = bare.with(Object.assign({ self }, links, bare.links, { self }));
  }
  visit.context.variesByVersion ||= context.variesByVersion;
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
