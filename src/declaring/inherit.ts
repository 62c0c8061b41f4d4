import type { RequestHandler, Router } from 'express';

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
