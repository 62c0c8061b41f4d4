import type { IRoute, RequestHandler, Router } from 'express';
import { moveLastLayer } from '../internals/express-router';
import { fixedText, segmentsOf, shortest } from '../paths/tokens';
import { covers, type DeclaredRoute, type StackPlace } from '../registry/declared';
import { parseVersion } from '../versions/version';
import { routeExits } from '../serving/enter-route';

/** One route layer of Express's router. Several verbs may share it. */
export interface Layer {
  readonly route: IRoute;
  readonly position: StackPlace;
  /** One verb for each method and way of turning requests away. There are few, however many verbs it has. */
  verbs?: Map<string, DeclaredRoute>;
}

/** Adds to one router of Express, and keeps its `stack` sorted by `order`. */
export class Stack {
  /** The orders of the routes since the last `use()` or `all()`. Those routes are the end of Express's stack. */
  #orders: number[] = [];
  #run = 0;
  #count = 0;
  #isOrdered = false;
  #endsInRoute = false;

  /** `hasRange` is whether the router was declared with a version range. */
  constructor(
    readonly inner: Router,
    private readonly hasRange: boolean,
  ) {}

  /** The position of what is declared next. */
  nextPosition(order = 0): StackPlace {
    return { run: this.#run, order, index: this.#count++ };
  }

  /** Adds a route layer where its order puts it. The layer of `all()` stays where it is declared. */
  addLayer(path: unknown, order: number, isBarrier: boolean): Layer {
    const route = this.inner.route(path as string);
    this.#endsInRoute = true;
    if (isBarrier) return { route, position: this.#barrier() };
    const at = firstAbove(this.#orders, order);
    const later = this.#orders.length - at;
    this.#orders.splice(at, 0, order);
    moveLastLayer(this.inner, later);
    this.#isOrdered ||= order !== 0;
    return { route, position: this.nextPosition(order) };
  }

  /**
   * The layer for one more verb of `router.route(path)`. It is the route's own unless the verb needs another
   * place, or must get requests that another verb there turns away: `next('route')` skips the whole layer.
   */
  layerFor(declared: DeclaredRoute, layer: Layer): Layer {
    const { method, order, name } = declared;
    const isAll = method === 'ALL';
    const blockers = [...(layer.verbs?.values() ?? [])].filter((other) => this.#blocks(other, declared));
    // A bare `all()` at the end, such as a 405, is for the methods that the route lacks.
    const isLastResort =
      isAll && conditionsOf(declared) === '' && name === undefined && blockers.every((other) => other.method !== 'ALL');
    if ((blockers.length > 0 && !isLastResort) || (isAll ? this.#isOrdered : order !== layer.position.order)) {
      return this.addLayer(layer.route.path, order, isAll);
    }
    declared.preempted.push(...blockers.map((other) => other.method));
    if (isAll) this.#barrier();
    return layer;
  }

  /** Whether an `all()` in this layer never gets the verb's requests, as an earlier verb there turns them away. */
  skipsAll({ method }: DeclaredRoute, layer: Layer): boolean {
    return [...(layer.verbs?.values() ?? [])].some(({ preempted }) => preempted.some((taken) => covers(taken, method)));
  }

  /** Notes that a verb has gone into a layer. */
  noteVerb(declared: DeclaredRoute, layer: Layer): void {
    (layer.verbs ??= new Map()).set(
      `${declared.method} ${declared.name === undefined} ${conditionsOf(declared)}`,
      declared,
    );
  }

  /** Adds middleware. A mounted `Router` notes by itself that the request has left a route. */
  use(path: unknown, handler: RequestHandler, isRouter: boolean): StackPlace {
    if (this.#endsInRoute && !isRouter) this.inner.use(routeExits as RequestHandler[]);
    this.#endsInRoute &&= isRouter;
    const position = this.#barrier();
    this.inner.use(path as string, handler);
    return position;
  }

  #barrier(): StackPlace {
    this.#orders = [];
    this.#run++;
    const position = this.nextPosition();
    this.#run++;
    return position;
  }

  /** Whether, in one layer, either verb could turn away a request that the other takes. */
  #blocks(earlier: DeclaredRoute, later: DeclaredRoute): boolean {
    if (!covers(earlier.method, later.method) && !covers(later.method, earlier.method)) return false;
    if (this.#mayEnd(earlier, later)) return true;
    const conditions = conditionsOf(earlier);
    if (conditions === conditionsOf(later)) return false;
    // Express tries a `head()` in place of the `get()` before it.
    return conditions !== '' || spellsOtherVersion(later) || (later.method === 'HEAD' && earlier.method === 'GET');
  }

  /** Whether a later route may end the earlier verb's range. It may get that range from an api that it is not on yet. */
  #mayEnd({ method, name, versions }: DeclaredRoute, later: DeclaredRoute): boolean {
    if (method === 'ALL' || (name === undefined && !later.versions?.isOpen)) return false;
    return versions?.isOpen ?? (this.hasRange || later.versions !== undefined);
  }
}

/** The same for two verbs that turn away the same requests, and empty for one that takes all. */
function conditionsOf({ versions, constraints }: DeclaredRoute): string {
  return (versions?.toString() ?? '') + [...constraints].map(([name, { key }]) => ` ${name}=${key}`).join();
}

/** At `/v1`, a verb with no version of its own may serve 1.0 alone, and so turn away this one's requests. */
function spellsOtherVersion({ versions, paths }: DeclaredRoute): boolean {
  const spelled = paths
    .flatMap(({ tokens = [] }) => segmentsOf(shortest(tokens)))
    .flatMap((segment) => parseVersion(fixedText(segment) ?? '') ?? []);
  return versions !== undefined && spelled.some((version) => !versions.has(version));
}

function firstAbove(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
