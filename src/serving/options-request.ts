// Express answers OPTIONS by itself, with the methods of every route at the path. It knows nothing of versions or constraints.
import type { NextFunction, RequestHandler } from 'express';
import { handleOptions } from '../internals/express-router';
import type { MountedRoute } from '../registry/mounted-route';
import type { Version } from '../versions/version';
import type { RequestState } from '../request/request-state';

/** Runs Express's router for the router that the request is in. OPTIONS sees only the verbs that would be served. */
export function runRouter(state: RequestState, inner: RequestHandler, done: NextFunction): void {
  const { req, res } = state;
  if (req.method !== 'OPTIONS') return void inner(req, res, done);
  const asked = askedVersion(state);
  const { path } = state;
  const isServed = (route: MountedRoute): boolean =>
    (asked === undefined || route.servesVersion(asked)) && !failsConstraint(route, path);
  const served = new Map<unknown, string[]>();
  for (const [{ expressRoute, method }, routes] of state.routerMatch.router.routes) {
    served.set(expressRoute, [...(served.get(expressRoute) ?? []), ...(routes.some(isServed) ? [method] : [])]);
  }
  handleOptions(inner, served, req, res, done);
}

function failsConstraint(route: MountedRoute, path: string): boolean {
  try {
    return route.constraints.size > 0 && route.wholePath.match(path) !== undefined && !route.match(path);
  } catch {
    return false; // Express answers for a malformed escape.
  }
}

function askedVersion({ table, version, path, routerMatch }: RequestState): Version | undefined {
  if (table.versions.length === 0) return undefined;
  const match = table.matching(path).find(({ route }) => route.hasVersionInPath && route.isWithin(routerMatch.router));
  return version.asked(version.inPathAt(routerMatch.router) ?? match?.route.versionInPath(match.params));
}
