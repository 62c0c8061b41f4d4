// The outer response is written as HAL when its handler sends it, so that wrappers and the replacer meet it alone. Its
// text is held back until the parts are in it, and only then is it put into another format.
import type { Response } from 'express';
import type { Offer } from '../../formats/negotiation';
import { isSuccess } from '../../http/status';
import { catchText, hold } from '../../internals/held-response';
import { Resource } from '../../links/resources/resource';
import type { RequestState } from '../../request/request-state';
import { render, sendAsHal, setJsonType } from '../../response/send';
import type { Linked } from '../../response/senders';
import { writeVersionHeaders } from '../../response/version-headers';
import type { Relations } from '../feature';
import { open } from './as-resources';
import { BuiltLinks } from './built-links';
import { setCaching } from './caching';
import { isObjectOrArray } from './json-text';
import { Parts } from './parts';
import { Whole } from './whole';

export function sendWhole(state: RequestState, linked: Linked, asked: Relations): Response {
  const { req, res } = state;
  const { body, offers } = linked;
  const { next } = req;
  const built = new BuiltLinks(state, body);
  const needsFormat = offers !== undefined && !offers[0]!.isHal;
  const keys = needsFormat ? Object.keys(body instanceof Resource ? body.toJSON() : (body as object)) : [];

  async function finish(text: string): Promise<void> {
    writeVersionHeaders(state); // The request may have left its route by the time that the headers go.
    const parts = new Parts(state, needsFormat || [...asked.values()].some(({ size }) => size > 0));
    const whole = new Whole(parts);
    const release = hold(res);
    const hal = await whole.textOf({ text, built }, asked).finally(release);
    res.removeHeader('ETag');
    res.removeHeader('Content-Length');
    setCaching(res, parts.settled, parts.hasFault);
    const rendered = needsFormat ? inFormat(state, offers, open(JSON.parse(hal), keys, whole.built)) : undefined;
    res.send(rendered ?? escaped(res, hal));
  }

  function fail(error: unknown): void {
    if (!res.headersSent) res.removeHeader('Content-Type');
    next?.(error || new Error('The response failed without a reason.'));
  }

  return catchText(
    res,
    () => sendAsHal(state, linked),
    (text) => {
      if (!isSuccess(res.statusCode) || !isObjectOrArray(text)) return false;
      finish(text).catch(fail);
      return true;
    },
  );
}

/** Sets the type too. It gives `undefined` where the turn comes to HAL. */
function inFormat(
  { req, res }: RequestState,
  offers: readonly Offer[],
  opened: ReturnType<typeof open>,
): string | Buffer | undefined {
  for (const offer of offers) {
    if (offer.isHal || opened === undefined) break;
    const rendered = render(offer, opened.resource, req);
    if (rendered === undefined) continue;
    setJsonType(res, offer.type);
    if (typeof rendered === 'string' || Buffer.isBuffer(rendered)) return rendered;
    return escaped(res, JSON.stringify(opened.enclose(rendered), undefined, res.app.get('json spaces') as number));
  }
  return undefined;
}

/** Express's setting `json escape`. A part may have been written without it. */
function escaped(res: Response, json: string): string {
  return res.app.get('json escape')
    ? json.replace(/[<>&]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`)
    : json;
}
