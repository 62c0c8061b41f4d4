// The methods that this package gives `res`.
import type { Response } from 'express';
import { checkOptions, type Rule } from '../checks';
import { isSuccess } from '../http/status';
import type { LinkContext } from '../links/context';
import { BodyLinker, resolveMaps, withoutTopMap } from './body';
import { createResource } from '../links/resources/create-resource';
import { Resource } from '../links/resources/resource';
import { hrefOf, LINK_OPTIONS, type LinkParts, readLinkParts } from '../links/urls/href';
import { attributesOf, createLink } from '../links/urls/link';
import type { LinkMapTree } from '../registry/declared';
import { findVersion } from '../registry/resolve';
import type { Link, LinkOptions, Links } from '../types/link';
import type { RedirectOptions } from '../types/options';
import { appendLinks } from './headers';
import { type RequestState, stateOf } from '../request/request-state';
import { locateCreated } from './res-json';
import { pagingLinks, sendResource, undoIfThrown, warnIfUnused } from './send';

const NO_MAPS: LinkMapTree = { path: '', map: undefined, children: new Map() };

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
  const state = stateOf(res.req);
  const { req, context, linkedRoute: route } = state;
  const bodies = new BodyLinker(context);
  const tree = resolveMaps(context, route?.maps ?? NO_MAPS);
  let body = bodies.resource(tree, createResource(context, bodies.bare(data), links, embedded));
  const paging = isSuccess(res.statusCode) ? pagingLinks(state, route, data) : undefined;
  if (isSuccess(res.statusCode)) warnIfUnused(state, tree, body.data);
  undoIfThrown(res, () => {
    locateCreated(state, bodies, route, data, body);
    if (paging !== undefined) body = body.with({ ...body.links, ...paging });
    if (body.links.self === undefined && (req.method === 'GET' || req.method === 'HEAD')) {
      body = body.with({ self: context.builder.self(), ...body.links });
    }
    return sendResource(state, body, state.settings.forResource);
  });
  return this;
}

function createdAtRoute<This>(this: This, name: string, values?: unknown, data?: unknown, options?: LinkOptions): This {
  sendAtRoute(stateOf((this as Response).req), 201, name, values, data, options);
  return this;
}

function acceptedAtRoute<This>(
  this: This,
  name: string,
  values?: unknown,
  data?: unknown,
  options?: LinkOptions,
): This {
  sendAtRoute(stateOf((this as Response).req), 202, name, values, data, options);
  return this;
}

function sendAtRoute(
  state: RequestState,
  status: number,
  name: string,
  values: unknown,
  data: unknown,
  options?: LinkOptions,
): void {
  const { context, res } = state;
  const parts = readLinkParts(context, name, values, options, data instanceof Resource ? data.given : data);
  const self = createLink(hrefOf(context, parts), attributesOf(parts.target, options), parts.target.route);
  const body = linkAsTarget(state, contextAt(context, parts, options), data, self);
  // Nothing is set until nothing more can be refused.
  state.linkedRoute = undefined;
  undoIfThrown(res, () => {
    res.status(status).setHeader('Location', self.href);
    if (!(body instanceof Resource)) return body === undefined || body === null ? res.end() : res.json(body);
    if (status === 201) res.setHeader('Content-Location', self.href);
    return sendResource(state, body, state.settings.forResource);
  });
}

/** Where the target would build its links: in its version, beneath its mounts, with its path values. */
function contextAt(
  context: LinkContext,
  { target, pathValues }: LinkParts,
  options: LinkOptions | undefined,
): LinkContext {
  const mountValues: Record<string, unknown> = {};
  const params: Record<string, unknown> = {};
  target.pathBuilder.parameters.forEach(({ name, mountKey }, index) => {
    params[name] = pathValues[index] ?? undefined;
    if (mountKey !== undefined) mountValues[mountKey] = pathValues[index];
  });
  const version =
    target.version ?? target.inPath ?? findVersion(target.table, options?.version) ?? context.resolver.version;
  return context.at(target.route, version, params, mountValues);
}

/** The data with the links that the target would give it. An object becomes a resource. */
function linkAsTarget(state: RequestState, context: LinkContext, data: unknown, self: Link): unknown {
  if (typeof data !== 'object' || data === null) return data;
  const bodies = new BodyLinker(context);
  const tree = resolveMaps(context, context.route!.declared.maps ?? NO_MAPS);
  const beneath = withoutTopMap(tree);
  const sent = data instanceof Resource ? undefined : bodies.view.sent(data, '');
  let body: unknown = Array.isArray(sent) && tree.children.size > 0 ? bodies.items(beneath, sent, '') : data;
  if (data instanceof Resource || bodies.view.fields(data, sent, '') !== undefined) {
    const bare = bodies.resource(beneath, bodies.bare(data));
    warnIfUnused(state, tree, bare.data);
    // The map's own `self` is not built, so data that lacks a field for it is no fault.
    const links = tree.resolved?.apply(bodies.context, bare.given, '', 'self');
    const all: Links = { self, ...links, ...bare.links };
    all.self = self;
    body = bare.with(all);
  }
  return body;
}

function redirectToRoute<This>(this: This, name: string, values?: unknown, options: RedirectOptions = {}): This {
  const res = this as Response;
  const { context, req } = stateOf(res.req);
  checkOptions(options, REDIRECT_OPTIONS, `The redirect to "${name}"`);
  const { status = req.method === 'GET' || req.method === 'HEAD' ? 302 : 303, ...ofLink } = options;
  res.redirect(status, hrefOf(context, readLinkParts(context, name, values, ofLink, undefined)));
  return this;
}

function linkHeader<This>(this: This, links: unknown): This {
  appendLinks(stateOf((this as Response).req), links);
  return this;
}
