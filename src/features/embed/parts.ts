// Fetches the parts of one response, within the limits that they share.
import type { OutgoingHttpHeaders } from 'http';
import type { Request, Response } from 'express';
import { WARNINGS } from '../../errors/warnings';
import { isJsonType } from '../../http/media-types';
import { InnerClient, type InnerRequest } from '../../internals/inner-request';
import { warnSafely } from '../../links/warnings';
import type { MountedRoute } from '../../registry/mounted-route';
import type { RequestState } from '../../request/request-state';
import { sendAsHal } from '../../response/send';
import { setSender } from '../../response/senders';
import { BuiltLinks, type Target } from './built-links';
import { isObjectOrArray } from './json-text';
import { type Limits, limitsOf } from './limits';
import type { Body } from './places';

/** What following a link gave. */
export interface Part {
  /** `undefined` if it is left out. */
  readonly body: Body | undefined;
  readonly headers: OutgoingHttpHeaders;
}

const LEFT_OUT: Part = { body: undefined, headers: {} };

/** What is about the outer request's own body, connection or cached copy, or would make a part no GET. */
const NOT_FOR_PARTS =
  /^(?:accept(?:-encoding)?|if-.*|range|content-.*|connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|http2-settings|expect|x-(?:http-)?method(?:-override)?|:.*)$/;

type Limit = Exclude<keyof Limits, 'concurrency'>;

interface Running {
  readonly target: Target;
  readonly request: InnerRequest;
  bytes: number;
  isStopped: boolean;
}

export class Parts {
  readonly limits: Limits;
  /** All that have come, or were left out. */
  readonly settled: Part[] = [];
  /** Whether one is left out for a reason that may pass. */
  hasFault = false;
  readonly #route: MountedRoute;
  readonly #client: InnerClient;
  readonly #byUrl = new Map<string, Promise<Part>>();
  readonly #running = new Set<Running>();
  readonly #waiting: (() => void)[] = [];
  readonly #warned = new Set<string>();
  #free: number;
  #bytes = 0;
  #stoppedBy: 'timeout' | 'client' | undefined = undefined;

  /** With `notesLinks`, each part tells which links it built. Without that it is written faster. */
  constructor(
    private readonly state: RequestState,
    private readonly notesLinks: boolean,
  ) {
    const { req, settings, position } = state;
    this.limits = limitsOf(settings.registry);
    this.#free = this.limits.concurrency;
    this.#route = position.route!;
    const accept = state.version.acceptOfHal(req.headers.accept);
    this.#client = new InnerClient(req, (sent) => [
      ...sent.filter(([name]) => !NOT_FOR_PARTS.test(name)),
      ['accept', accept],
    ]);
  }

  /** Runs what calls `get`, until the time is up or the client goes away. */
  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    const { res } = this.state;
    const timer = setTimeout(() => this.#stop('timeout'), this.limits.timeout);
    const onClose = (): void => this.#stop('client');
    if (res.destroyed || res.socket?.destroyed) onClose();
    res.once('close', onClose);
    try {
      return await work();
    } finally {
      clearTimeout(timer);
      res.off('close', onClose);
    }
  }

  get(target: Target): Promise<Part> {
    let part = this.#byUrl.get(target.url);
    if (part) return part;
    if (this.#byUrl.size >= this.limits.max) {
      this.refuse(target, 'max');
      return Promise.resolve(LEFT_OUT);
    }
    this.#byUrl.set(target.url, (part = this.#inTurn(target)));
    return part;
  }

  /** Notes that a limit leaves a part out. */
  refuse({ route }: Target, limit: Limit): void {
    this.#fault(limit, () => WARNINGS.embedLimit(String(this.#route), route.name, limit, this.limits[limit]));
  }

  async #inTurn(target: Target): Promise<Part> {
    // It always waits, so that no part runs within the call of `res.json`.
    await (this.#free-- > 0 ? undefined : new Promise<void>((resolve) => this.#waiting.push(resolve)));
    if (this.#stoppedBy === 'timeout') this.refuse(target, 'timeout');
    const part = this.#stoppedBy ? LEFT_OUT : await new Promise<Part>((resolve) => this.#fetch(target, resolve));
    this.settled.push(part);
    this.#free++;
    this.#waiting.shift()?.();
    return part;
  }

  #fetch(target: Target, resolve: (part: Part) => void): void {
    const chunks: Buffer[] = [];
    let built: BuiltLinks | undefined;
    let isWanted = true;
    const request = this.#client.get(target.url, {
      onHead: () => {
        const { statusCode } = res;
        const [type] = String(res.getHeader('Content-Type')).split(';', 1);
        isWanted = statusCode === 200 && isJsonType(type!.trim().toLowerCase());
        if (statusCode >= 500) this.#fail(target, `answered ${statusCode}`);
        // A download or a stream of events need not be waited for.
        if (!isWanted) setImmediate(() => res.writableEnded || request.abort());
      },
      onData: (chunk) => {
        if (!isWanted) return;
        chunks.push(chunk);
        this.#count(running, chunk.length);
      },
      onEnd: (isComplete, cause) => {
        this.#running.delete(running);
        if (!isComplete && isWanted && !running.isStopped) this.#fail(target, 'broke off', cause);
        const text = isComplete ? Buffer.concat(chunks).toString().trim() : '';
        const body = isObjectOrArray(text) ? { text, built } : undefined;
        if (body === undefined) this.#bytes -= running.bytes;
        resolve({ body, headers: res.getHeaders() });
      },
    });
    const res = request.res as Response;
    const running: Running = { target, request, bytes: 0, isStopped: false };
    this.#running.add(running);
    (request.req as { embeddedIn?: Request }).embeddedIn = this.state.req;
    if (this.notesLinks) {
      setSender(res, {
        takes: () => true,
        send(state, linked) {
          built = new BuiltLinks(state, linked.body);
          return sendAsHal(state, linked);
        },
      });
    }
    request.start();
  }

  /** Past the limit it is the largest that goes, so that one without end does not cost the others their place. */
  #count(running: Running, bytes: number): void {
    running.bytes += bytes;
    this.#bytes += bytes;
    while (this.#bytes > this.limits.maxBytes) {
      const largest = [...this.#running].reduce((a, b) => (b.bytes >= a.bytes ? b : a));
      this.#abort(largest, 'maxBytes');
    }
  }

  #stop(reason: 'timeout' | 'client'): void {
    this.#stoppedBy ??= reason;
    this.hasFault = true;
    for (const running of this.#running) this.#abort(running, reason === 'timeout' ? reason : undefined);
  }

  #abort(running: Running, limit: Limit | undefined): void {
    if (limit) this.refuse(running.target, limit);
    running.isStopped = true;
    running.request.abort();
  }

  #fail({ route }: Target, what: string, cause?: unknown): void {
    this.#fault(route.name!, () => WARNINGS.embedFailed(String(this.#route), route.name, what, cause));
  }

  /** Each kind gives one warning for a response, however many parts it has cost. */
  #fault(kind: string, warning: () => Parameters<typeof warnSafely>[1]): void {
    this.hasFault = true;
    if (this.#warned.has(kind)) return;
    this.#warned.add(kind);
    warnSafely(this.state.settings, warning(), `EMBED ${this.#route} ${kind}`);
  }
}
