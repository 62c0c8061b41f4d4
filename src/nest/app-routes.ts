// Watches Nest give its routes to Express, and makes an api of them. The routes stay Nest's.
import { HttpException, type HttpServer } from '@nestjs/common';
import { PATH_METADATA } from '@nestjs/common/constants';
import type { ApplicationConfig } from '@nestjs/core';
import type { Application, NextFunction, Request, RequestHandler, Response } from 'express';
import { type Framework, hostApi } from '../declaring/hosted-api';
import { HypermediaError } from '../errors/error';
import type { Problem } from '../errors/problems';
import { append } from '../lists';
import { express4, express5 } from '../paths/syntax';
import { type HostedEntrance, leaveHosted } from '../serving/enter-hosted';
import type { Api } from '../types/router';
import { compareVersions } from '../versions/version';
import { type ExpectedPath, withSlash } from './controllers';
import type { HypermediaModuleOptions } from './options';
import { refuseInstances, withResources, withReturnableResources } from './serializer';
import { type LabelReader, labelReader, labelsOf } from './versions';

export const SOURCE = 'HypermediaModule';

type Method = (...args: never[]) => unknown;
type Adapter = HttpServer & { getOnRouteTriggered?(): unknown };

/** A path that Nest has given to Express. The rest is set once the api is made, which is before any request. */
interface SeenPath extends ExpectedPath {
  entrance?: HostedEntrance;
  readLabel?: LabelReader;
}

/** The routes of one Nest app. */
export class AppRoutes {
  /** By method and path, those that Nest has not given yet. Routes of several versions or hosts may share both. */
  readonly #expected = new Map<string, ExpectedPath[]>();
  readonly #seen: SeenPath[] = [];
  /** What each path was before Nest rewrote it for Express 5. */
  readonly #asWritten = new Map<string, string[]>();
  #isWatching = true;
  #api: Api | undefined;

  constructor(
    private readonly adapter: Adapter,
    private readonly config: ApplicationConfig,
    private readonly options: HypermediaModuleOptions,
    expected: readonly ExpectedPath[],
  ) {
    for (const one of expected) append(this.#expected, `${one.handler.method} ${one.path}`, one);
    for (const method of new Set(expected.map(({ handler }) => handler.method))) {
      this.#wrap(method.toLowerCase(), (verb: (...args: unknown[]) => unknown, ...args: unknown[]) => {
        const seen = this.#isWatching ? this.#claim(method, args) : undefined;
        return seen ? verb(seen.path, entering(seen, args[1] as RequestHandler)) : verb(...args);
      });
    }
    this.#wrap('normalizePath', (normalize: (path: string) => string, path: string) => {
      const normal = normalize(path);
      if (normal !== path) append(this.#asWritten, normal, path);
      return normal;
    });
    this.#wrap('reply', (reply: Adapter['reply'], res: Response, body: unknown, status?: number) =>
      reply(res, withResources(res.req, body), status),
    );
  }

  /** Nest gives all its routes in one go. */
  get areKnown(): boolean {
    return !this.#isWatching || this.#seen.length > 0 || this.#expected.size === 0;
  }

  /** The api of the routes that were seen. It is made on the first call. */
  finish(): Api {
    if (this.#api) return this.#api;
    this.#isWatching = false;
    const options = { ...this.options, onProblem: this.options.onProblem ?? throwProblem };
    const { api, entrances } = hostApi(options, this.#framework(), this.#seen, SOURCE);
    const versioning = this.config.getVersioning();
    const all = [...new Set(this.#seen.flatMap(({ labels }) => labels ?? []))];
    for (const seen of this.#seen) {
      seen.entrance = entrances.get(seen)!;
      seen.guard?.serve(seen.entrance);
      if (labelsOf(versioning).in === 'path') continue;
      seen.readLabel = labelReader(this.adapter, versioning!, (seen.labels ?? all).toSorted(compareVersions).reverse());
    }
    for (const { handler, path } of [...this.#expected.values()].flat()) {
      const cause = `${SOURCE} did not see Nest declare ${handler.method} ${path} (${handler.source}), so it has no name or links.`;
      const cure = "Let Nest's own Express adapter declare it.";
      process.emitWarning(new HypermediaError('OPTION_UNUSED', `${cause} ${cure}`));
    }
    return (this.#api = api);
  }

  /** Whose route a call of a verb declares. Swagger and others call the same verbs, with handlers of their own. */
  #claim(method: string, [path, handler, ...more]: unknown[]): SeenPath | undefined {
    if (typeof path !== 'string' || typeof handler !== 'function' || more.length > 0) return undefined;
    // Nest copies a method's metadata to its handler, but Nest 11 then wraps that for `setOnRouteTriggered`.
    if (!Reflect.hasMetadata(PATH_METADATA, handler) && !this.adapter.getOnRouteTriggered?.()) return undefined;
    const waiting = [path, ...(this.#asWritten.get(path) ?? [])].map((one) => this.#expected.get(`${method} ${one}`));
    const expected = waiting.find((list) => list?.length)?.shift();
    if (expected === undefined) return undefined;
    const seen = { ...expected, path };
    this.#seen.push(seen);
    return seen;
  }

  #framework(): Framework {
    const app = this.adapter.getInstance() as Application;
    return {
      // Nest has its own copy of Express, and only version 4 has this method.
      syntax: 'lazyrouter' in app ? express4 : express5,
      matching: { sensitive: app.enabled('case sensitive routing'), strict: app.enabled('strict routing'), end: true },
      prefix: withSlash(this.config.getGlobalPrefix()).replace(/\/$/, ''),
      labels: labelsOf(this.config.getVersioning()),
      checkData: refuseInstances,
      adaptBuilder: withReturnableResources,
    };
  }

  /** Has `wrapper` called in the place of a method of the adapter, if it has that one. It gets the method first. */
  #wrap(name: string, wrapper: Method): void {
    const methods = this.adapter as unknown as Record<string, Method | undefined>;
    const method = methods[name]?.bind(this.adapter);
    if (method) methods[name] = (...args) => wrapper(method as never, ...args);
  }
}

/** Nest's handler, after the step that gives the request its links. */
function entering(seen: SeenPath, handler: RequestHandler): RequestHandler {
  const enter = (req: Request, res: Response, next: NextFunction): unknown => {
    const { entrance, readLabel, labels, guard } = seen;
    const label = readLabel?.(req, res);
    // Nest's filter is about to pass on a request for another version.
    if (entrance === undefined || (readLabel && labels && label === undefined)) return handler(req, res, next);
    const state = entrance.enter(req, res, label);
    if (guard === undefined) void entrance.admit(state);
    return handler(req, res, (error?: unknown) => {
      leaveHosted(state, Boolean(error) && error !== 'route');
      next(error);
    });
  };
  // Tracers and route listers show it.
  return Object.defineProperty(enter, 'name', { value: handler.name });
}

/** A filter that is written for Nest's own exceptions reads `statusCode` and `message`. */
function throwProblem(problem: Problem, _req: Request, _res: Response, next: NextFunction): void {
  next(new HttpException({ ...problem, statusCode: problem.status, message: problem.detail }, problem.status));
}
