import { URL } from 'url';
import { types } from 'util';
import { checkOptions, invalidOption, OBJECT, type Rule, show, TEXT } from '../checks';
import { listOf } from '../lists';
import { compareVersions, isDay, isPrerelease, parseVersion, type Version, VERSION_FORMS } from './version';

/** Where a request may name its version. */
export type VersionSource = 'path' | 'query' | 'header' | 'media-type';

/** When a version was deprecated, and what follows. Dates are ISO 8601 text or `Date`s. */
export interface DeprecationOptions {
  since: string | Date;
  /** When it will stop being served. */
  sunset?: string | Date;
  /** The URL of a page about the deprecation. */
  link?: string;
}

/** How requests name a version. */
export interface VersioningOptions {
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

/** The values of a deprecated version's headers. */
export interface Deprecation {
  since: string;
  sunset: string | undefined;
  link: string | undefined;
}

/** `versioning`, checked. The name of a source that is off is `undefined`. */
export interface Versioning {
  path: boolean;
  query: string | undefined;
  header: string | undefined;
  mediaType: string | undefined;
  /** The request headers that can name a version, as `Vary` lists them. */
  headerNames: readonly string[];
  default: string;
  deprecated: ReadonlyMap<Version, Deprecation>;
}

const SOURCES: readonly unknown[] = ['path', 'query', 'header', 'media-type'];
const DEFAULTS: readonly unknown[] = ['oldest', 'latest', 'none'];

const isVersion = (value: unknown): boolean => typeof value === 'string' && parseVersion(value) !== undefined;

/** The rule for a `version` option. */
export const VERSIONS: Rule = [
  (value) => listOf(value).length > 0 && listOf(value).every(isVersion),
  `a version such as '1.0' (${VERSION_FORMS}), or an array of versions`,
];

const TOKEN: Rule = [
  (value) => typeof value === 'string' && /^[\w!#$%&'*+.^`|~-]+$/.test(value),
  'a name without spaces or separators',
];
const DATE: Rule = [(value) => !Number.isNaN(timeOf(value)), "a date such as '2026-06-01'"];

const RULES: Record<keyof VersioningOptions, Rule> = {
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

const DEPRECATION_RULES: Record<keyof DeprecationOptions, Rule> = {
  since: DATE,
  sunset: DATE,
  link: [(value) => typeof value === 'string' && (URL.canParse(value) || value.startsWith('/')), 'a URL'],
};

/** A `version` option that has passed `VERSIONS`, oldest first. `undefined` is neutral. */
export function versionsOf(option: string | readonly string[] | undefined): Version[] | undefined {
  if (option === undefined) return undefined;
  return [...new Set(listOf(option).map((text) => parseVersion(text)!))].sort(compareVersions);
}

export function readVersioning(options: VersioningOptions, where: string): Versioning {
  checkOptions(options, RULES, `${where}, versioning`);
  const isOn = (source: VersionSource): boolean => options.sources?.includes(source) ?? true;
  const deprecated = new Map<Version, Deprecation>();
  for (const [text, deprecation] of Object.entries(options.deprecated ?? {})) {
    const here = `${where}, versioning.deprecated[${show(text)}]`;
    const version = parseVersion(text);
    if (version === undefined) throw invalidOption(here, `the key is no version. Write ${VERSION_FORMS}.`);
    deprecated.set(version, createDeprecation(deprecation, here));
  }
  return {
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

function createDeprecation(options: DeprecationOptions, where: string): Deprecation {
  checkOptions(options, DEPRECATION_RULES, where);
  if (options.since === undefined) throw invalidOption(where, 'add "since", the date of the deprecation.');
  const [since, sunset] = [timeOf(options.since), timeOf(options.sunset)];
  if (sunset < since) throw invalidOption(where, '"sunset" is before "since". Give a later date.');
  return {
    since: `@${Math.floor(since / 1000)}`, // RFC 9745 §2.1
    sunset: Number.isNaN(sunset) ? undefined : new Date(sunset).toUTCString(), // RFC 8594 §3
    link: options.link,
  };
}

function timeOf(date: unknown): number {
  if (types.isDate(date)) return date.getTime();
  const isIso = typeof date === 'string' && /^\d{4}-\d\d-\d\d/.test(date) && isDay(date.slice(0, 10));
  return isIso ? Date.parse(date) : NaN;
}
