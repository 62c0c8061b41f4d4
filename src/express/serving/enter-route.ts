// The steps that a route runs around its own middleware: version and params; then allow, query and body.
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { problem } from '../../errors';
import { resolveMaps } from '../../links/resources/body';
import { askGuard, guardFailed } from '../../links/urls/guards';
import type { DeclaredRoute } from '../../registry/declared';
import { bodyCheck, queryCheck, refuse } from './check-request';
import { stateOf } from './request-state';
import { wrapJson } from './res-json';

/** The first handler of each route. */
export function routeGate(declared: DeclaredRoute): RequestHandler {
  return function enterRoute(req, _res, next): void {
    const state = stateOf(req);
    if (!state.enterRoute(declared)) return next('route');
    if (declared.maps !== undefined) {
      resolveMaps(state.context, declared.maps); // A wrong name fails here, before any write.
      wrapJson(state);
    }
    next();
  };
}

/** What runs between a route's `before` and its handlers. */
export function requestChecks({ allow, schemas: { query, body } }: DeclaredRoute): RequestHandler[] {
  return [allow && checkAllow, query && queryCheck(query), body && bodyCheck(body)].filter((check) => !!check);
}

/** Goes before plain middleware that follows routes, which is on none of them. */
export const routeExits = [
  function leaveRoute(req: Request, _res: Response, next: NextFunction): void {
    stateOf(req).leaveRoute();
    next();
  },
  function leaveRoute(error: unknown, req: Request, _res: Response, next: NextFunction): void {
    stateOf(req).linkedRoute = undefined;
    next(error);
  },
];

/** Goes before each `router.param` callback. Links need the value that the URL has. */
export function rememberParam(req: Request, _res: Response, next: NextFunction, value: unknown, name: string): void {
  const { routerMatch } = stateOf(req);
  routerMatch.sent = { ...routerMatch.sent, [name]: value };
  next();
}

function checkAllow(req: Request, _res: Response, next: NextFunction): void {
  const route = stateOf(req).context.route!;
  let isAllowed: boolean;
  try {
    isAllowed = askGuard(route, req, req.valid.params);
  } catch (error) {
    // Express takes a thrown `undefined` for "go on".
    return next(typeof error === 'object' && error !== null ? error : guardFailed(route, error));
  }
  if (isAllowed) next();
  else refuse(req, problem('Forbidden', 'This request is not allowed.'), next);
}
