import type { IncomingHttpHeaders } from 'http';
import { isJsonType, qualityOf } from '../http/media-types';
import { parseElements } from '../http/parameters';
import { decodePair, splitTarget } from '../http/urls';
import { parseVersion, type Version } from './version';
import type { Versioning } from './versioning';

export const INVALID = 'invalid';
export const AMBIGUOUS = 'ambiguous';

/** What a part of a request names: a version, `INVALID`, `AMBIGUOUS`, or nothing. */
export type Named = Version | undefined;

/** What a request names outside its path. Only a route can tell what the path names. */
export interface Asked {
  readonly query: Named;
  readonly headers: Named;
  /** `headers` without `Content-Type`, which a client does not send when it follows a link. */
  readonly lasting: Named;
}

export const NOTHING_ASKED: Asked = { query: undefined, headers: undefined, lasting: undefined };

// Most requests spell their version in one of these ways. The table is fixed, so clients can't make it grow.
const COMMON = new Map(
  Array.from({ length: 20 }, (_, major) => [`${major}`, `${major}.0`])
    .flat()
    .map((text) => [text, parseVersion(text)]),
);

/** What one text names. An empty one names nothing. */
export function readVersion(text: string): Named {
  const common = COMMON.get(text);
  if (common !== undefined) return common;
  const trimmed = text.trim();
  return trimmed === '' ? undefined : (parseVersion(trimmed) ?? INVALID);
}

/** What two parts of a request name together. */
export function combine(a: Named, b: Named): Named {
  if (a === undefined || a === b) return b;
  if (b === undefined) return a;
  return a === INVALID || b === INVALID ? INVALID : AMBIGUOUS;
}

/** What the request names. The URL wins over the headers. */
export function namedBy(asked: Asked, inPath: Named): Named {
  return combine(inPath, asked.query) ?? asked.headers;
}

export function readAsked(versioning: Versioning, url: string, headers: IncomingHttpHeaders): Asked {
  const inHeader = versioning.header === undefined ? undefined : headers[versioning.header];
  const lasting = combine(
    inHeader === undefined ? undefined : readAll(String(inHeader).split(',')),
    readMediaTypes(headers.accept, versioning.mediaType),
  );
  return {
    query: url.includes('?') ? readQuery(splitTarget(url).query, versioning.query) : undefined,
    headers: combine(lasting, readMediaTypes(headers['content-type'], versioning.mediaType)),
    lasting,
  };
}

/** What a query, without its `?`, names under `key`. */
function readQuery(query: string | undefined, key: string | undefined): Named {
  if (!query || key === undefined) return undefined;
  const pairs = query.split('&').map(decodePair);
  return readAll(pairs.filter((pair) => pair[0] === key).map((pair) => pair[1]));
}

function readMediaTypes(header: string | undefined, parameter: string | undefined): Named {
  if (parameter === undefined || !header?.includes(';')) return undefined;
  const types = parseElements(header).filter((type) => isJsonType(type.value) && qualityOf(type) > 0);
  return readAll(types.map((type) => type.parameters.get(parameter) ?? ''));
}

function readAll(texts: readonly string[]): Named {
  return texts.map(readVersion).reduce(combine, undefined);
}
