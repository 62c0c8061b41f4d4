// `routeOptions`: a route's options as one of its handlers, for a framework that lets an app add only middleware.
import type { RequestHandler } from 'express';
import { invalidOption, isObject, show } from '../checks';
import { callSite } from '../internals/call-site';
import { flatten } from '../lists';
import type { JsonSchema } from '../schemas/schema';
import type { CheckedLinkMap, CheckedLinksAt, GivenLinkMap, GivenLinksAt, NotInferred } from '../types/link-builder';
import type { Constraints, RouteOptions } from '../types/options';
import type { ConvertedParams } from '../types/path-params';
import type { Where } from '../where';

const carried = new WeakMap<object, { options: RouteOptions; source: Where }>();

/**
 * Among the handlers of a route on an api or a `Router`, it counts as the route's options, and the handlers ahead of it
 * count as `before`. Anywhere else it fails the request.
 * @example
 * api.get('/products/:id', authenticate, routeOptions({ name: 'GetProduct', allow: isStaff }), getProduct);
 */
export function routeOptions<
  const Params extends Constraints = Record<never, never>,
  const Links extends GivenLinkMap = GivenLinkMap,
  const LinksAt extends GivenLinksAt = GivenLinksAt,
>(
  options: RouteOptions<
    Params,
    JsonSchema,
    JsonSchema,
    CheckedLinkMap<Links>,
    NotInferred<ConvertedParams<string, Params>>,
    CheckedLinksAt<LinksAt>
  >,
): RequestHandler;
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
  carried.set(handler, { options, source });
  return handler;
}

/** The arguments of a verb's call. */
interface Arguments {
  options: RouteOptions;
  /** The handlers ahead of `routeOptions`, which count as `before`. */
  ahead: unknown[];
  handlers: unknown[];
  /** Where `routeOptions` was called. The verb's own call is then in a framework's code, which helps nobody. */
  source?: Where;
}

/** Finds the options, wherever they stand among the arguments. */
export function splitArguments(args: readonly unknown[], where: Where): Arguments {
  const hasOptions = isObject(args[0]);
  const handlers = flatten(args.slice(hasOptions ? 1 : 0));
  const carriers = handlers.flatMap((handler, at) => (carried.has(handler as object) ? at : []));
  const [found, another] = carriers.map((at) => ({ at, ...carried.get(handlers[at] as object)! }));
  if (found === undefined) return { options: (hasOptions ? args[0] : {}) as RouteOptions, ahead: [], handlers };
  const { at, options, source } = found;
  if (hasOptions || another) {
    const other = another ? `routeOptions() (${another.source})` : 'an object';
    throw invalidOption(
      where,
      `it has options twice, from routeOptions() (${source}) and from ${other}. Give them all in one object.`,
    );
  }
  if (at === handlers.length - 1) {
    throw invalidOption(where, `no handler follows routeOptions() (${source}). Put it ahead of the one that answers.`);
  }
  return { options, ahead: handlers.slice(0, at), handlers: handlers.slice(at + 1), source };
}
