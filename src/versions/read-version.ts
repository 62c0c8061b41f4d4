import type { IncomingHttpHeaders } from 'http';
import { isJsonType, qualityOf } from '../http/media-types';
import { type HeaderElement, parseElements } from '../http/parameters';
import { decodePair, splitTarget } from '../http/urls';
import { parseVersion, type Version } from './version';
import type { Versioning } from './versioning';

// A part of a request names a version, nothing, or one of these two, which no route serves.
export const INVALID: Version = 'invalid';
export const AMBIGUOUS: Version = 'ambiguous';

// Most requests spell their version in one of these ways. The table is fixed, so clients can't make it grow.
const COMMON = new Map(
  Array.from({ length: 20 }, (_, major) => [`${major}`, `${major}.0`])
    .flat()
    .map((text) => [text, parseVersion(text)]),
);

/** What one text names. An empty one names nothing. */
export function readVersion(text: string): Version | undefined {
  const common = COMMON.get(text);
  if (common !== undefined) return common;
  const trimmed = text.trim();
  return trimmed === '' ? undefined : (parseVersion(trimmed) ?? INVALID);
}

/** What two parts of a request name together. */
export function combine(a: Version | undefined, b: Version | undefined): Version | undefined {
  if (a === undefined || a === b) return b;
  if (b === undefined) return a;
  return a === INVALID || b === INVALID ? INVALID : AMBIGUOUS;
}

/** What the version header and `Accept` name. A client sends these again when it follows a link. */
export function readLastingHeaders(
  { header, mediaType }: Versioning,
  headers: IncomingHttpHeaders,
): Version | undefined {
  const inHeader = header === undefined ? undefined : headers[header];
  return combine(
    inHeader === undefined ? undefined : readAll(String(inHeader).split(',')),
    readMediaTypes(headers.accept, mediaType),
  );
}

/** What the query of a URL names under `key`. */
export function readVersionInQuery(url: string, key: string | undefined): Version | undefined {
  const query = url.includes('?') ? splitTarget(url).query : undefined;
  if (!query || key === undefined) return undefined;
  const pairs = query.split('&').map(decodePair);
  return readAll(pairs.filter((pair) => pair[0] === key).map((pair) => pair[1]));
}

/** What `Accept` or `Content-Type` names by a parameter of its JSON types. */
export function readMediaTypes(header: string | undefined, parameter: string | undefined): Version | undefined {
  if (parameter === undefined || !header?.includes(';')) return undefined;
  const textOf = (type: HeaderElement): string => type.parameters.get(parameter)?.trim() ?? '';
  const naming = parseElements(header).filter((type) => isJsonType(type.value) && textOf(type) !== '');
  // RFC 9110 §12.4.2: the highest weight is preferred, and 0 means "not this".
  const highest = naming.reduce((quality, type) => Math.max(quality, qualityOf(type)), 0);
  return highest === 0 ? undefined : readAll(naming.filter((type) => qualityOf(type) === highest).map(textOf));
}

function readAll(texts: readonly string[]): Version | undefined {
  return texts.map(readVersion).reduce(combine, undefined);
}
