import { show } from '../checks';
import { type ErrorCode, HypermediaError, messageOf } from '../errors';
import type { LinkContext } from './context';
import type { Order } from './href';

const MISTAKES_OF_THE_PROGRAM: readonly ErrorCode[] = ['UNKNOWN_ROUTE', 'UNKNOWN_VERSION', 'INVALID_OPTION'];

/** Errors that only say that a field is `null`, which is a plain way for data to have no link. */
const quiet = new WeakSet<object>();

/** Marks a `MISSING_VALUE` as no fault, if a missing value of the order is `null`. */
export function excuseNulls(error: unknown, { target, values }: Order): void {
  if (!(error instanceof HypermediaError) || error.code !== 'MISSING_VALUE') return;
  if (target.filler.missing(values).some((index) => values[index] === null)) quiet.add(error);
}

/** Data never makes a link map throw: what it caused becomes a warning. A wrong name is thrown again. */
export function warnOfData(context: LinkContext, error: unknown, route: string | undefined, what: string): void {
  if (!(error instanceof HypermediaError)) {
    const message = `${what} threw ${show(messageOf(error))}, so the link is left out. Make it handle this data.`;
    context.settings.warn(new HypermediaError('INVALID_VALUE', message, { route, cause: error }));
  } else if (error.code === 'UNKNOWN_VERSION' && context.isNeutral && context.version !== undefined) {
    context.settings.warn(error); // A neutral route never refuses a request for its version.
  } else if (MISTAKES_OF_THE_PROGRAM.includes(error.code)) {
    throw error;
  } else if (!quiet.has(error)) {
    context.settings.warn(error);
  }
}

/** The default `onWarning`: `process.emitWarning`, once for each route and code. */
export function warnOnce(): (error: HypermediaError) => void {
  const seen = new Set<string>();
  return (error) => {
    const key = `${error.code} ${error.route}`;
    if (!seen.has(key)) process.emitWarning(error);
    seen.add(key);
  };
}
