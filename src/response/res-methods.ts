// The methods that this package gives `res`.
import type { Response } from 'express';
import { checkOptions, type Rule } from '../checks';
import { isSuccess } from '../http/status';
import { plainLink } from '../links/builder';
import { LinkContext } from '../links/context';
import { bodyAsResource, checkData, createResource } from '../links/resources/create-resource';
import { Resource } from '../links/resources/resource';
import { hasFields, jsonOf } from '../links/resources/stand-ins';
import { LINK_OPTIONS, type LinkParts, readLinkParts } from '../links/urls/link-parts';
import { urlOf } from '../links/urls/url';
import { findVersion } from '../registry/resolve';
import type { OnTaken } from '../request/request-properties';
import { type RequestState, stateOf } from '../request/request-state';
import type { Link, LinkOptions, Links } from '../types/link';
import type { RedirectOptions } from '../types/options';
import { appendLinks, undoIfThrown } from './headers';
import { locateCreated } from './location';
import { type ResolvedMapTree, resolveMaps, withoutTopMap } from './map-tree';
import { pagingLinks } from './paging-option';
import { plainJsonOf } from './res-json';
import { send, showBody } from './send';

const REDIRECT_OPTIONS: Record<keyof RedirectOptions, Rule> = {
  ...LINK_OPTIONS,
  status: [(value) => Number.isInteger(value) && Number(value) >= 300 && Number(value) < 400, 'from 300 to 399'],
};

/** Gives a response the methods of this package. They find the api through the request. */
export function addMethods(res: Response, onTaken: OnTaken | undefined): void {
  if (onTaken !== undefined) {
    if (res.resource != null) onTaken('res.resource');
    if (res.createdAtRoute != null) onTaken('res.createdAtRoute');
    if (res.acceptedAtRoute != null) onTaken('res.acceptedAtRoute');
    if (res.redirectToRoute != null) onTaken('res.redirectToRoute');
    if (res.linkHeader != null) onTaken('res.linkHeader');
  }
  res.resource = resource;
  res.createdAtRoute = createdAtRoute;
  res.acceptedAtRoute = acceptedAtRoute;
  res.redirectToRoute = redirectToRoute;
  res.linkHeader = linkHeader;
}

function resource<This>(this: This, data: unknown, links?: unknown, embedded?: unknown): This {
  const res = this as Response;
  const state = stateOf(res.req);
  const { req, context } = state;
  const maps = resolveMaps(context, state.linkedRoute?.maps);
  const bare = bodyAsResource(context, data);
  let body = createResource(context, bare, links ?? (bare.isLinked ? undefined : maps.map), embedded);
  const isAnswer = isSuccess(res.statusCode) && !state.hasEndedLinks;
  if (isAnswer) showBody(state, state.position.route, data);
  const paging = isAnswer ? pagingLinks(state, data) : undefined;
  undoIfThrown(res, () => {
    locateCreated(state, body, true);
    if ((paging?.self ?? body.links.self) === undefined && (req.method === 'GET' || req.method === 'HEAD')) {
      body = body.with({ links: { self: state.builder.self(), ...body.links } });
    }
    return sendAsResource(state, body, maps, paging);
  });
  return this;
}

function sendAsResource(state: RequestState, body: unknown, maps: ResolvedMapTree, paging?: Links): Response {
  const offers = state.settings.forResource.offersFor(state.req.headers.accept);
  return send(state, { body, maps: withoutTopMap(maps), paging, getsLinks: true, offers, json: plainJsonOf(state) });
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
  const self = plainLink(context, parts, options);
  const isObject = typeof data === 'object' && data !== null;
  const maps = resolveMaps(contextAt(context, parts, options), isObject ? parts.target.route.declared.maps : undefined);
  const body = data instanceof Resource || hasFields(data, jsonOf(data, '')) ? linkAsTarget(maps, data, self) : data;
  if (!(body instanceof Resource)) checkData(context, body);
  // Nothing is set until nothing more can be refused.
  undoIfThrown(res, () => {
    res.status(status).setHeader('Location', self.href);
    if (body === undefined || body === null) {
      state.endLinks();
      return res.end();
    }
    const { route } = parts.target;
    showBody(state, route.declared.features.some(({ readBody }) => readBody) ? route : state.position.route, data);
    if (status === 201 && body instanceof Resource) res.setHeader('Content-Location', self.href);
    return sendAsResource(state, body, maps);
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
  const { route, table } = target;
  const version = target.version ?? target.inPath ?? findVersion(table, options?.version) ?? context.resolver.version;
  return new LinkContext(context.origin, { router: route.router, mountValues, route, params, version });
}

/** An object with the links that the target would give it. */
function linkAsTarget({ context, resolved }: ResolvedMapTree, data: unknown, self: Link): Resource {
  const bare = bodyAsResource(context, data);
  // The map's own `self` is not built, so data that lacks a field for it is no fault.
  const links: Links = { self, ...resolved?.apply(context, bare.given, 'self'), ...bare.links };
  links.self = self;
  return bare.with({ links });
}

function redirectToRoute<This>(this: This, name: string, values?: unknown, options: RedirectOptions = {}): This {
  const res = this as Response;
  const { context, req } = stateOf(res.req);
  checkOptions(options, REDIRECT_OPTIONS, `The redirect to "${name}"`);
  const { status = req.method === 'GET' || req.method === 'HEAD' ? 302 : 303, ...ofLink } = options;
  res.redirect(status, urlOf(context, readLinkParts(context, name, values, ofLink, undefined)));
  return this;
}

function linkHeader<This>(this: This, links: unknown): This {
  appendLinks(stateOf((this as Response).req), links);
  return this;
}
