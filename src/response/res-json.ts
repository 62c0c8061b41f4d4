// `res.json`, on a route that has link maps.
import type { Application, Response } from 'express';
import { hal } from '../formats/hal';
import { JSON_TYPE } from '../formats/negotiation';
import { isSuccess } from '../http/status';
import { type Replacer, replacerForCopies, replacerOf } from '../links/resources/as-sent';
import { BodyLinker, resolveMaps } from './body';
import { writeArray, writeBody } from './json-text';
import { locationOf } from './location';
import { Resource } from '../links/resources/resource';
import type { DeclaredRoute } from '../registry/declared';
import { appendLinks, vary } from './headers';
import { type RequestState, stateOf } from '../request/request-state';
import { ACCEPT, beginResource, pagingLinks, sendResource, undoIfThrown, warnIfUnused } from './send';
import { type Json, onlyStringifies, sendJsonText } from './send-json';

/** Makes `res.json` add links for as long as the request is on a route that has link maps. */
export function wrapJson(state: RequestState): void {
  if (state.isJsonWrapped) return;
  state.isJsonWrapped = true;
  const plain = state.res.json as Json;
  function json(this: Response, ...args: unknown[]): Response {
    // A handler may have sent the request through an api again, which gives it another state.
    const route = stateOf(state.req) === state ? state.linkedRoute : undefined;
    const replacer = replacerOf(state.req);
    const write = typeof replacer === 'function' ? withReplacerForCopies(plain, replacer) : plain;
    if (route === undefined || args.length !== 1 || !isSuccess(this.statusCode)) return write.apply(this, args);
    return undoIfThrown(this, () => sendLinked(state, route, args[0], write));
  }
  state.res.json = json;
}

/** Express reads its replacer from `res.app`, so for this call that is a stand-in for the app. */
function withReplacerForCopies(json: Json, replacer: Replacer): Json {
  return function (...args) {
    const { app } = this;
    const own = Object.getOwnPropertyDescriptor(this, 'app');
    const get = (name: string): unknown => (name === 'json replacer' ? replacerForCopies(replacer) : app.get(name));
    const standIn = Object.create(app, { get: { value: get } }) as Application;
    Object.defineProperty(this, 'app', { value: standIn, configurable: true, writable: true });
    try {
      return json.apply(this, args);
    } finally {
      // Middleware that has wrapped `res.json` may write the body later.
      if (this.headersSent && Reflect.deleteProperty(this, 'app') && own) Object.defineProperty(this, 'app', own);
    }
  };
}

function sendLinked(state: RequestState, route: DeclaredRoute, body: unknown, json: Json): Response {
  const { req, res, settings } = state;
  const bodies = new BodyLinker(state.context);
  const tree = resolveMaps(state.context, route.maps!);
  const sent = body instanceof Resource ? undefined : bodies.view.sent(body, '');
  const fields = body instanceof Resource ? body.data : bodies.view.fields(body, sent, '');
  const { type, format } = settings.forJson.offersFor(req.headers.accept)[0]!;
  const getsLinks = settings.jsonLinks || type !== JSON_TYPE;
  const paging = pagingLinks(state, route, body);
  if (fields !== undefined) warnIfUnused(state, tree, fields);
  const asText = getsLinks && onlyStringifies(res, json);
  // A handler that has set a type has chosen the format.
  const hasType = res.hasHeader('Content-Type');

  if (fields === undefined || !getsLinks) {
    if (!settings.jsonLinks) vary(res, ACCEPT);
    locateCreated(state, bodies, route, body, undefined);
    if (paging !== undefined) appendLinks(state, paging);
    state.linkedRoute = undefined;
    if (!Array.isArray(sent) || !getsLinks) return json.call(res, body);
    if (!asText) return json.call(res, bodies.items(tree, sent, ''));
    const text = writeArray(bodies, tree, sent);
    return hasType ? res.send(text) : sendJsonText(res, JSON_TYPE, text);
  }
  // `Location` is read from the links as objects.
  if (asText && format === hal && !hasType && res.statusCode !== 201 && !(body instanceof Resource)) {
    const text = writeBody(bodies, tree, body as object, fields, paging);
    beginResource(state);
    return sendJsonText(res, type, text);
  }
  if (!settings.jsonLinks) vary(res, ACCEPT);
  let linked =
    body instanceof Resource ? bodies.resource(tree, body) : bodies.top(tree, body as object, fields, !!paging);
  locateCreated(state, bodies, route, body, linked);
  if (paging !== undefined) linked = linked.with({ ...linked.links, ...paging });
  return hasType ? json.call(res, linked.toJSON()) : sendResource(state, linked, settings.forJson, json);
}

/** Gives a 201 its `Location`, unless it has one. */
export function locateCreated(
  { res }: RequestState,
  bodies: BodyLinker,
  route: DeclaredRoute | undefined,
  body: unknown,
  linked: Resource | undefined,
): void {
  if (res.statusCode !== 201 || res.hasHeader('Location')) return;
  const location = locationOf(bodies, route, body, linked);
  if (location !== undefined) res.location(location);
}
