// The last guard of a method that has `@Hypermedia`. It puts the options in force, or says that they are not.
import { type CanActivate, type ExecutionContext, ForbiddenException, type NestInterceptor } from '@nestjs/common';
import { tap } from 'rxjs';
import { invalidOption } from '../checks';
import { HypermediaError } from '../errors/error';
import type { MountedRoute } from '../registry/mounted-route';
import { type RequestState, type RequestWithState, STATE } from '../request/request-state';
import type { HostedEntrance } from '../serving/enter-hosted';
import type { HypermediaOptions } from './options';

export const IMPORT_THE_MODULE = "Import HypermediaModule.forRoot() in the app's module, on Nest's Express platform.";

const stateIn = (context: ExecutionContext): RequestState | undefined =>
  context.getType() === 'http' ? context.getArgByIndex<RequestWithState>(0)[STATE] : undefined;

/** One use of `@Hypermedia`. Several controllers may have inherited it, and several apps may have those. */
export class RouteGuard implements CanActivate {
  readonly #entrances = new WeakMap<MountedRoute, HostedEntrance>();
  #hasWarned = false;

  constructor(
    readonly options: HypermediaOptions,
    readonly where: string,
  ) {}

  /** Whether the options refuse some requests, so that none may be served without them. */
  get protects(): boolean {
    return this.options.signed !== undefined || this.options.ifMatch !== undefined;
  }

  /** Whether the options are applied to what the method answers with. */
  get readsBodies(): boolean {
    const { links, linksAt, paging, revision, embed } = this.options;
    return [links, linksAt, paging, revision, embed].some(Boolean);
  }

  /** A module has found a route of the method. */
  serve(entrance: HostedEntrance): void {
    this.#entrances.set(entrance.route, entrance);
  }

  canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    const state = stateIn(context);
    return (
      this.#entranceOf(state)
        ?.admit(state!)
        ?.then(() => true, refuse) ?? true
    );
  }

  /** A guard for the class. It still fails closed where another decorator has replaced the method, and lost this one. */
  ofClass(prototype: object, key: string | symbol): CanActivate {
    return {
      canActivate: (context) => {
        if (context.getHandler() === Reflect.get(prototype, key)) this.#entranceOf(stateIn(context));
        return true;
      },
    };
  }

  #entranceOf(state: RequestState | undefined): HostedEntrance | undefined {
    const route = state?.position.route;
    const entrance = route && this.#entrances.get(route);
    if (entrance !== undefined) return entrance;
    const cause = 'no HypermediaModule has seen this route';
    if (this.protects) {
      throw invalidOption(this.where, `${cause}, so its requests can't be checked, and fail. ${IMPORT_THE_MODULE}`);
    }
    if (!this.#hasWarned) {
      const message = `${this.where} does nothing, as ${cause}. ${IMPORT_THE_MODULE}`;
      process.emitWarning(new HypermediaError('OPTION_UNUSED', message));
    }
    this.#hasWarned = true;
    return undefined;
  }
}

/** An `onProblem` that calls `next()` asks for the next route, and a guard can't go there. */
function refuse(error: unknown): never {
  throw error === 'route' ? new ForbiddenException() : error;
}

/** An exception filter may answer an error with a 2xx. That body is not the one that the link maps are for. */
export const endLinksOnError: NestInterceptor = {
  intercept(context, next) {
    const state = stateIn(context);
    if (state?.position.route === undefined) return next.handle();
    const { route, params } = state.position;
    // An interceptor around this one may subscribe again, to retry.
    const subscribe = (): void => state.enterRoute(route, params!);
    return next.handle().pipe(tap({ subscribe, error: () => state.endLinks() }));
  },
};
