// A feature may take over the last step of one response: from the body with its links to the bytes.
import type { Response } from 'express';
import type { Offer } from '../formats/negotiation';
import type { Method } from '../internals/express-response';
import type { RequestState } from '../request/request-state';

/** A 2xx whose links are in place. */
export interface Linked {
  /** As objects, and never as text. */
  readonly body: unknown;
  /** The formats to try, of which the last is HAL. `undefined` where the body goes as it stands. */
  readonly offers: readonly Offer[] | undefined;
  /** The `res.json` to send objects with. */
  readonly json: Method;
}

/** A response that has one gets its links whatever `jsonLinks` says. */
export interface Sender {
  /** Whether it sends what is answered from where the request is now. */
  takes(state: RequestState): boolean;
  send(state: RequestState, linked: Linked): Response;
}

let senders: WeakMap<Response, Sender> | undefined;

/** Call it before the request has entered the route, or from a feature's `enter`. */
export function setSender(res: Response, sender: Sender): void {
  (senders ??= new WeakMap()).set(res, sender);
}

export function senderOf(state: RequestState): Sender | undefined {
  const sender = senders?.get(state.res);
  return sender?.takes(state) ? sender : undefined;
}
