// The step into a route: its version and its constraints.
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { splitTarget } from '../http/urls';
import { resolveMaps } from '../response/map-tree';
import { watchForBypass } from '../response/unused-maps';
import { writeHeadersLate } from '../response/version-headers';
import type { DeclaredRoute } from '../registry/declared';
import type { MountedRoute } from '../registry/mounted-route';
import { watchResponse } from '../response/check-response';
import { type RequestState, stateOf } from '../request/request-state';
import { wrapJson } from '../response/res-json';
import { replacedIn, withOwn } from '../request/router-match';

/** The first handler of each route. */
export function routeEntrance(declared: DeclaredRoute): RequestHandler {
  return function checkRoute(req, _res, next): void {
    const state = stateOf(req);
    const route = enterRoute(state, declared);
    if (route === undefined) return next('route');
    prepareResponse(state, route);
    next();
  };
}

/** Readies the response for the link maps and the features of the route that the request has entered. */
export function prepareResponse(state: RequestState, route: MountedRoute): void {
  const { declared } = route;
  // Middleware since the api's start may have wrapped `res.end` or `res.json`, and these must come before it.
  if (state.lateHeaders !== undefined) writeHeadersLate(state);
  for (const feature of declared.features) feature.enter?.(state);
  wrapJson(state);
  if (declared.maps !== undefined) {
    resolveMaps(state.context, declared.maps); // A wrong name fails here, before any write.
    watchForBypass(state, route);
  }
  if (state.settings.checkResponses && route.responses) watchResponse(state);
}

/** Moves the request onto a route, unless it is of another version or fails a constraint. */
function enterRoute(state: RequestState, declared: DeclaredRoute): MountedRoute | undefined {
  state.leaveRoute();
  const { req, routerMatch, version } = state;
  const route = matchedRoute(state, declared);
  if (route === undefined || state.refusedBy?.includes(declared.sharedRoute!)) return undefined;
  const ownPath = route.wholePath.declaredPaths.at(-1)!;
  const params = withOwn(routerMatch, ownPath, req.params);
  const inPath = route.versionInPath(params);
  if (!version.isServedBy(route, inPath)) return undefined;
  const replaced = replacedIn(routerMatch, ownPath, req.params);
  const converted = route.constraints.size > 0 || replaced ? { ...params, ...replaced } : params;
  if (!route.convert(converted)) return undefined;

  version.enterRoute(route, inPath);
  state.properties.setValid(converted);
  state.enterRoute(route, params);
  return route;
}

/** Express does not say which path of an array has matched. */
function matchedRoute({ routerMatch, req }: RequestState, declared: DeclaredRoute): MountedRoute | undefined {
  const routes = routerMatch.router.routes.get(declared)!;
  if (declared.paths.length === 1) return routes[0];
  const { path } = splitTarget(req.url);
  return routes.find(({ wholePath }) => wholePath.declaredPaths.at(-1)!.match(path));
}

/** Goes before plain middleware that follows routes, which is on none of them. */
export const routeExits = [
  function leaveRoute(req: Request, _res: Response, next: NextFunction): void {
    stateOf(req).leaveRoute();
    next();
  },
  function leaveRoute(error: unknown, req: Request, _res: Response, next: NextFunction): void {
    stateOf(req).endLinks();
    next(error);
  },
];

/** Goes before each `router.param` callback. Links need the value that the URL has. */
export function rememberParam(req: Request, _res: Response, next: NextFunction, value: unknown, name: string): void {
  stateOf(req).rememberParam(name, value);
  next();
}
