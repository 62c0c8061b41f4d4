import { isObject, type Rule } from '../checks';
import { rankTypes } from '../http/media-types';
import type { Format } from './format';
import { hal } from './hal';

const HAL_TYPE = 'application/hal+json';
export const JSON_TYPE = 'application/json';

const isMediaType = (type: unknown): boolean => typeof type === 'string' && /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+$/.test(type);

const isFormat = (format: unknown): boolean =>
  isObject(format) &&
  typeof format.render === 'function' &&
  Array.isArray(format.mediaTypes) &&
  format.mediaTypes.length > 0 &&
  format.mediaTypes.every(isMediaType);

export const FORMATS: Rule = [
  (value) => Array.isArray(value) && value.length > 0 && value.every(isFormat),
  'an array of formats, each { mediaTypes, render }, such as [hal, siren, explorer()]',
];

/** A media type, and a format that writes it. */
export interface Offer {
  type: string;
  format: Format;
  /** Whether the format is HAL, which is the linked body as it stands and so needs no rendering. */
  isHal: boolean;
}

const offerOf = (type: string, format: Format): Offer => ({ type, format, isHal: format === hal });

/** Orders an api's formats by an `Accept` header. */
export class Negotiation {
  /** The types of the formats other than HAL. */
  readonly otherTypes: readonly string[];
  readonly #offers: readonly Offer[];
  readonly #types: readonly string[];
  /** What is sent where nothing fits. It ends in HAL, which never declines. */
  readonly #fallback: readonly Offer[];
  // Most requests repeat the last one's header. Only that one is cached, so clients can't make the cache grow.
  #last: { accept: string; offers: readonly Offer[] } | undefined;

  /** For `res.json`, the default is JSON, and another type must be asked for by name. */
  constructor(
    formats: readonly Format[],
    private readonly call: 'json' | 'resource',
  ) {
    const given = formats.flatMap((format) => format.mediaTypes.map((type) => offerOf(type.toLowerCase(), format)));
    const lastResort = offerOf(call === 'json' ? JSON_TYPE : HAL_TYPE, hal);
    this.otherTypes = given.filter(({ isHal }) => !isHal).map(({ type }) => type);
    const isOffered = call === 'json' || given.some(({ type }) => type === HAL_TYPE);
    const defaultType = isOffered ? lastResort.type : given[0]!.type;
    this.#offers = isOffered ? [...given, lastResort] : given;
    this.#types = [...new Set([defaultType, ...given.map(({ type }) => type)])];
    this.#fallback = [...given.filter(({ type }) => type === defaultType), lastResort];
  }

  /** What to try, in order. There is no 406, which would hide a write that succeeded. */
  offersFor(accept: string | undefined): readonly Offer[] {
    if (accept === undefined) return this.#fallback;
    if (this.#last?.accept !== accept) {
      const fitting = rankTypes(accept, this.#types)
        .filter(({ type, named }) => named || this.call === 'resource' || type === JSON_TYPE)
        .flatMap(({ type }) => this.#offers.filter((offer) => offer.type === type));
      this.#last = { accept, offers: [...fitting, ...this.#fallback] };
    }
    return this.#last.offers;
  }
}
