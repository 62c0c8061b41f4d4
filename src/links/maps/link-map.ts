import {
  checkOptions,
  FUNCTION,
  invalidOption,
  isObject,
  isPlainObject,
  OBJECT,
  type Rule,
  show,
  TEXT,
  TEXTS,
} from '../../checks';
import { ADVICE, type Advice, USE_A_FUNCTION } from '../../errors/advice';
import type { Link } from '../../types/link';
import type { RouteLink } from '../../types/link-builder';
import { lazily, type Where } from '../../where';
import { LINK_OPTIONS } from '../urls/link-parts';

const ROUTE_LINK: Record<keyof RouteLink, Rule> = {
  route: TEXT,
  fields: [
    (value) => isPlainObject(value) && Object.values(value).every((field) => typeof field === 'string'),
    "an object of field names, such as { id: 'categoryId' }",
  ],
  values: OBJECT,
  inherit: TEXTS,
  each: TEXT,
  revision: TEXT,
  when: FUNCTION,
  visible: FUNCTION,
  ...LINK_OPTIONS,
};

/** Throws `INVALID_OPTION` unless this has the shape of a link map. */
export function checkLinkMap(map: unknown, where: Where): void {
  if (!isPlainObject(map)) throw invalidOption(where, `a link map must be a plain object, not ${show(map)}.`);
  for (const relation of Object.keys(map)) checkEntry(map[relation], where, relation);
}

function checkEntry(entry: unknown, where: Where, relation: string): void {
  if (!entry || typeof entry === 'string' || typeof entry === 'function') return;
  if (isLink(entry) && typeof (entry as { visible?: unknown }).visible !== 'function') return;
  const here = lazily(() => `${where}, link ${show(relation)}`);
  if (isLink(entry)) throw invalidOption(here, `"visible" would not hide a link with an "href". ${USE_A_FUNCTION}`);
  if (Array.isArray(entry)) entry.forEach((item) => checkEntry(item, where, relation));
  else if (isObject(entry) && entry.route !== undefined) checkOptions(entry, ROUTE_LINK, here);
  else {
    const forms = "a route's name, { route }, { href }, a function, or an array of these";
    throw invalidOption(here, `it is ${show(entry)}. Write ${forms}.`);
  }
}

/** Whether this is a `Link`, as opposed to an entry that names a route. */
export function isLink(value: unknown): value is Link {
  return isObject(value) && typeof value.href === 'string' && value.route === undefined;
}

/** Advice on the links in one value of a link map that have an `href`, and also what only shapes a route's URL. */
export function unusedInLinks(entry: unknown): Advice[] {
  if (Array.isArray(entry)) return entry.flatMap(unusedInLinks);
  if (!isLink(entry)) return [];
  const among = (keys: string[]): Advice[] => keys.filter((key) => key in entry).map(ADVICE.unusedBesideHref);
  const later = among(['each', 'revision', 'expiresIn']).map((advice) => ({ ...advice, isLater: true }));
  return [...among(['when', 'inherit', 'fields', 'values', 'query', 'fragment']), ...later];
}

/** The entries that name a route, in one value of a link map. */
export function routeLinksOf(entry: unknown): RouteLink<object, string>[] {
  if (Array.isArray(entry)) return entry.flatMap(routeLinksOf);
  if (typeof entry === 'string') return entry === '' ? [] : [{ route: entry }];
  return isObject(entry) && entry.route !== undefined ? [entry as unknown as RouteLink<object, string>] : [];
}
