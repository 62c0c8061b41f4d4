import { METHODS } from 'http';
import { checkOptions, isObject, isPlainObject, OBJECT, type Rule, show, STRING } from '../../checks';
import { linkError } from '../../errors';
import { keepOnHost, UNSAFE_IN_FRAGMENT } from '../../http/urls';
import { listOf } from '../../lists';
import type { SlotValues } from '../../paths/path-builder';
import { encodeValue, invalidValue, textOf } from '../../paths/values';
import type { LinkOptions } from '../../types/link';
import { both, type Named, readVersion } from '../../versions/read-version';
import type { LinkContext } from '../context';
import { checkPairCount, queryPairs } from './query-values';
import { cannotCarry, type Target } from './target';

export type Fields = Readonly<Record<string, unknown>>;

const NO_FIELDS: Fields = {};

export const METHOD: Rule = [
  (value) => typeof value === 'string' && METHODS.includes(value.toUpperCase()),
  "an HTTP method such as 'PUT'",
];

export const LINK_OPTIONS: Record<keyof LinkOptions, Rule> = {
  title: STRING,
  type: STRING,
  name: STRING,
  profile: STRING,
  hreflang: STRING,
  deprecation: STRING,
  version: [(value) => typeof value === 'string' || typeof value === 'number', "a version such as '2.0'"],
  method: METHOD,
  query: OBJECT,
  fragment: STRING,
};

/** What a call asks for, resolved: the target, a value for each of its slots, and the query. */
export interface Order {
  target: Target;
  values: SlotValues;
  query: Fields | undefined;
  fragment: string | undefined;
}

/** Reads a call's arguments. From `data`, as from a class instance, only path values are read. */
export function readOrder(
  context: LinkContext,
  name: string,
  given: unknown,
  options: LinkOptions | undefined,
  data: unknown,
): Order {
  const { viewpoint } = context;
  const lookup = viewpoint.lookUp(name);
  if (options !== undefined) checkOptions(options, LINK_OPTIONS, `The link to "${name}"`);
  const fields = (given ?? NO_FIELDS) as Fields;
  if (typeof fields !== 'object' || Array.isArray(fields)) throw notValues(name, fields);
  const isLoose = fields !== data && isPlainObject(fields);
  const versionValue = lookup.takesVersionValue && isLoose ? (fields.version ?? undefined) : undefined;
  const target = viewpoint.target(name, options?.version ?? versionValue, options?.method, lookup);
  if (lookup.isVersioned) context.variesByVersion = true;

  const { slots } = target.filler;
  const values = new Array<unknown>(slots.length);
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index]!;
    const value = fields[slot.name];
    values[index] = value === undefined && slot.mountKey !== undefined ? context.inherited?.[slot.mountKey] : value;
  }
  const leftOver = isLoose ? leftOverOf(fields, target, lookup.takesVersionValue) : undefined;
  const query = options?.query === undefined ? leftOver : { ...leftOver, ...options.query };
  return { target, values, query, fragment: options?.fragment };
}

/** The fields that fill no slot, if there are any. */
export function leftOverOf(fields: Fields, { filler }: Target, takesVersionValue: boolean): Fields | undefined {
  const { slots } = filler;
  let leftOver: Record<string, unknown> | undefined;
  keys: for (const key in fields) {
    for (let index = 0; index < slots.length; index++) if (slots[index]!.name === key) continue keys;
    if ((takesVersionValue && key === 'version') || !Object.hasOwn(fields, key)) continue;
    (leftOver ??= Object.create(null) as Record<string, unknown>)[key] = fields[key];
  }
  return leftOver;
}

/** The URL that reaches the target with these values, or an error. */
export function hrefOf(context: LinkContext, order: Order): string {
  const { target, query, fragment } = order;
  const path = target.filler.fill(order.values);
  if (target.rivals !== undefined) checkRivals(context, order, path);
  let href = withBase(context, path);
  if (query !== undefined || target.carried !== undefined) href += queryOf(context, order);
  return fragment === undefined ? href : href + fragmentOf(order);
}

/**
 * The URL for the commonest call: no options, the path's values and no others, and nothing to add or to avoid.
 * For any other it gives `undefined`, and `readOrder` and `hrefOf` decide.
 */
export function quickHref(context: LinkContext, name: string, given: unknown): string | undefined {
  const { usual, isVersioned, takesVersionValue } = context.viewpoint.lookUp(name);
  if (usual === undefined || !needsOnlyPath(context, usual)) return undefined;
  const fields = given ?? NO_FIELDS;
  if (!isObject(fields) || (takesVersionValue && fields.version !== undefined)) return undefined;
  const path = usual.filler.fillExactly(fields);
  if (path === undefined) return undefined;
  if (isVersioned) context.variesByVersion = true;
  return withBase(context, path);
}

/** Whether a link has no earlier route to avoid, and no version to put in its query. */
export function needsOnlyPath(context: LinkContext, { rivals, carried }: Target): boolean {
  return rivals === undefined && (carried === undefined || carried === context.implied);
}

/** Puts the base before a path beneath the api. */
export function withBase({ base }: LinkContext, path: string): string {
  if (base === '') return keepOnHost(path || '/');
  if (path === '' && /^https?:\/\/[^/]*$/.test(base)) return `${base}/`;
  return base + path;
}

/** Throws if an earlier route would take the request. */
export function checkRivals(context: LinkContext, order: Order, path: string): void {
  const { target } = order;
  const { lasting } = context.asked;
  const query = carriedBy(context, order) ?? versionInQuery(order);
  const rival = target.rivals?.taking(path, { query, headers: lasting, lasting });
  if (rival === undefined) return;
  const cure = 'Use another value, or tell the routes apart by a path, a constraint or "order".';
  throw linkError('INVALID_VALUE', target.name, `${show(path)} would reach ${rival}, which is tried first. ${cure}`);
}

/** The query with its `?`, or nothing. The version comes last. */
export function queryOf(context: LinkContext, order: Order): string {
  const { target, query = NO_FIELDS } = order;
  const versionKey = target.version === undefined ? undefined : target.catalog.policy.query;
  const route = { name: target.name, schema: target.entry.declaration.query };
  const pairs = queryPairs(query, route, versionKey);
  const version = carriedBy(context, order);
  if (version !== undefined) pairs.push(`${encodeURIComponent(versionKey!)}=${version}`);
  checkPairCount(pairs.length, route, context.req);
  return pairs.length === 0 ? '' : `?${pairs.join('&')}`;
}

export function fragmentOf({ target, fragment }: Order): string {
  if (fragment === undefined) return '';
  return `#${fragment.replace(UNSAFE_IN_FRAGMENT, (text) => encodeValue(text, target.name, 'fragment'))}`;
}

/** The version that the query must name for the link to reach it. */
function carriedBy(context: LinkContext, order: Order): Named {
  const { name, version, carried, catalog } = order.target;
  const given = version === undefined ? undefined : versionInQuery(order);
  if (given !== undefined && given !== version) {
    const key = catalog.policy.query!;
    const reason = `but the link is for version ${version}. Pass the option "version" instead`;
    throw invalidValue(name, key, order.query![key], reason);
  }
  if (carried === undefined || (carried === context.implied && given === undefined)) return undefined;
  if (catalog.policy.query !== undefined) return carried;
  if (carried === (context.asked.headers ?? catalog.defaultVersion)) return undefined;
  throw cannotCarry(order.target);
}

/** What the caller's own query values name. */
function versionInQuery({ target, query }: Order): Named {
  const key = target.catalog.policy.query;
  if (query === undefined || key === undefined || !Object.hasOwn(query, key)) return undefined;
  const named = listOf(query[key]).map((value) => readVersion(textOf(value) ?? ''));
  return named.reduce(both, undefined);
}

function notValues(name: string, given: unknown): Error {
  return linkError('INVALID_VALUE', name, `the values are ${show(given)}. Give an object, such as { id: 7 }.`);
}
