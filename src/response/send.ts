// From a body to bytes. `res.json`, `res.resource` and `res.createdAtRoute` all end here.
import type { Response } from 'express';
import { dropsPromise, invalidOption } from '../checks';
import { WARNINGS } from '../errors/warnings';
import type { Format } from '../formats/format';
import { JSON_TYPE, type Offer } from '../formats/negotiation';
import { isSuccess } from '../http/status';
import { authorOf, type Method, onlyStringifies, sendsBytes } from '../internals/express-response';
import { prepareReplacer } from '../links/resources/create-resource';
import { replacerOf, settled } from '../links/resources/replacer';
import { Resource, resourceAt } from '../links/resources/resource';
import { type Data, hasFields, jsonOf } from '../links/resources/stand-ins';
import type { MountedRoute } from '../registry/mounted-route';
import type { RequestState } from '../request/request-state';
import type { Links } from '../types/link';
import { AsObjects, withoutResources } from './as-objects';
import { AsText } from './as-text';
import { ACCEPT, appendLinks, vary } from './headers';
import type { ResolvedMapTree } from './map-tree';
import { type Linked, senderOf } from './senders';
import { noteMapsApplied, warnIfNoPathLeads } from './unused-maps';
import { writeVersionHeaders } from './version-headers';

/** What a handler has asked to be sent. */
export interface Reply {
  readonly body: unknown;
  readonly maps: ResolvedMapTree;
  /** They go at the top of an object, or else in the `Link` header. */
  readonly paging: Links | undefined;
  /** False for a client of plain JSON under `jsonLinks: false`. */
  readonly getsLinks: boolean;
  /** The formats to try for an object. `undefined` where the handler has chosen one, by setting a type. */
  readonly offers: readonly Offer[] | undefined;
  /** The `res.json` to send objects with. */
  readonly json: Method;
}

/** Shows a route's features what the handler answers with. */
export function showBody(state: RequestState, route: MountedRoute | undefined, body: unknown): void {
  if (route === undefined) return;
  for (const feature of route.declared.features) {
    feature.readBody?.(state, body instanceof Resource ? body.given : body);
  }
}

/** Sends a body with its links. */
export function send(state: RequestState, { body, maps, paging, getsLinks, offers, json }: Reply): Response {
  const { req, res, linkedRoute } = state;
  const top = body instanceof Resource ? body.data : jsonOf(body, '');
  const isObject = getsLinks && hasFields(body, top);
  if (linkedRoute !== undefined) noteMapsApplied(linkedRoute);
  if (isSuccess(res.statusCode)) warnIfNoPathLeads(maps, body, top);
  if (paging !== undefined && !isObject) appendLinks(state, paging);
  if (!isObject && !(getsLinks && Array.isArray(top))) {
    state.endLinks();
    return sendObjects(res, json, body);
  }

  const formats = isObject ? offers : undefined;
  const sender = isSuccess(res.statusCode) ? senderOf(state) : undefined;
  const asText = !sender && (formats === undefined || formats[0]!.isHal) && onlyStringifies(res, json);
  if (!asText && authorOf(res, 'json', json) === 'other') warnIfBypassed(state);
  const written = (asText ? new AsText() : new AsObjects(prepareReplacer(req))).top(maps, body, top, paging);
  state.endLinks();
  state.sentMaps = maps;
  if (formats !== undefined) {
    writeVersionHeaders(state); // A format may show them.
    vary(res, ACCEPT);
  }
  if (sender) return sender.send(state, { body: written, offers: formats, json });
  if (asText) return sendText(res, formats?.[0]!.type, written as string);
  return formats ? sendInFormat(state, formats, json, written) : sendObjects(res, json, written);
}

/** Calls a `res.json`. One that is not Express's own may go by the class of each object, and so must meet those. */
export function sendObjects(res: Response, json: Method, body: unknown): Response {
  return json.call(res, authorOf(res, 'json', json) === 'express' ? body : withoutResources(body));
}

/** Sends an object in the first format that does not decline. The last is HAL, which is how the object stands. */
function sendInFormat({ req, res }: RequestState, offers: readonly Offer[], json: Method, linked: unknown): Response {
  let resource: Resource | undefined;
  for (const offer of offers) {
    const { type, isHal } = offer;
    const rendered = isHal ? linked : render(offer, (resource ??= resourceOf(req, linked)), req);
    if (rendered === undefined) continue;
    if (typeof rendered === 'string' || Buffer.isBuffer(rendered)) {
      return res.setHeader('Content-Type', type).send(rendered);
    }
    return sendObjects(setJsonType(res, type), json, rendered);
  }
  return res;
}

/** Sends a body as it stands, whichever format the client prefers. */
export function sendAsHal({ res }: RequestState, { body, offers, json }: Linked): Response {
  return sendObjects(offers ? setJsonType(res, offers.find(({ isHal }) => isHal)!.type) : res, json, body);
}

/** What a format makes of a resource. */
export function render(
  { type, format }: Offer,
  resource: Resource,
  req: RequestState['req'],
): ReturnType<Format['render']> {
  const rendered = format.render(resource, req);
  if (dropsPromise(rendered)) throw invalidOption(`The format for ${type}`, '"render" gave a promise. Answer at once.');
  return rendered;
}

function resourceOf(req: RequestState['req'], linked: unknown): Resource {
  const resource = resourceAt(linked) ?? new Resource(linked as object, linked as Data, undefined);
  const replacer = replacerOf(req);
  return typeof replacer === 'function' ? settled(resource, replacer) : resource;
}

/** Sends JSON as `res.json` would. Without a `type`, one that the handler has set stays. */
function sendText(res: Response, type: string | undefined, text: string): Response {
  if (type === undefined && res.hasHeader('Content-Type')) return res.send(text);
  if (!sendsBytes(res)) return setJsonType(res, type ?? JSON_TYPE).send(text);
  return res.setHeader('Content-Type', `${type ?? JSON_TYPE}; charset=utf-8`).send(Buffer.from(text));
}

/** Sets the type as `res.json` would. Middleware that wraps `res.send` may read it, or send bytes, which add no charset. */
export function setJsonType(res: Response, type: string): Response {
  return res.setHeader('Content-Type', type === JSON_TYPE ? 'application/json; charset=utf-8' : type);
}

const warned = new WeakSet<object>();

/** A wrapper is written for the handler's own JSON. Another format has another shape, or is no JSON at all. */
function warnIfBypassed({ settings }: RequestState): void {
  const { otherTypes } = settings.forJson;
  if (otherTypes.length === 0 || warned.has(settings)) return;
  warned.add(settings);
  settings.warn(WARNINGS.wrapperBypassed(String(settings.source), otherTypes.join(', ')), 'WRAPPER_BYPASSED');
}
