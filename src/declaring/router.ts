import { METHODS } from 'http';
import express, {
  type IRoute,
  type NextFunction,
  type Request,
  type RequestHandler,
  type RequestParamHandler,
  type Response,
} from 'express';
import { checkOptions, FUNCTION, invalidOption, isPlainObject } from '../checks';
import { ADVICE, findingAt, USE_A_VERB } from '../errors/advice';
import { flatten } from '../lists';
import { prepareConstraints } from '../registry/constraints';
import type { DeclaredRouter, Mount } from '../registry/declared';
import { Registry } from '../registry/registry';
import type { ApiOptions, Constraints, ResponseSchemas, RouterOptions } from '../types/options';
import type { HypermediaRouter, RouterWith } from '../types/router';
import { VersionSet } from '../versions/version-set';
import { lazily, type Where } from '../where';
import { enterApi } from '../serving/enter-api';
import { rememberParam } from '../serving/enter-route';
import { mountHandler } from '../serving/enter-router';
import type { Settings } from '../request/settings';
import { createSettings, type Host, ROUTER_OPTIONS } from './api-options';
import { callSite } from '../internals/call-site';
import { inheritRouter } from '../internals/express-router';
import { readOperations, readResponses } from './openapi-options';
import {
  type Call,
  describeCall,
  readDefinition,
  readHandlers,
  readPaths,
  readRoute,
  withSource,
} from './route-options';
import { type Layer, Stack } from './stack';

type AddHandlers = (this: IRoute, ...handlers: RequestHandler[]) => unknown;

export const VERBS = [...METHODS, 'ALL'];

const cores = new WeakMap<object, RouterCore>();

/** The core of an api or a `Router`, if that is what this is. */
export const coreOf = (router: unknown): RouterCore | undefined => cores.get(router as object);

/** What `Router()` gives. */
export type Router = HypermediaRouter;

/**
 * A router that stands in for `express.Router` beneath an api. Its routes take options.
 * @example
 * const orders = Router({ namePrefix: 'orders.' });
 * orders.get('/:id', { name: 'get' }, handler); // Links call it 'orders.get'.
 * api.use('/orders', orders);
 */
export function Router<const Params extends Constraints, const Responses extends ResponseSchemas>(
  options?: RouterOptions<Params, Responses>,
): RouterWith<Params, Responses>;
export function Router(options: RouterOptions = {}): unknown {
  const source = callSite(Router);
  checkOptions(
    options,
    ROUTER_OPTIONS,
    lazily(() => `Router() (${source})`),
  );
  return new RouterCore(options, false, source).router;
}

/** Declares each route twice: to Express, which serves it, and to the tables of the apis above. */
export class RouterCore {
  readonly router: HypermediaRouter;
  readonly settings: Settings;
  readonly #declaredRouter: DeclaredRouter;
  readonly #stack: Stack;
  readonly #matching: Call['matching'];

  constructor(options: ApiOptions | RouterOptions, isApi: boolean, source: Where, host?: Host) {
    const { caseSensitive = false, strict = false, mergeParams = false } = options;
    const inner = express.Router({ caseSensitive, strict, mergeParams });
    this.#stack = new Stack(inner, VersionSet.of(options.version)?.isOpen ?? false);
    this.#matching = { sensitive: caseSensitive, strict, end: true };
    const where = lazily(() => `${isApi ? 'hateoas' : 'Router'}() (${source})`);
    this.#declaredRouter = {
      versions: VersionSet.of(options.version),
      namePrefix: options.namePrefix ?? '',
      mergeParams,
      constraints: prepareConstraints(options.params ?? {}, where),
      responses: readResponses(options.response, where),
      openapi: isApi ? undefined : readOperations(options.openapi, where),
      source: where,
      items: [],
      advice: [],
    };
    this.settings = createSettings(this.#declaredRouter, options, isApi, source, host);

    const router = (req: Request, res: Response, next: NextFunction): void =>
      enterApi(this.settings, inner, req, res, next);
    const use = (...args: unknown[]): unknown => (this.#use(args, callSite(use)), router);
    const route = (path: unknown, ...rest: unknown[]): unknown =>
      this.#route(this.#call('route', path, callSite(route)), rest);
    const param = (...args: [name: string, callback: RequestParamHandler]): unknown => {
      if (typeof args[0] === 'string') inner.param(args[0], rememberParam);
      inner.param(...args);
      return router;
    };
    const methods: Record<string, unknown> = { use, route, param, handle: router };
    for (const method of VERBS) {
      const verb = (path: unknown, ...args: unknown[]): unknown => {
        this.#declare(this.#call(method, path, callSite(verb)), args);
        return router;
      };
      methods[method.toLowerCase()] = verb;
    }
    this.router = inheritRouter(router, inner, methods) as unknown as HypermediaRouter;
    cores.set(router, this);
  }

  define(name: unknown, path: unknown, options: unknown, source: Where): void {
    const declared = readDefinition(this.#call('GET', path, source), name, options);
    Registry.add(this.#declaredRouter, [declared], () => (declared.position = this.#stack.nextPosition()));
  }

  #call(method: string, path: unknown, source: Where): Call {
    return { method, path, matching: this.#matching, source };
  }

  /** `shared` is the layer of `router.route(path)`. The result is the layer that the route went into. */
  #declare(call: Call, args: readonly unknown[], shared?: Layer): Layer {
    const { declared, stack } = readRoute(call, args);
    let layer!: Layer;
    Registry.add(this.#declaredRouter, [declared], () => {
      layer = shared
        ? this.#stack.layerFor(declared, shared)
        : withSource(call, () => this.#stack.addLayer(call.path, declared.order, call.method === 'ALL'));
      if (shared && layer !== shared && this.#stack.skipsAll(declared, shared)) {
        this.#declaredRouter.advice.push(findingAt(String(describeCall(call)), ADVICE.allSkipped()));
      }
      // The prototype's method, as `#route` puts ours on the route itself.
      const verbs = Object.getPrototypeOf(layer.route) as Record<string, AddHandlers>;
      verbs[call.method.toLowerCase()]!.apply(layer.route, stack);
      if (shared) this.#stack.noteVerb(declared, layer);
      declared.position = layer.position;
      declared.expressRoute = layer.route;
    });
    return layer;
  }

  #route(call: Call, rest: readonly unknown[]): IRoute {
    readPaths(call);
    if (rest.some((arg) => isPlainObject(arg) && Object.keys(arg).length > 0)) {
      throw invalidOption(describeCall(call), `route() takes no options. ${USE_A_VERB}`);
    }
    if (flatten(rest).some(FUNCTION[0])) {
      this.#declaredRouter.advice.push(findingAt(String(describeCall(call)), ADVICE.handlersInRouteCall()));
    }
    let layer = withSource(call, () => this.#stack.addLayer(call.path, 0, false));
    const { route } = layer;
    for (const method of VERBS) {
      const verb = (...args: unknown[]): IRoute => {
        layer = this.#declare({ ...call, method, source: callSite(verb), sharedRoute: route }, args, layer);
        return route;
      };
      Object.defineProperty(route, method.toLowerCase(), { value: verb, writable: true, configurable: true });
    }
    return route;
  }

  #use(args: readonly unknown[], source: Where): void {
    const hasPath = args.length > 0 && typeof flatten([args[0]])[0] !== 'function';
    const path = hasPath ? args[0] : '/';
    const call = { method: 'use', path, matching: { ...this.#matching, strict: false, end: false }, source };
    if (args.some(isPlainObject)) {
      throw invalidOption(describeCall(call), 'use() takes no options. Give them to the router: Router({ version }).');
    }
    const paths = readPaths(call);
    const steps = readHandlers(args.slice(hasPath ? 1 : 0), describeCall(call)).flatMap((handler): Step[] => {
      const core = coreOf(handler);
      // Two apis share nothing, so one is plain middleware to the other.
      if (!core || core.settings.isApi) return [{ path, handler }];
      return paths.map((declaredPath) => {
        const mount = { path: declaredPath, router: core.#declaredRouter, source };
        return {
          path: declaredPath.path,
          handler: inheritRouter(mountHandler(mount, core.#stack.inner), core.#stack.inner),
          mount,
        };
      });
    });
    const mounts = steps.flatMap(({ mount }) => mount ?? []);
    Registry.add(this.#declaredRouter, mounts, () => {
      for (const { path: at, handler, mount } of steps) {
        const position = withSource(call, () => this.#stack.use(at, handler, mount !== undefined));
        if (mount) mount.position = position;
      }
    });
  }
}

/** One layer that a call of `use` adds. */
interface Step {
  path: unknown;
  handler: RequestHandler;
  mount?: Mount;
}
