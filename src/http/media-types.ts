import { type HeaderElement, parseElements } from './parameters';

/** Whether a media type, in lower case and without parameters, is JSON. */
export function isJsonType(type: string): boolean {
  return type === 'application/json' || type.endsWith('+json');
}

/** The `q` of a range in `Accept`. One that is malformed counts as 1. */
export function qualityOf(range: HeaderElement): number {
  const quality = Number.parseFloat(range.parameters.get('q') ?? '1');
  return quality >= 0 && quality <= 1 ? quality : 1;
}

/** A media type that `Accept` allows. */
export interface AcceptedType {
  type: string;
  /** False if only a range with `*` allows it. */
  named: boolean;
}

/**
 * The offered types that `Accept` allows, the preferred first (RFC 9110 §12.5.1). Other parameters than
 * `q` are ignored, so that a version can ride on a type. Ties go to the earlier offer.
 */
export function rankTypes(accept: string, offers: readonly string[]): AcceptedType[] {
  const ranges = parseElements(accept);
  const ranked = offers.flatMap((type) => {
    const spellings = ['*/*', `${type.slice(0, type.indexOf('/'))}/*`, type];
    let best = { type, named: false, precision: -1, quality: 0, position: 0 };
    ranges.forEach((range, position) => {
      const precision = spellings.indexOf(range.value);
      if (precision < 0 || precision < best.precision) return;
      const quality = qualityOf(range);
      if (precision === best.precision && quality <= best.quality) return;
      best = { type, named: precision === 2, precision, quality, position };
    });
    return best.quality > 0 ? best : [];
  });
  return ranked.sort((a, b) => b.quality - a.quality || b.precision - a.precision || a.position - b.position);
}
