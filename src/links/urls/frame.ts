import { keepOnHost } from '../../http/urls';
import { flat } from '../../internals/v8';

/**
 * Text around the URLs of one target, such as the JSON of a link. A URL needs no escaping there, since it holds no
 * quote, backslash or control character.
 */
export class Frame {
  #base: string | undefined = undefined;
  #start = '';

  constructor(
    readonly before: string,
    readonly after: string,
  ) {}

  /** All that comes before the first value. Most links have the base of the last, and one slot can't grow. */
  start(base: string, fixedStart: string): string {
    if (base !== this.#base) {
      this.#start = flat(this.before, withBase(base, fixedStart));
      this.#base = base;
    }
    return this.#start;
  }
}

/** Puts the base before a path beneath the api. */
export function withBase(base: string, path: string): string {
  if (base === '') return keepOnHost(path || '/');
  if (path === '' && /^https?:\/\/[^/]*$/.test(base)) return `${base}/`;
  return base + path;
}
