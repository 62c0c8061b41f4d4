import { show } from '../checks';
import type { ErrorCode } from '../errors/codes';
import { HypermediaError } from '../errors/error';
import type { LinkContext, LinkSettings } from './context';
import type { LinkParts } from './urls/link-parts';

const MISTAKES_OF_THE_PROGRAM: readonly ErrorCode[] = ['UNKNOWN_ROUTE', 'UNKNOWN_VERSION', 'INVALID_OPTION'];

/** Errors that only say that a field is `null`, which is a plain way for data to have no link. */
const quiet = new WeakSet<object>();

/** Marks a `MISSING_VALUE` as no fault, if a missing value of the link is `null`. */
export function excuseNulls(error: unknown, { target, pathValues }: LinkParts): void {
  if (!(error instanceof HypermediaError) || error.code !== 'MISSING_VALUE') return;
  if (target.pathBuilder.missing(pathValues).some((index) => pathValues[index] === null)) quiet.add(error);
}

/**
 * Data never makes a link map throw: what it caused becomes a warning. A wrong name is thrown again. `ofOtherError`
 * words the warning for what the program's own code threw.
 */
export function warnOfData(
  context: LinkContext,
  error: unknown,
  ofOtherError: () => HypermediaError,
  relation?: string,
): void {
  if (!(error instanceof HypermediaError)) {
    warn(context, ofOtherError(), relation);
  } else if (error.code === 'UNKNOWN_VERSION' && context.isNeutral && context.resolver.version !== undefined) {
    warn(context, error, relation); // A neutral route never refuses a request for its version.
  } else if (MISTAKES_OF_THE_PROGRAM.includes(error.code)) {
    throw error;
  } else if (!quiet.has(error)) {
    warn(context, error, relation);
  }
}

/** Gives a warning that says where it arose: the link, and the route being served with its file and line. */
export function warn(context: LinkContext, error: HypermediaError, relation = context.scope.relation): void {
  const { origin, scope } = context;
  if (scope.isQuiet) return;
  const { bodyPath } = scope;
  const served = origin.position.route ?? context.position.route;
  const link = relation === undefined ? '' : `the link ${show(relation)}${bodyPath && ` at ${show(bodyPath)}`}`;
  const where = [link, served && `the response of ${served}`].filter(Boolean).join(' in ');
  const { code, message, route, cause } = error;
  const located =
    where && new HypermediaError(code, `${message} This is ${where}.`, { route, ...('cause' in error && { cause }) });
  origin.settings.warn(located || error, `${code} ${route} ${where}`);
}

/** A handler may make its relations from data, and the list of what was shown must not grow with that. */
const MAX_SUBJECTS = 10_000;

/** The default `onWarning`: `process.emitWarning`, once for each route being served, link and code. */
export function warnOnce(): LinkSettings['warn'] {
  const seen = new Set<string>();
  return (error, subject) => {
    if (seen.has(subject) || seen.size >= MAX_SUBJECTS) return;
    seen.add(subject);
    process.emitWarning(error);
  };
}

/** Gives a warning where an `onWarning` that throws would break a response that is on its way, or end the process. */
export function warnSafely(settings: LinkSettings, error: HypermediaError, subject: string): void {
  try {
    settings.warn(error, subject);
  } catch (thrown) {
    process.emitWarning(thrown instanceof Error ? thrown : String(thrown));
  }
}
