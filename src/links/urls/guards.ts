import type { Request } from 'express';
import { dropsPromise, show } from '../../checks';
import { HypermediaError, messageOf } from '../../errors';
import type { Entry } from '../../registry/mounted-route';
import type { LinkContext } from '../context';
import { warn } from '../warnings';
import { hrefOf, type Order } from './href';

/** Asks a route's guard. It throws what the guard throws, and for an answer that is truthy but not `true`. */
export function askGuard(entry: Entry, req: Request, params: Record<string, unknown>): boolean {
  const { allow } = entry.declaration;
  return readAnswer(allow!(req, params), 'allow', entry);
}

/** The error for a guard, or the `visible` of a link to that route, that threw. */
export function guardFailed(entry: Entry, cause: unknown, option: 'allow' | 'visible' = 'allow'): HypermediaError {
  const cure = `Make it return true or false for every request${option === 'allow' ? ': "before" does not run for a link' : ''}.`;
  const message = `${describe(option, entry)} threw ${show(messageOf(cause))}. ${cure}`;
  return new HypermediaError('GUARD_FAILED', message, { route: entry.name, cause });
}

/** Whether the target's guard lets this request have the link. */
export function isAllowed(context: LinkContext, order: Order): boolean {
  const { entry } = order.target;
  if (entry.declaration.allow === undefined) return true;
  return askForLink(context, entry, 'allow', (req) => askGuard(entry, req, paramsOf(context, order)));
}

/** Whether the `visible` of a link map's entry lets this request have the link. */
export function isVisible(
  context: LinkContext,
  entry: Entry,
  visible: (req: Request, data: object) => unknown,
  data: object,
): boolean {
  return askForLink(context, entry, 'visible', (req) => readAnswer(visible(req, data), 'visible', entry));
}

/** A fault leaves the link out, with a warning. */
function askForLink(
  context: LinkContext,
  entry: Entry,
  option: 'allow' | 'visible',
  ask: (req: Request) => boolean,
): boolean {
  if (context.req === undefined || !context.asksGuards) return true;
  try {
    return ask(context.req);
  } catch (error) {
    warn(context, error instanceof HypermediaError ? error : guardFailed(entry, error, option));
    return false;
  }
}

function readAnswer(answer: unknown, option: 'allow' | 'visible', entry: Entry): boolean {
  if (answer === true || !answer) return answer === true;
  const cure = 'Return true or false, and load what it needs in "before" or earlier middleware.';
  const message = `${describe(option, entry)} gave ${dropsPromise(answer) ? 'a promise' : `a truthy ${typeof answer}`}. ${cure}`;
  throw new HypermediaError('INVALID_OPTION', message, { route: entry.name });
}

function describe(option: string, entry: Entry): string {
  return `The "${option}" of ${option === 'allow' ? '' : 'the link to '}${entry}`;
}

/** The parameters as the target would get them in `req.valid.params`, as far as they are given. */
function paramsOf({ appParams }: LinkContext, { target, values }: Order): Record<string, unknown> {
  const params = { ...appParams, ...target.filler.read(values) };
  target.entry.convert(params);
  return params;
}

/** The URL for an order, unless the target's guard says no. */
export function allowedHref(context: LinkContext, order: Order): string | undefined {
  const href = hrefOf(context, order);
  return isAllowed(context, order) ? href : undefined;
}
