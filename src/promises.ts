import { isPromise } from './checks';

/** The result of a step that is asynchronous only for some inputs. */
export type MaybePromise<T> = T | PromiseLike<T>;

/** Goes on with a result: at once, unless it is a promise. */
export function andThen<T, Next>(result: MaybePromise<T>, step: (value: T) => MaybePromise<Next>): MaybePromise<Next> {
  return isPromise(result) ? Promise.resolve(result).then(step) : step(result as T);
}
