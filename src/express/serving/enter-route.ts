// The steps that a route runs around its own middleware: version and params; then allow, query and body.
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { problem } from '../../errors';
import { planTree } from '../../links/resources/body';
import { askGuard, guardFailed } from '../../links/urls/guards';
import type { Declaration } from '../../registry/declared';
import { bodyCheck, queryCheck, refuse } from './check-request';
import { visitOf } from './request-state';
import { wrapJson } from './res-json';

/** The first handler of each route. */
export function routeGate(declaration: Declaration): RequestHandler {
  return function enterRoute(req, _res, next): void {
    const visit = visitOf(req);
    if (!visit.enterRoute(declaration)) return next('route');
    if (declaration.maps !== undefined) {
      planTree(visit.context, declaration.maps); // A wrong name fails here, before any write.
      wrapJson(visit);
    }
    next();
  };
}

/** What runs between a route's `before` and its handlers. */
export function requestChecks({ allow, schemas: { query, body } }: Declaration): RequestHandler[] {
  return [allow && checkAllow, query && queryCheck(query), body && bodyCheck(body)].filter((check) => !!check);
}

/** Goes before plain middleware that follows routes, which is on none of them. */
export const routeExits = [
  function leaveRoute(req: Request, _res: Response, next: NextFunction): void {
    visitOf(req).leaveRoute();
    next();
  },
  function leaveRoute(error: unknown, req: Request, _res: Response, next: NextFunction): void {
    visitOf(req).linkedRoute = undefined;
    next(error);
  },
];

/** Goes before each `router.param` callback. Links need the value that the URL has. */
export function rememberParam(req: Request, _res: Response, next: NextFunction, value: unknown, name: string): void {
  const { frame } = visitOf(req);
  frame.sent = { ...frame.sent, [name]: value };
  next();
}

function checkAllow(req: Request, _res: Response, next: NextFunction): void {
  const entry = visitOf(req).context.entry!;
  let isAllowed: boolean;
  try {
    isAllowed = askGuard(entry, req, req.valid.params);
  } catch (error) {
    // Express takes a thrown `undefined` for "go on".
    return next(typeof error === 'object' && error !== null ? error : guardFailed(entry, error));
  }
  if (isAllowed) next();
  else refuse(req, problem('Forbidden', 'This request is not allowed.'), next);
}
