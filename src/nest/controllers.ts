// Reads an app's controllers, to know whose route it is when Nest gives a path to Express.
import { RequestMethod, type Type } from '@nestjs/common';
import {
  EXCEPTION_FILTERS_METADATA,
  GUARDS_METADATA,
  HOST_METADATA,
  INTERCEPTORS_METADATA,
  METHOD_METADATA,
  MODULE_PATH,
  PATH_METADATA,
  ROUTE_ARGS_METADATA,
  VERSION_METADATA,
} from '@nestjs/common/constants';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum';
import { type ApplicationConfig, MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { RoutePathFactory } from '@nestjs/core/router/route-path-factory';
import { invalidOption } from '../checks';
import type { HostedHandler, HostedPath } from '../declaring/hosted-api';
import { listOf } from '../lists';
import { guardOf, resourceNameOf } from './decorators';
import { endLinksOnError, type RouteGuard } from './guard';
import { type NestVersion, versionsByPath } from './versions';

/** A path that Nest is going to give to Express. */
export interface ExpectedPath extends HostedPath {
  readonly guard: RouteGuard | undefined;
}

/** A method of a controller that is a route. */
interface RouteMethod {
  readonly callback: object;
  readonly handler: HostedHandler;
  readonly guard: RouteGuard | undefined;
}

const metadata = <Value>(key: string, target: object): Value | undefined => Reflect.getMetadata(key, target) as Value;

export const withSlash = (path: string): string => (path === '' || /^\{?\//.test(path) ? path : `/${path}`);

const pathsOn = (target: object): string[] => listOf(metadata<string>(PATH_METADATA, target) ?? []).map(withSlash);

/** The paths of all controllers, in the order in which Nest reads them. It readies their methods on the way. */
export function expectedPaths(modules: ModulesContainer, config: ApplicationConfig): ExpectedPath[] {
  const factory = new RoutePathFactory(config);
  const versioningOptions = config.getVersioning();
  const globalPrefix = withSlash(config.getGlobalPrefix());
  // A controller that two modules list has the same handlers in both.
  const methodsByClass = new Map<Type, RouteMethod[]>();

  const pathsOf = (controller: Type, modulePath: string | undefined): ExpectedPath[] => {
    if (!methodsByClass.has(controller)) methodsByClass.set(controller, routeMethodsOf(controller, config));
    const ofClass = metadata<NestVersion>(VERSION_METADATA, controller) ?? versioningOptions?.defaultVersion;
    return pathsOn(controller).flatMap((ctrlPath) =>
      methodsByClass.get(controller)!.flatMap(({ callback, handler, guard }) => {
        const versions = versionsByPath(
          metadata<NestVersion>(VERSION_METADATA, callback) || ofClass,
          versioningOptions,
        );
        return pathsOn(callback).flatMap((methodPath) =>
          versions.flatMap(({ version, labels }) => {
            const parts = { globalPrefix, modulePath, ctrlPath, methodPath, versioningOptions };
            const paths = factory.create({ ...parts, methodVersion: version }, metadata(METHOD_METADATA, callback));
            return paths.map((path) => ({ handler, guard, path, labels }));
          }),
        );
      }),
    );
  };
  return [...modules.values()].flatMap(({ metatype, controllers }) => {
    const modulePath =
      metadata<string>(MODULE_PATH + modules.applicationId, metatype) ?? metadata<string>(MODULE_PATH, metatype);
    return [...controllers.values()].flatMap((wrapper) => pathsOf(wrapper.metatype as Type, modulePath));
  });
}

function routeMethodsOf(controller: Type, config: ApplicationConfig): RouteMethod[] {
  const prototype = controller.prototype as Record<string, object>;
  const resourceName = resourceNameOf(controller);
  const condition = metadata(HOST_METADATA, controller)
    ? 'its controller answers only for some hosts, and a link names none. If the links to it stay on that host, give it a "name"'
    : undefined;
  return new MetadataScanner().getAllMethodNames(prototype).flatMap((key) => {
    const callback = prototype[key]!;
    const guard = guardOf(prototype, key);
    if (metadata(PATH_METADATA, callback) === undefined) {
      if (guard) throw invalidOption(guard.where, 'the method is no route. Add @Get() or the like.');
      return [];
    }
    if (guard) enhance(controller, callback, guard, config);
    const parameters = Object.keys((Reflect.getMetadata(ROUTE_ARGS_METADATA, controller, key) as object) ?? {});
    const handler = {
      method: RequestMethod[metadata<RequestMethod>(METHOD_METADATA, callback) ?? RequestMethod.GET],
      options: guard?.options ?? {},
      defaultName: `${resourceName ?? controller.name}.${key}`,
      sharesName: resourceName !== undefined,
      condition,
      takesNext: parameters.some((parameter) => parameter.startsWith(`${RouteParamtypes.NEXT}:`)),
      source: `${controller.name}.${key}`,
    };
    return { callback, handler, guard };
  });
}

/** Puts the guard after the method's others, wherever its decorator stands among theirs. */
function enhance(controller: Type, callback: object, guard: RouteGuard, config: ApplicationConfig): void {
  const others = (key: string, own: object): object[] =>
    (metadata<object[]>(key, callback) ?? []).filter((one) => one !== own);
  Reflect.defineMetadata(GUARDS_METADATA, [...others(GUARDS_METADATA, guard), guard], callback);
  // A method's first interceptor costs each request more than its links do, and only a filter makes this one needed.
  const hasFilters =
    config.getGlobalFilters().length + config.getGlobalRequestFilters().length > 0 ||
    [controller, callback].some((target) => metadata(EXCEPTION_FILTERS_METADATA, target));
  if (!hasFilters || !guard.readsBodies) return;
  const interceptors = [endLinksOnError, ...others(INTERCEPTORS_METADATA, endLinksOnError)];
  Reflect.defineMetadata(INTERCEPTORS_METADATA, interceptors, callback);
}
