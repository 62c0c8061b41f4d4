// The step into a router: the api's own, or a `Router` beneath it.
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { convertParams } from '../registry/constraints';
import type { Mount } from '../registry/declared';
import type { MountedRouter } from '../registry/mounted-router';
import type { Version } from '../versions/version';
import { runRouter } from './options-request';
import { type RequestState, stateOf } from '../request/request-state';
import { matchMount, type RouterMatch } from '../request/router-match';

/** What a parent's stack holds for a mounted `Router`. `inner` is Express's router for it. */
export function mountHandler(mount: Mount, inner: RequestHandler): RequestHandler {
  // Route listers and tracers know a nested router by this name.
  return function router(req: Request, _res: Response, next: NextFunction): void {
    const state = stateOf(req);
    state.leaveRoute();
    const outer = state.routerMatch;
    const match = matchMount(outer, mount, req.params);
    if (match === undefined || !enterRouter(state, match, state.version.inPathAt(outer.router))) return next();
    runRouter(state, inner, (error?: unknown) => {
      state.returnTo(outer, Boolean(error));
      next(error);
    });
  };
}

/** Moves the request into a router, unless it fails a constraint or is of another version. `namedSoFar` is what the path before it names. */
export function enterRouter(state: RequestState, match: RouterMatch, namedSoFar: Version | undefined): boolean {
  const { router, params } = match;
  const hasConstraints = router.declared.constraints.size > 0;
  if (hasConstraints && !convertParams(router.constraints, { ...params, ...match.replaced })) return false;
  let inPath = namedSoFar;
  if (router.hasVersionInPath) inPath = router.versionInPath(params);
  else if (router.declared.versions && state.table.hasVersionsInPaths) inPath = versionFurtherOn(state, router);
  if (!state.version.isServedBy(router, inPath)) return false;
  state.version.enter(router, inPath);
  state.enterRouter(match);
  return true;
}

/**
 * A router's middleware runs for its own versions only, but the version may stand further on in the path
 * than its mount. The routes that match the path say what it names.
 */
function versionFurtherOn({ table, version, path, req }: RequestState, router: MountedRouter): Version | undefined {
  const matches = table.matching(path);
  const beneath = matches.filter(
    ({ route, params }) => route.isWithin(router) && route.servesVersion(version.wanted(route.versionInPath(params))),
  );
  const match =
    beneath.find(({ route }) => route.serves(req.method)) ??
    beneath[0] ??
    matches.find(({ route }) => route.hasVersionInPath);
  return match?.route.versionInPath(match.params);
}
