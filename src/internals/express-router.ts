// What is assumed of Express's router: its `stack` of layers, a layer's `route`, and `handle`.
import type { NextFunction, Request, RequestHandler, Response, Router } from 'express';
import { isObject } from '../checks';

interface ExpressLayer {
  route?: { methods: Record<string, boolean> };
}

interface ExpressRouter {
  stack: ExpressLayer[];
  handle(req: Request, res: Response, done: NextFunction): void;
}

/** Makes a function pass for one of Express's routers. Nothing of Express is patched. */
export function inheritRouter<Handler extends RequestHandler>(
  handler: Handler,
  router: Router,
  methods?: object,
): Handler {
  // The methods stand on a prototype: with so many of its own, the function would be slow for Express to call.
  Object.setPrototypeOf(handler, methods ? Object.assign(Object.create(router) as object, methods) : router);
  // What wraps a layer's handler, as express-async-errors does, copies only its own keys. Route listers need this one.
  return Object.defineProperty(handler, 'stack', {
    get: () => router.stack,
    set: (stack: Router['stack']) => (router.stack = stack),
    enumerable: true,
    configurable: true,
  });
}

/** Moves the layer that was added last to before this many others. */
export function moveLastLayer({ stack }: Router, later: number): void {
  if (later > 0) stack.splice(stack.length - 1 - later, 0, stack.pop()!);
}

/** The layers of a router, a route or an app. */
export function layersOf(holder: unknown): Record<string, unknown>[] {
  const { stack, settings, lazyrouter, _router } = holder as Record<string, unknown>;
  if (Array.isArray(stack)) return stack.filter(isObject);
  // An app of Express 4 throws for `router`.
  const router = lazyrouter ? _router : settings && (holder as { router?: unknown }).router;
  return router ? layersOf(router) : [];
}

/** Runs an OPTIONS request, for which each route of Express in `served` has only the methods listed there. */
export function handleOptions(
  inner: RequestHandler,
  served: ReadonlyMap<unknown, readonly string[]>,
  req: Request,
  res: Response,
  done: NextFunction,
): void {
  const router = inner as unknown as ExpressRouter;
  const stack = router.stack.map((layer) => {
    const { route } = layer;
    const listed = route && served.get(route);
    // A route that takes OPTIONS itself is run, and is checked as for any request.
    if (!listed || route.methods.options || route.methods._all) return layer;
    const methods = Object.fromEntries(listed.map((method) => [method.toLowerCase(), true]));
    return withProperty(layer, 'route', withProperty(route, 'methods', methods));
  });
  withProperty(router, 'stack', stack).handle(req, res, done);
}

/** A stand-in for one request. The object itself is shared by all, and stays as it is. */
function withProperty<Holder extends object>(object: Holder, key: keyof Holder, value: unknown): Holder {
  return Object.create(object, { [key]: { value } }) as Holder;
}
