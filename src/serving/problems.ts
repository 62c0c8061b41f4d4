import { METHODS } from 'http';
import type { NextFunction, Request, Response } from 'express';
import { type Problem, problem } from '../errors/problems';
import type { RouteTable } from '../registry/route-table';
import { AMBIGUOUS, INVALID } from '../versions/read-version';
import { compareVersions, type Version, VERSION_FORMS } from '../versions/version';
import type { Versioning } from '../versions/versioning';
import { skipResponseCheck } from '../response/check-response';
import { vary } from '../response/headers';
import { type RequestState, stateOf } from '../request/request-state';
import { writeVersionList } from '../response/version-headers';

/** Answers with a problem document, or lets `onProblem` answer. `next` must not lead to what was refused. */
export function answerProblem(state: RequestState, document: Problem, next: (error?: unknown) => void): void {
  const { req, res, settings } = state;
  const fail = (error: unknown): void => next(error || new Error('onProblem failed without a reason.'));
  state.endLinks();
  const sharedRoute = state.position.route?.declared.sharedRoute;
  if (sharedRoute) (state.refusedBy ??= []).push(sharedRoute);
  try {
    if (settings.onProblem) {
      state.hasAskedOnProblem = true;
      Promise.resolve(settings.onProblem(document, req, res, next as NextFunction)).catch(fail);
    } else {
      writeProblem(res, document, state);
    }
  } catch (error) {
    fail(error);
  }
}

export function writeProblem(res: Response, document: Problem, state: RequestState | undefined): void {
  if (state) skipResponseCheck(state);
  res.status(document.status).set('Content-Type', 'application/problem+json').json(document);
}

/** Whatever `onProblem` does, the route's handlers don't run. */
export function refuse(req: Request, document: Problem, next: NextFunction): void {
  const state = stateOf(req);
  // An earlier route may have answered and then called next(), as routing-controllers does. The request just stops.
  if (!state.res.writableEnded) answerProblem(state, document, (error) => next(error || 'route'));
}

/** The problem for a request that left the api unanswered, if only other versions have its method and path. */
export function versionProblem(state: RequestState): Problem | undefined {
  const { table, req, res, version } = state;
  // Express answers OPTIONS for the routes of any method, and without entering them.
  const isOptions = req.method === 'OPTIONS';
  if (!version.wasRefused && !isOptions) return undefined;
  const isFor = ({ route, params }: ReturnType<RouteTable['matching']>[number]): boolean =>
    route.serves(req.method) || (isOptions && version.asked(route.versionInPath(params)) !== undefined);
  const matches = table.matching(state.path).filter((match) => isFor(match) && !match.route.isMiddleware);
  if (matches.some(({ route, params }) => route.servesVersion(version.wanted(route.versionInPath(params))))) {
    return undefined;
  }
  const served = matches.filter(({ route }) => !route.declared.isDefined);
  const [first] = served;
  if (!first) return undefined;
  const inPath = first.route.versionInPath(first.params);
  const versions = [...new Set(served.flatMap(({ route }) => route.versions!))].sort(compareVersions);
  writeVersionList(state);
  vary(res, version.varyHeadersOfProblem(inPath));
  return describe(version.asked(inPath), inPath !== undefined, versions, table.versioning);
}

function describe(
  named: Version | undefined,
  isInPath: boolean,
  versions: readonly Version[],
  versioning: Versioning,
): Problem {
  const offer = `This resource has ${versions.join(', ')}.`;
  if (named === INVALID) return problem('InvalidApiVersion', `A version is ${VERSION_FORMS}. ${offer}`);
  if (named === AMBIGUOUS) return problem('AmbiguousApiVersion', `The request names two versions: name one. ${offer}`);
  if (named !== undefined) {
    return problem('UnsupportedApiVersion', `Version ${named} does not serve it. ${offer}`, isInPath ? 404 : 400);
  }
  const latest = versions.at(-1)!;
  const ways = [
    versioning.query && `?${versioning.query}=${latest}`,
    versioning.header && `the header "${versioning.header}: ${latest}"`,
    versioning.mediaType && `"Accept: application/json;${versioning.mediaType}=${latest}"`,
  ].filter(Boolean);
  const cure = ways.length > 0 ? ` Name one, as with ${ways.join(' or ')}.` : '';
  return problem('ApiVersionUnspecified', `The request names no version. ${offer}${cure}`);
}

/** With `methodNotAllowed`: the problem for an unanswered request whose path has only other methods in its version. */
export function methodProblem(state: RequestState): Problem | undefined {
  const { settings, table, req, res, version } = state;
  if (!settings.methodNotAllowed || req.method === 'OPTIONS') return undefined;
  const matches = table.matching(state.path).filter(({ route }) => !route.isMiddleware);
  const inVersion = matches.filter(({ route, params }) =>
    route.servesVersion(version.wanted(route.versionInPath(params))),
  );
  const allowed = METHODS.filter((method) => inVersion.some(({ route }) => route.serves(method)));
  if (allowed.length === 0 || allowed.includes(req.method)) return undefined;
  const versioned = matches.find(({ route }) => route.versions);
  if (versioned) {
    writeVersionList(state);
    vary(res, version.varyHeadersOfProblem(versioned.route.versionInPath(versioned.params)));
  }
  res.setHeader('Allow', allowed.join(', '));
  return problem('MethodNotAllowed', `This resource has no ${req.method}. Use one of ${allowed.join(', ')}.`);
}

/** The problem for Express's own error about a parameter that it could not decode. */
export function pathProblem(error: unknown): Problem | undefined {
  const { name, status } = error as { name?: unknown; status?: unknown };
  if (name !== 'URIError' || status !== 400) return undefined;
  return problem('MalformedPath', 'The path has a malformed percent-escape. Encode it as UTF-8, and "%" as "%25".');
}
