import { checkOptions, invalidOption, OBJECT, type Rule, show, TEXT } from '../checks';
import { lazily, type Where } from '../where';
import { type Deprecation, type DeprecationOptions, readDeprecation } from './deprecation';
import { isPrerelease, parseVersion, type Version, VERSION_FORMS } from './version';
import { isVersion } from './version-set';

/** Where a request may name its version. */
export type VersionSource = 'path' | 'query' | 'header' | 'media-type';

/** How requests name a version. */
export interface VersioningOptions {
  /** Versions that the api has besides those in `version` options. A range such as `'1.0+'` serves them too. */
  versions?: readonly string[];
  /** Default: all four. */
  sources?: readonly VersionSource[];
  /** The query key. Default: `api-version`. */
  query?: string;
  /** The header's name. Default: `api-version`. */
  header?: string;
  /** The media type's parameter. Default: `v`. */
  mediaType?: string;
  /** For a request that names none: `'oldest'` (the default), `'latest'`, `'none'` or a version. */
  default?: 'oldest' | 'latest' | 'none' | (string & {});
  /** By version. A deprecated version is still served. */
  deprecated?: Readonly<Record<string, DeprecationOptions>>;
}

/** `versioning`, checked. The name of a source that is off is `undefined`. */
export interface Versioning {
  /** The option `versions`. */
  versions: readonly Version[];
  path: boolean;
  query: string | undefined;
  header: string | undefined;
  mediaType: string | undefined;
  /** The request headers that can name a version, as `Vary` lists them. */
  headerNames: readonly string[];
  default: string;
  deprecated: ReadonlyMap<Version, Deprecation>;
  /** Set where a framework reads a request's version. Versions are then its labels, and no link adds one to a URL. */
  labels?: Labels;
}

/** Where a framework reads its versions: in each route's own path, or in what the client sends with every request. */
export type Labels = { in: 'path' } | { in: 'headers'; header?: string; mediaType?: string };

/** The `Versioning` of a framework that decides by itself which version answers. */
export function versioningOfLabels(labels: Labels): Versioning {
  const { header, mediaType } = labels.in === 'headers' ? labels : ({} as Record<string, undefined>);
  return {
    versions: [],
    path: false,
    query: undefined,
    header: header?.toLowerCase(),
    mediaType,
    headerNames: [...(header ? [header] : []), ...(mediaType ? ['Accept'] : [])],
    default: 'none',
    deprecated: new Map(),
    labels,
  };
}

const SOURCES: readonly unknown[] = ['path', 'query', 'header', 'media-type'];
const DEFAULTS: readonly unknown[] = ['oldest', 'latest', 'none'];

const TOKEN: Rule = [
  (value) => typeof value === 'string' && /^[\w!#$%&'*+.^`|~-]+$/.test(value),
  'a name without spaces or separators',
];
const RULES: Record<keyof VersioningOptions, Rule> = {
  versions: [(value) => Array.isArray(value) && value.every(isVersion), "an array of versions, such as ['1.0', '2.0']"],
  sources: [
    (value) => Array.isArray(value) && value.length > 0 && value.every((source) => SOURCES.includes(source)),
    `an array of some of ${SOURCES.join(', ')}`,
  ],
  query: TEXT,
  header: TOKEN,
  mediaType: TOKEN,
  default: [(value) => DEFAULTS.includes(value) || isVersion(value), `${DEFAULTS.join(', ')} or a version`],
  deprecated: OBJECT,
};

export function readVersioning(options: VersioningOptions, where: Where): Versioning {
  checkOptions(
    options,
    RULES,
    lazily(() => `${where}, versioning`),
  );
  const isOn = (source: VersionSource): boolean => options.sources?.includes(source) ?? true;
  const deprecated = new Map<Version, Deprecation>();
  for (const [text, deprecation] of Object.entries(options.deprecated ?? {})) {
    const here = lazily(() => `${where}, versioning.deprecated[${show(text)}]`);
    const version = parseVersion(text);
    if (version === undefined) throw invalidOption(here, `the key is no version. Write ${VERSION_FORMS}.`);
    deprecated.set(version, readDeprecation(deprecation, here));
  }
  return {
    versions: options.versions?.map((text) => parseVersion(text)!) ?? [],
    path: isOn('path'),
    query: isOn('query') ? (options.query ?? 'api-version') : undefined,
    header: isOn('header') ? (options.header ?? 'api-version').toLowerCase() : undefined,
    mediaType: isOn('media-type') ? (options.mediaType ?? 'v').toLowerCase() : undefined,
    headerNames: [
      ...(isOn('header') ? [options.header ?? 'api-version'] : []),
      ...(isOn('media-type') ? ['Accept', 'Content-Type'] : []),
    ],
    default: parseVersion(options.default ?? '') ?? options.default ?? 'oldest',
    deprecated,
  };
}

/** The version for a request that names none. `versions` is sorted. */
export function defaultVersion(versioning: Versioning, versions: readonly Version[]): Version | undefined {
  if (versioning.default === 'oldest') return versions[0];
  if (versioning.default === 'latest') return versions.findLast((version) => !isPrerelease(version));
  return versioning.default === 'none' ? undefined : versioning.default;
}
