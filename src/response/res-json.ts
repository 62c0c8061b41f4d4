// `res.json`, on a route that has link maps or behind a wrapper.
import type { Response } from 'express';
import { JSON_TYPE } from '../formats/negotiation';
import { isSuccess } from '../http/status';
import { authorOf, type Method } from '../internals/express-response';
import { replacerOf } from '../links/resources/replacer';
import { type RequestState, stateOf } from '../request/request-state';
import { ACCEPT, undoIfThrown, vary } from './headers';
import { locateCreated } from './location';
import { resolveMaps } from './map-tree';
import { pagingLinks } from './paging-option';
import { send, sendObjects, showBody } from './send';
import { senderOf } from './senders';

/**
 * Gets ahead of the `res.json` that is there now, where that is needed: for the route's links and features, to hand a wrapper
 * the data of resources, or to check the response.
 */
export function wrapJson(state: RequestState): void {
  const { res } = state;
  const plain = res.json as Method;
  if (plain === state.json?.own) return;
  const isNeeded = state.position.route?.declared.seesBodies || state.settings.checkResponses || senderOf(state);
  if (!isNeeded && !linksAfterWrappers(state) && authorOf(res, 'json') === 'express') return;
  const hasInner = state.json !== undefined;
  function json(this: Response, ...args: unknown[]): Response {
    if (args.length !== 1) return plain.apply(this, args);
    // A handler may have sent the request through an api again, which gives it another state.
    const isAnswer = stateOf(state.req) === state && !state.hasEndedLinks && isSuccess(this.statusCode);
    if (isAnswer && hasInner && isLeftToInner(state, args[0])) return plain.apply(this, args);
    if (isAnswer) showBody(state, state.position.route, args[0]);
    if (isAnswer && state.linkedRoute) return undoIfThrown(this, () => sendLinked(state, args[0], plain));
    // Without link maps, the body may still hold resources.
    const sender = isAnswer ? senderOf(state) : undefined;
    if (sender === undefined) return sendObjects(this, plain, args[0]);
    state.endLinks();
    return sender.send(state, { body: args[0], offers: undefined, json: plain });
  }
  state.json = { own: json, plain };
  res.json = json;
}

/**
 * In an app with a replacer function, a format other than HAL gets what the wrappers within the api make of a body.
 * Apps count on that to hide fields from the explorer, so the api also stands behind those wrappers.
 */
function linksAfterWrappers({ req, settings }: RequestState): boolean {
  return settings.forJson.otherTypes.length > 0 && typeof replacerOf(req) === 'function';
}

function isLeftToInner(state: RequestState, body: unknown): boolean {
  if (!state.linkedRoute || Array.isArray(body) || !linksAfterWrappers(state)) return false;
  return !state.settings.forJson.offersFor(state.req.headers.accept)[0]!.isHal;
}

/** The `res.json` for a body that has its links already. */
export function plainJsonOf({ res, json }: RequestState): Method {
  return res.json === json?.own ? json.plain : (res.json as Method);
}

function sendLinked(state: RequestState, body: unknown, json: Method): Response {
  const { req, res, settings } = state;
  const maps = resolveMaps(state.context, state.linkedRoute!.maps);
  const offers = settings.forJson.offersFor(req.headers.accept);
  const getsLinks = settings.jsonLinks || offers[0]!.type !== JSON_TYPE || senderOf(state) !== undefined;
  const paging = pagingLinks(state, body);
  if (!settings.jsonLinks) vary(res, ACCEPT);
  locateCreated(state, body, getsLinks);
  return send(state, {
    body,
    maps,
    paging,
    getsLinks,
    offers: res.hasHeader('Content-Type') ? undefined : offers,
    json,
  });
}
