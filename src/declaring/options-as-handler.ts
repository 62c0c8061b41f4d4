// `routeOptions`: a route's options as one of its handlers, for a framework that lets an app add only middleware.
import type { RequestHandler } from 'express';
import { invalidOption, isObject, show } from '../checks';
import { callSite } from '../internals/call-site';
import { flatten } from '../lists';
import type { RouteOptions } from '../types/options';
import type { Where } from '../where';

const carried = new WeakMap<object, RouteOptions>();

/**
 * Among the handlers of a route on an api or a `Router`, it counts as the route's options, and the handlers ahead of it
 * count as `before`. Anywhere else it fails the request.
 * @example
 * api.get('/products/:id', authenticate, routeOptions({ name: 'GetProduct', allow: isStaff }), getProduct);
 */
export function routeOptions(options: RouteOptions): RequestHandler {
  const source = callSite(routeOptions);
  if (!isObject(options as unknown)) {
    throw invalidOption(`routeOptions() (${source})`, `the options must be an object, not ${show(options)}.`);
  }
  const handler: RequestHandler = function routeOptions(_req, _res, next) {
    const cure = 'Put it among the handlers of a route that is declared on the api, or on a Router() of this package.';
    next(
      invalidOption(
        `routeOptions() (${source})`,
        `no route has taken these options, so they are not in force. ${cure}`,
      ),
    );
  };
  carried.set(handler, options);
  return handler;
}

/** The options and the handlers of a verb's call, wherever the options stand among its arguments. */
export function splitArguments(args: readonly unknown[], where: Where): { options: RouteOptions; handlers: unknown[] } {
  const hasOptions = isObject(args[0]);
  const handlers = flatten(args.slice(hasOptions ? 1 : 0));
  const [carrier, another] = handlers.filter((handler) => carried.has(handler as object));
  if (carrier === undefined) return { options: (hasOptions ? args[0] : {}) as RouteOptions, handlers };
  if (hasOptions || another) throw invalidOption(where, 'it has options twice. Give them all in one object.');
  const options = carried.get(carrier as object)!;
  const at = handlers.indexOf(carrier);
  const before = at > 0 ? { before: flatten([handlers.slice(0, at), options.before ?? []]) as RequestHandler[] } : {};
  return { options: { ...options, ...before }, handlers: handlers.slice(at + 1) };
}
