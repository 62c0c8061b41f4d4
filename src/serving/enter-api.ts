// The first step of a request, and the last of one that no route answers.
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { type Problem, problem } from '../errors/problems';
import { WARNINGS } from '../errors/warnings';
import { readyToExtend } from '../internals/v8';
import type { Version } from '../versions/version';
import { enterRouter } from './enter-router';
import { runRouter } from './options-request';
import { methodProblem, pathProblem, answerProblem, versionProblem } from './problems';
import { RequestProperties } from '../request/request-properties';
import { RequestState, type RequestWithState, STATE } from '../request/request-state';
import { wrapJson } from '../response/res-json';
import { addMethods } from '../response/res-methods';
import type { Settings } from '../request/settings';
import { writeHeadersLate } from '../response/version-headers';

/** Runs a request through an api. `inner` is Express's router. */
export function enterApi(
  settings: Settings,
  inner: RequestHandler,
  req: Request,
  res: Response,
  next: NextFunction,
): void {
  // A mock of node-mocks-http has its whole URL as its `baseUrl`. A mounted api has `req.next`, from Express's router.
  if (req.next === undefined && req.baseUrl === req.url && req.originalUrl === req.url) req.baseUrl = '';
  readyToExtend(req, 'baseUrl');
  readyToExtend(res, 'locals');
  const outer = (req as RequestWithState)[STATE];
  if (outer !== undefined && !settings.isApi) warnNotMounted(outer, settings);
  const state = new RequestState(settings, req, res, outer?.properties ?? new RequestProperties(req, settings.onTaken));
  attach(state);
  state.properties.setValid({});
  res.req ??= req; // A mock of a response may lack it.
  addMethods(res, outer ? undefined : settings.onTaken);
  wrapJson(state);
  if (state.table.versions.length > 0) writeHeadersLate(state);

  const inPath = state.table.definesVersionsInPaths ? versionOfDefinedRoute(state) : undefined;

  const goOn = (error?: unknown): void => {
    // The routes of an api around this one need their own links again.
    if (outer !== undefined && !outer.hasLeft) attach(outer);
    next(error);
  };
  const leave = (error?: unknown): void => {
    let refusal: Problem | undefined;
    try {
      leaveApi(state, inPath, Boolean(error));
      if (!res.headersSent) refusal = error ? pathProblem(error) : (versionProblem(state) ?? methodProblem(state));
    } catch (thrown) {
      return goOn(thrown); // Express can't catch it here, in a later tick.
    }
    if (refusal) answerProblem(state, refusal, goOn);
    else goOn(error);
  };

  if (!settings.baseUrl.allows(req)) {
    leaveApi(state, undefined, false);
    answerProblem(state, problem('InvalidHost', 'The host of this request is malformed, or not served here.'), goOn);
  } else if (enterRouter(state, state.routerMatch, inPath)) {
    runRouter(state, inner, leave);
  } else {
    leave();
  }
}

/** What the path names for a `define`d route. Something else serves it, so no handler of ours is there to read it. */
function versionOfDefinedRoute({ table, path, req }: RequestState): Version | undefined {
  const match = table.matching(path).find(({ route }) => route.declared.isDefined && route.serves(req.method));
  return match?.route.versionInPath(match.params);
}

/** The request goes on to the rest of the app. With an error, links and the version stay, for its handlers. */
function leaveApi(state: RequestState, inPath: Version | undefined, hasError: boolean): void {
  state.hasLeft = true;
  if (hasError) return state.endLinks();
  state.version.leaveApi(state.version.inPathAt(state.routerMatch.router) ?? inPath);
  state.enterRouter(state.routerMatch);
}

/** Makes this the state that the request's links and the response's methods use. */
export function attach(state: RequestState): void {
  const req: RequestWithState = state.req;
  req[STATE] = state;
  state.properties.setLinks(state.builder, state.settings.namedRoutes);
  state.showVersion();
}

function warnNotMounted({ settings: outer, hasLeft }: RequestState, inner: Settings): void {
  // Two Routers side by side on an app that has no api are each an api by design.
  if (hasLeft && !outer.isApi) return;
  const source = String(inner.source);
  outer.warn(WARNINGS.routerNotMounted(source, String(outer.source)), source);
}
