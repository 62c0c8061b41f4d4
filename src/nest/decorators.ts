import { createParamDecorator, type ExecutionContext, UseGuards } from '@nestjs/common';
import { invalidOption, show, TEXT } from '../checks';
import { type RequestWithState, STATE } from '../request/request-state';
import type { CheckedLinkMap, CheckedLinksAt, GivenLinkMap, GivenLinksAt } from '../types/link-builder';
import { IMPORT_THE_MODULE, RouteGuard } from './guard';
import { checkRouteOptions, type HypermediaOptions } from './options';

// These are kept by the class, since another decorator may replace a method, and lose what was put on its function.
const guards = new WeakMap<object, Map<string | symbol, RouteGuard>>();
const resourceNames = new WeakMap<object, string>();

/**
 * Gives a controller's method the options of a route.
 * @example
 * import { Hypermedia } from 'express-hypermedia/nest';
 * Hypermedia({ links: { self: 'CatsController.findOne' } });
 */
export function Hypermedia<
  const Map extends GivenLinkMap = GivenLinkMap,
  const MapsAt extends GivenLinksAt = GivenLinksAt,
>(options?: HypermediaOptions<CheckedLinkMap<Map>, CheckedLinksAt<MapsAt>>): MethodDecorator;
export function Hypermedia(options: HypermediaOptions = {}): MethodDecorator {
  return (prototype, key, descriptor) => {
    const isOfClass = typeof prototype === 'function';
    const owner = isOfClass ? (prototype as { name: string }) : prototype.constructor;
    const source = key === undefined ? owner.name : `${owner.name}.${String(key)}`;
    const where = `@Hypermedia() on ${source}`;
    if (isOfClass || typeof descriptor?.value !== 'function') {
      throw invalidOption(where, "it is for a controller's method. Put it beside @Get() or the like.");
    }
    checkRouteOptions(options, where);
    const ofClass = guards.get(prototype) ?? new Map<string | symbol, RouteGuard>();
    if (ofClass.has(key)) throw invalidOption(where, 'the method has it twice. Give all options in one object.');
    const guard = new RouteGuard(options, where);
    guards.set(prototype, ofClass.set(key, guard));
    UseGuards(guard)(prototype, key, descriptor);
    if (guard.protects) UseGuards(guard.ofClass(prototype, key))(prototype.constructor);
  };
}

/**
 * What `@Hypermedia` has put on a method of this prototype, or of the base class from which it has the method.
 * @internal
 */
export function guardOf(prototype: object | null, key: string): RouteGuard | undefined {
  if (prototype === null) return undefined;
  if (Object.hasOwn(prototype, key)) return guards.get(prototype)?.get(key);
  return guardOf(Object.getPrototypeOf(prototype) as object | null, key);
}

/**
 * Stands for a controller's own name in the names of its routes, so that the controllers of two versions can share them.
 * @example
 * import { ResourceName } from 'express-hypermedia/nest';
 * ResourceName('Cats'); // The route of findOne() is 'Cats.findOne'.
 */
export function ResourceName(name: string): ClassDecorator {
  return (target: object, key?: string | symbol) => {
    if (key !== undefined) {
      const where = `@ResourceName() on ${target.constructor.name}.${String(key)}`;
      throw invalidOption(where, 'it is for a class. Name one route with @Hypermedia({ name }).');
    }
    if (!TEXT[0](name)) {
      const where = `@ResourceName() on ${(target as { name: string }).name}`;
      throw invalidOption(where, `the name must be ${TEXT[1]}, not ${show(name)}.`);
    }
    resourceNames.set(target, name);
  };
}

/** @internal */
export const resourceNameOf = (controller: object): string | undefined => resourceNames.get(controller);

const linksParameter = createParamDecorator((_data: unknown, context: ExecutionContext) => {
  const state = context.switchToHttp().getRequest<RequestWithState | undefined>()?.[STATE];
  if (state !== undefined) return state.builder;
  const where = `@Links() on ${context.getClass().name}.${context.getHandler().name}`;
  throw invalidOption(where, `this request has no links. ${IMPORT_THE_MODULE}`);
});

/**
 * Gives a parameter of a controller's method the request's link builder, which is also `req.links`.
 * @example
 * import { Links } from 'express-hypermedia/nest';
 * Links(); // findAll(@Links() links: LinkBuilder)
 */
export function Links(): ParameterDecorator {
  return linksParameter();
}
