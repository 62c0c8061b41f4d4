import { isVersionSegment, spell, type Token, variantsOf } from '../paths/tokens';
import type { Pattern } from '../paths/whole-path';
import { type Asked, NOTHING_ASKED } from '../versions/read-version';
import { pathSpelling, type Version } from '../versions/version';
import type { Entry } from './mounted-route';
import type { Resolution } from './resolve';
import type { Catalog } from './route-table';

// Trying a few matchers is quicker than asking the index.
const FEW = 3;

/** The earlier routes that could take a request meant for one route, which a link to it must avoid. */
export class Rivals {
  readonly #entries: ReadonlySet<Entry>;

  private constructor(
    private readonly catalog: Catalog,
    entries: readonly Entry[],
  ) {
    this.#entries = new Set(entries);
  }

  /** `undefined` where there are none, as for most routes. `tokens` are the entry's, with its version spelled out. */
  static of(
    catalog: Catalog,
    { entry, version }: Resolution,
    method: string,
    tokens: readonly Token[],
  ): Rivals | undefined {
    const rivals = [...catalog.paths.overlapping(tokens)].filter(
      (other) =>
        comesFirst(catalog, other, entry, method) &&
        !isKeptApart(other, entry, version) &&
        !isMiddlewareOf(other, entry, version),
    );
    return rivals.length > 0 ? new Rivals(catalog, rivals) : undefined;
  }

  /** The one that takes a request for this path, if any does. */
  taking(pathname: string, asked: Asked): Entry | undefined {
    for (const rival of this.#entries.size <= FEW ? this.#entries : this.catalog.paths.near(pathname)) {
      if (!this.#entries.has(rival)) continue;
      try {
        const params = rival.match(pathname);
        if (params && rival.place.admits(asked, params, this.catalog.defaultVersion)) return rival;
      } catch (error) {
        if (error instanceof URIError) return rival;
        throw error;
      }
    }
    return undefined;
  }
}

/** An earlier route that takes every request meant for this one, in some version of it. */
export function findShadow(catalog: Catalog, entry: Entry): Entry | undefined {
  if (entry.declaration.isDefined) return undefined;
  const { method } = entry.declaration;
  for (const version of entry.place.versions ?? [undefined]) {
    const asked = { ...NOTHING_ASKED, query: version };
    const shadows = samplesOf(entry, version ?? catalog.defaultVersion).map((sample) =>
      [...catalog.paths.near(sample.path)]
        .sort(catalog.compare)
        .find(
          (other) =>
            comesFirst(catalog, other, entry, method === 'ALL' ? 'GET' : method) &&
            !other.declaration.isDefined &&
            !(other.isMiddleware && other.declaration.method === 'ALL') &&
            takesSample(other, entry, sample, (params) => other.place.admits(asked, params, catalog.defaultVersion)),
        ),
    );
    if (shadows.every(Boolean)) return shadows[0];
  }
  return undefined;
}

function comesFirst(catalog: Catalog, other: Entry, entry: Entry, method: string): boolean {
  const isSame = other.declaration === entry.declaration && other.pattern.text === entry.pattern.text;
  // Within one `router.route(path)`, `head()` wins over an earlier `get()`.
  const { items } = entry.scope.node;
  const isOwnGet = entry.declaration.method === 'HEAD' && items.get(other.declaration) === items.get(entry.declaration);
  return catalog.compare(other, entry) < 0 && other.serves(method) && !isSame && !isOwnGet;
}

/** Whether the version alone keeps a link away from the other route: both read it from the same place. */
function isKeptApart({ place }: Entry, entry: Entry, version: Version | undefined): boolean {
  if (version === undefined || place.versions === undefined || place.versions.includes(version)) return false;
  if (!place.hasVersionInPath && !entry.place.hasVersionInPath) return true;
  const at = versionSegmentOf(place.pattern);
  return place.hasVersionParam && at >= 0 && at === versionSegmentOf(entry.pattern);
}

/** The index of `v:version`. It is -1 where an optional part or a wildcard could move it. */
function versionSegmentOf({ tokens, segments }: Pattern): number {
  return tokens.every(({ type }) => type === 'text' || type === 'param') ? segments.findIndex(isVersionSegment) : -1;
}

/**
 * Middleware that matches whatever the values are, such as `all('/*rest', log)`, is no rival. Nor is an unnamed
 * handler of the same path that takes `next`, or a route that can't be ordered as something else serves one of them.
 */
function isMiddlewareOf(other: Entry, entry: Entry, version: Version | undefined): boolean {
  const isEarlierStep = other.name === undefined && other.declaration.takesNext && other.signature === entry.signature;
  const isUnordered = other.declaration.isDefined || entry.declaration.isDefined;
  if (!other.isMiddleware && !isEarlierStep && !isUnordered) return false;
  return samplesOf(entry, version).some((sample) =>
    other.declaration.method === 'ALL'
      ? readSample(other, sample) !== undefined
      : takesSample(other, entry, sample, () => true),
  );
}

/** A path of an entry, with stand-ins that no fixed segment spells. */
interface Sample {
  path: string;
  /** The parameter that each stand-in is for. */
  standIns: Map<string, string>;
}

/** For each choice of optional parts, a short sample and a long one. */
function samplesOf(entry: Entry, version: Version | undefined): Sample[] {
  return variantsOf(entry.pattern.tokens).flatMap((leaves) =>
    [false, true].map((isLong) => {
      const standIns = new Map<string, string>();
      const path = spell(leaves, ({ type, name }) => {
        if (name === 'version' && entry.place.hasVersionParam) return pathSpelling(version ?? '1.0');
        const word = isLong ? `9~${standIns.size}~Z` : `~${standIns.size}~`;
        const standIn = isLong && type === 'wildcard' ? Array(9).fill(word).join('/') : word;
        standIns.set(standIn, name);
        return standIn;
      });
      return { path, standIns };
    }),
  );
}

function readSample(other: Entry, sample: Sample): Record<string, string | string[]> | undefined {
  try {
    return other.pattern.match(sample.path);
  } catch {
    return undefined; // A fixed segment has a malformed escape.
  }
}

/** A stand-in is any value, so it passes a constraint only if its own parameter has the same one. */
function takesSample(
  other: Entry,
  entry: Entry,
  sample: Sample,
  admits: (params: Record<string, unknown>) => boolean,
): boolean {
  if (other.signature === entry.signature) return admits(readSample(entry, sample) ?? {});
  const params = readSample(other, sample);
  if (!params || !admits(params)) return false;
  return [...other.checks].every(([name, check]) => {
    const value = params[name];
    if (value === undefined) return true;
    const text = Array.isArray(value) ? value.join('/') : value;
    if (!/~\d+~/.test(text)) return check.convert(value) !== undefined;
    return entry.checks.get(sample.standIns.get(text) ?? '')?.key === check.key;
  });
}
