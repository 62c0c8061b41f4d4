import { keepOnHost } from '../../http/urls';
import { flat } from '../../internals/v8';
import type { PathBuilder, PathValues } from '../../paths/path-builder';

/**
 * The start of one target's URLs, after a fixed text such as the JSON that leads up to an `href`. A URL needs no escaping
 * there, since it holds no quote, backslash or control character.
 */
export class Frame {
  // Most links have the base and the mounts' values of the last, so that is kept. One slot can't grow.
  #base: string | undefined = undefined;
  #mountValues: PathValues = [];
  #start = '';

  constructor(readonly before: string) {}

  /** Adds the fixed text, the base and the path to `text`. */
  fill(text: string, base: string, pathBuilder: PathBuilder, values: PathValues): string {
    if (!pathBuilder.hasWholeSegments) return text + this.before + withBase(base, pathBuilder.fill(values));
    const count = pathBuilder.mountCount;
    let isKnown = base === this.#base;
    for (let index = 0; index < count; index++) {
      // An object may have changed since.
      isKnown &&= values[index] === this.#mountValues[index] && typeof values[index] !== 'object';
    }
    if (!isKnown) this.#restart(base, pathBuilder, values.slice(0, count), values);
    return pathBuilder.fillRest(text + this.#start, values, count);
  }

  #restart(base: string, pathBuilder: PathBuilder, mountValues: PathValues, values: PathValues): void {
    this.#start = flat(this.before, withBase(base, pathBuilder.fillStart(values, mountValues.length)));
    this.#base = base;
    this.#mountValues = mountValues;
  }
}

/** Puts the base before a path beneath the api. */
export function withBase(base: string, path: string): string {
  if (base === '') return keepOnHost(path || '/');
  if (path === '' && /^https?:\/\/[^/]*$/.test(base)) return `${base}/`;
  return base + path;
}
