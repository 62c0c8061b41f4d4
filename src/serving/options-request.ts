// Express answers OPTIONS by itself, with the methods of every route at the path. It knows nothing of versions.
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import type { Version } from '../versions/version';
import type { RequestState } from '../request/request-state';

interface ExpressLayer {
  route?: { methods: Record<string, boolean> };
}

interface ExpressRouter {
  stack: ExpressLayer[];
  handle(req: Request, res: Response, done: NextFunction): void;
}

/** Runs Express's router for the router that the request is in. OPTIONS that names a version sees only that one's verbs. */
export function runRouter(state: RequestState, inner: RequestHandler, done: NextFunction): void {
  const { req, res } = state;
  const asked = req.method === 'OPTIONS' ? askedVersion(state) : undefined;
  if (asked === undefined) return void inner(req, res, done);

  const methodsInVersion = new Map<unknown, Record<string, boolean>>();
  for (const [{ expressRoute, method }, routes] of state.routerMatch.router.routes) {
    const methods = methodsInVersion.get(expressRoute) ?? {};
    if (routes.some((route) => route.servesVersion(asked))) methods[method.toLowerCase()] = true;
    methodsInVersion.set(expressRoute, methods);
  }
  const router = inner as unknown as ExpressRouter;
  const stack = router.stack.map((layer) => {
    const { route } = layer;
    const methods = route && methodsInVersion.get(route);
    // A route that takes OPTIONS itself is run, and checks the version as for any request.
    if (!methods || route.methods.options || route.methods._all) return layer;
    return withProperty(layer, 'route', withProperty(route, 'methods', methods));
  });
  withProperty(router, 'stack', stack).handle(req, res, done);
}

function askedVersion({ table, version, path, routerMatch }: RequestState): Version | undefined {
  if (table.versions.length === 0) return undefined;
  const match = table.matching(path).find(({ route }) => route.hasVersionInPath && route.isWithin(routerMatch.router));
  return version.asked(version.inPathAt(routerMatch.router) ?? match?.route.versionInPath(match.params));
}

/** A stand-in for one request. The object itself is shared by all, and stays as it is. */
function withProperty<Holder extends object>(object: Holder, key: keyof Holder, value: unknown): Holder {
  return Object.create(object, { [key]: { value } }) as Holder;
}
