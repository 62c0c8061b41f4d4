// The steps of a request to a route that a framework serves. The framework has chosen the route, and calls each step.
import type { Request, RequestHandler, Response } from 'express';
import { isObject } from '../checks';
import { readyToExtend } from '../internals/v8';
import { isFeaturesKey, type Mount } from '../registry/declared';
import type { MountedRoute } from '../registry/mounted-route';
import { RequestProperties } from '../request/request-properties';
import { RequestState, type RequestWithState, STATE } from '../request/request-state';
import { matchMount, withOwn } from '../request/router-match';
import type { Settings } from '../request/settings';
import { addMethods } from '../response/res-methods';
import type { Version } from '../versions/version';
import { requestChecks } from './check-request';
import { attach } from './enter-api';
import { prepareResponse } from './enter-route';

/** One path of a route, as the framework's requests go through it. */
export class HostedEntrance {
  readonly #checks: readonly RequestHandler[];

  /** `mount` is the start of the path, where that has parameters for links to inherit. */
  constructor(
    private readonly settings: Settings,
    readonly route: MountedRoute,
    private readonly mount: Mount | undefined,
  ) {
    const { declared } = route;
    this.#checks = [...declared.features.flatMap(({ checkFirst }) => checkFirst ?? []), ...requestChecks(declared)];
  }

  /**
   * Gives the request its links, and the response its methods. What the app has put there under those names stays. The
   * route's options do nothing until `admit`. `label` is the version that the request's headers name.
   */
  enter(req: Request, res: Response, label: Version | undefined): RequestState {
    const { settings, route, mount } = this;
    readyToExtend(req, 'baseUrl');
    readyToExtend(res, 'locals');
    const outer = (req as RequestWithState)[STATE];
    const state = new RequestState(
      settings,
      req,
      res,
      outer?.properties ?? new RequestProperties(req, undefined),
      label,
    );
    attach(state);
    if (outer === undefined) addMissingMethods(res);
    if (mount !== undefined) state.enterRouter(matchMount(state.routerMatch, mount, req.params)!);
    state.version.enterRoute(route, route.pinned);
    state.enterRoute(route, withOwn(state.routerMatch, route.wholePath.declaredPaths.at(-1)!, req.params));
    state.endLinks();
    return state;
  }

  /** Turns the route's options on, and runs their checks. It throws or rejects with what `onProblem` passes on. */
  admit(state: RequestState): Promise<void> | undefined {
    const { route } = this;
    const params = state.position.params!;
    state.enterRoute(route, params);
    prepareResponse(state, route);
    if (this.#checks.length === 0) return void hideOwnKeys(state.req, route);
    state.properties.setValid({ ...params });
    return this.#check(state).then(() => hideOwnKeys(state.req, route));
  }

  async #check({ req, res }: RequestState): Promise<void> {
    for (const check of this.#checks) {
      await new Promise<void>((resolve, reject) => {
        check(req, res, (error?: unknown) => (error ? reject(error as Error) : resolve()));
      });
    }
  }
}

/** The framework passes the request on to another of its routes, or to none. */
export function leaveHosted(state: RequestState, hasError: boolean): void {
  state.hasLeft = true;
  if (hasError) state.endLinks();
  else state.leaveRoute();
}

function addMissingMethods(res: Response): void {
  let kept: Record<string, unknown> | undefined;
  addMethods(res, (key) => {
    const name = key.slice('res.'.length);
    (kept ??= {})[name] = res[name as keyof Response];
  });
  if (kept !== undefined) Object.assign(res, kept);
}

/** The framework's validation knows nothing of the keys that the route's features take, and may refuse them. */
function hideOwnKeys(req: Request, { declared: { features } }: MountedRoute): void {
  if (features.length === 0) return;
  const { query } = req;
  const keys = isObject(query) ? Object.keys(query).filter((key) => isFeaturesKey(features, key)) : [];
  if (keys.length === 0) return;
  for (const key of keys) delete query[key];
  // Express 5 parses the query each time that it is read.
  if (req.query === query) return;
  Object.defineProperty(req, 'query', { value: query, writable: true, enumerable: true, configurable: true });
}
