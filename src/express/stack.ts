import type { IRoute, RequestHandler, Router } from 'express';
import type { Declaration } from '../registry/entry';
import type { Position } from '../registry/tree';
import { routeExits } from './gates';

/** One route layer of Express's router. Several verbs may share it. */
export interface Layer {
  readonly route: IRoute;
  readonly position: Position;
  readonly declarations: Declaration[];
}

/** Adds to one router of Express, and keeps its `stack` sorted by `order`. */
export class Stack {
  /** The orders of the routes since the last `use()` or `all()`. Those routes are the end of Express's stack. */
  #orders: number[] = [];
  #run = 0;
  #count = 0;
  #isOrdered = false;
  #endsInRoute = false;

  constructor(readonly inner: Router) {}

  /** The position of what is declared next. */
  nextPosition(order = 0): Position {
    return { run: this.#run, order, index: this.#count++ };
  }

  /** Adds a route layer where its order puts it. The layer of `all()` stays where it is declared. */
  addLayer(path: unknown, order: number, isBarrier: boolean): Layer {
    const route = this.inner.route(path as string);
    this.#endsInRoute = true;
    if (isBarrier) return { route, position: this.#barrier(), declarations: [] };
    const { stack } = this.inner;
    const at = firstAbove(this.#orders, order);
    const later = this.#orders.length - at;
    this.#orders.splice(at, 0, order);
    if (later > 0) stack.splice(stack.length - 1 - later, 0, stack.pop()!);
    this.#isOrdered ||= order !== 0;
    return { route, position: this.nextPosition(order), declarations: [] };
  }

  /**
   * The layer for one more verb of `router.route(path)`. It is the route's own unless the verb needs another
   * place, or must get the requests that an earlier one of its method turns away with `next('route')`.
   */
  layerFor(declaration: Declaration, layer: Layer): Layer {
    const { method, order } = declaration;
    const isAll = method === 'ALL';
    const followsGate = layer.declarations.some(
      (other) => other.method === method && (other.versions !== undefined || other.checks.size > 0),
    );
    if (followsGate || (isAll ? this.#isOrdered : order !== layer.position.order)) {
      return this.addLayer(layer.route.path, order, isAll);
    }
    if (isAll) this.#barrier();
    return layer;
  }

  /** Adds middleware. A mounted `Router` notes by itself that the request has left a route. */
  use(path: unknown, handler: RequestHandler, isRouter: boolean): Position {
    if (this.#endsInRoute && !isRouter) this.inner.use(routeExits as RequestHandler[]);
    this.#endsInRoute &&= isRouter;
    const position = this.#barrier();
    this.inner.use(path as string, handler);
    return position;
  }

  #barrier(): Position {
    this.#orders = [];
    this.#run++;
    const position = this.nextPosition();
    this.#run++;
    return position;
  }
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
