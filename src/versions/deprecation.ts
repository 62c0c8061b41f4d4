import { URL } from 'url';
import { types } from 'util';
import { checkOptions, invalidOption, type Rule } from '../checks';
import type { Where } from '../where';
import { isDay } from './version';

/** When a version or a route was deprecated, and what follows. Dates are ISO 8601 text or `Date`s. */
export interface DeprecationOptions {
  since: string | Date;
  /** When it will stop being served. */
  sunset?: string | Date;
  /** The URL of a page about the deprecation. */
  link?: string;
}

/** The values of the headers of what is deprecated. */
export interface Deprecation {
  since: string;
  sunset: string | undefined;
  link: string | undefined;
}

const DATE: Rule = [(value) => !Number.isNaN(timeOf(value)), "a date such as '2026-06-01'"];

const DEPRECATION_RULES: Record<keyof DeprecationOptions, Rule> = {
  since: DATE,
  sunset: DATE,
  link: [(value) => typeof value === 'string' && (URL.canParse(value) || value.startsWith('/')), 'a URL'],
};

/** Checks the options of a deprecation. `where` is for the error. */
export function readDeprecation(options: DeprecationOptions, where: Where): Deprecation {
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
