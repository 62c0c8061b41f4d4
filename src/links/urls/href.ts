import { METHODS } from 'http';
import { checkOptions, isObject, isPlainObject, OBJECT, type Rule, show, STRING } from '../../checks';
import { linkError } from '../../errors/error';
import { keepOnHost, UNSAFE_IN_FRAGMENT } from '../../http/urls';
import { listOf } from '../../lists';
import type { PathValues } from '../../paths/path-builder';
import { encodeValue, invalidValue, textOf } from '../../paths/values';
import type { LinkOptions } from '../../types/link';
import { combine, readVersion } from '../../versions/read-version';
import type { Version } from '../../versions/version';
import type { LinkContext } from '../context';
import { checkPairCount, queryPairs } from './query-values';
import { cannotCarry, type LinkTarget } from './target';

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

/** All that one URL is made from: the target, a value for each of its path parameters, the query and the fragment. */
export interface LinkParts {
  target: LinkTarget;
  pathValues: PathValues;
  query: Fields | undefined;
  fragment: string | undefined;
}

/** Reads a call's arguments. From `data`, as from a class instance, only path values are read. */
export function readLinkParts(
  context: LinkContext,
  name: string,
  given: unknown,
  options: LinkOptions | undefined,
  data: unknown,
): LinkParts {
  const { resolver } = context;
  const resolvedName = resolver.lookUp(name);
  if (options !== undefined) checkOptions(options, LINK_OPTIONS, `The link to "${name}"`);
  const values = (given ?? NO_FIELDS) as Fields;
  if (typeof values !== 'object' || Array.isArray(values)) throw notValues(name, values);
  const mayHaveQuery = values !== data && isPlainObject(values);
  const versionValue = resolvedName.takesVersionValue && mayHaveQuery ? (values.version ?? undefined) : undefined;
  const target = resolver.target(name, options?.version ?? versionValue, options?.method, resolvedName);
  if (resolvedName.isVersioned) context.version.noteVersionedLink();

  const { parameters } = target.pathBuilder;
  const pathValues = new Array<unknown>(parameters.length);
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index]!;
    const value = values[parameter.name];
    pathValues[index] =
      value === undefined && parameter.mountKey !== undefined ? context.mountValues?.[parameter.mountKey] : value;
  }
  const queryValues = mayHaveQuery ? queryValuesOf(values, target, resolvedName.takesVersionValue) : undefined;
  const query = options?.query === undefined ? queryValues : { ...queryValues, ...options.query };
  return { target, pathValues, query, fragment: options?.fragment };
}

/** The values that are for no path parameter, if there are any. */
export function queryValuesOf(
  values: Fields,
  { pathBuilder }: LinkTarget,
  takesVersionValue: boolean,
): Fields | undefined {
  const { parameters } = pathBuilder;
  let queryValues: Record<string, unknown> | undefined;
  keys: for (const key in values) {
    for (let index = 0; index < parameters.length; index++) if (parameters[index]!.name === key) continue keys;
    if ((takesVersionValue && key === 'version') || !Object.hasOwn(values, key)) continue;
    (queryValues ??= Object.create(null) as Record<string, unknown>)[key] = values[key];
  }
  return queryValues;
}

/** The URL that reaches the target with these values, or an error. */
export function hrefOf(context: LinkContext, parts: LinkParts): string {
  const { target, query, fragment } = parts;
  const path = target.pathBuilder.fill(parts.pathValues);
  if (target.earlierRoutes !== undefined) checkEarlierRoutes(context, parts, path);
  let href = withBase(context, path);
  if (query !== undefined || target.carried !== undefined) href += queryOf(context, parts);
  return fragment === undefined ? href : href + fragmentOf(parts);
}

/**
 * The URL for the commonest call: no options, the path's values and no others, and nothing to add or to avoid.
 * For any other it gives `undefined`, and `readOrder` and `hrefOf` decide.
 */
export function quickHref(context: LinkContext, name: string, given: unknown): string | undefined {
  const { usual, isVersioned, takesVersionValue } = context.resolver.lookUp(name);
  if (usual === undefined || !needsOnlyPath(context, usual)) return undefined;
  const values = given ?? NO_FIELDS;
  if (!isObject(values) || (takesVersionValue && values.version !== undefined)) return undefined;
  const path = usual.pathBuilder.fillExactly(values);
  if (path === undefined) return undefined;
  if (isVersioned) context.version.noteVersionedLink();
  return withBase(context, path);
}

/** Whether a link has no earlier route to avoid, and no version to put in its query. */
export function needsOnlyPath(context: LinkContext, { earlierRoutes, carried }: LinkTarget): boolean {
  return earlierRoutes === undefined && !context.version.mustBeCarried(carried);
}

/** Puts the base before a path beneath the api. */
export function withBase({ base }: LinkContext, path: string): string {
  if (base === '') return keepOnHost(path || '/');
  if (path === '' && /^https?:\/\/[^/]*$/.test(base)) return `${base}/`;
  return base + path;
}

/** Throws if an earlier route would take the request. */
export function checkEarlierRoutes(context: LinkContext, parts: LinkParts, path: string): void {
  const { target } = parts;
  const inQuery = carriedBy(context, parts) ?? versionInQuery(parts);
  const earlier = target.earlierRoutes?.taking(path, (inPath) => context.version.reachedByLink(inPath, inQuery));
  if (earlier === undefined) return;
  const cure = 'Use another value, or tell the routes apart by a path, a constraint or "order".';
  throw linkError('INVALID_VALUE', target.name, `${show(path)} would reach ${earlier}, which is tried first. ${cure}`);
}

/** The query with its `?`, or nothing. The version comes last. */
export function queryOf(context: LinkContext, parts: LinkParts): string {
  const { target, query = NO_FIELDS } = parts;
  const versionKey = target.version === undefined ? undefined : target.table.versioning.query;
  const route = { name: target.name, schema: target.route.declared.query };
  const pairs = queryPairs(query, route, versionKey);
  const version = carriedBy(context, parts);
  if (version !== undefined) pairs.push(`${encodeURIComponent(versionKey!)}=${version}`);
  checkPairCount(pairs.length, route, context.req);
  return pairs.length === 0 ? '' : `?${pairs.join('&')}`;
}

export function fragmentOf({ target, fragment }: LinkParts): string {
  if (fragment === undefined) return '';
  return `#${fragment.replace(UNSAFE_IN_FRAGMENT, (text) => encodeValue(text, target.name, 'fragment'))}`;
}

/** The version that the query must name for the link to reach it. */
function carriedBy(context: LinkContext, parts: LinkParts): Version | undefined {
  const { name, version, carried, table } = parts.target;
  const given = version === undefined ? undefined : versionInQuery(parts);
  if (given !== undefined && given !== version) {
    const key = table.versioning.query!;
    const reason = `but the link is for version ${version}. Pass the option "version" instead`;
    throw invalidValue(name, key, parts.query![key], reason);
  }
  if (carried === undefined || (!context.version.mustBeCarried(carried) && given === undefined)) return undefined;
  if (table.versioning.query !== undefined) return carried;
  if (carried === context.version.reachedByHeaders) return undefined;
  throw cannotCarry(parts.target);
}

/** What the caller's own query values name. */
function versionInQuery({ target, query }: LinkParts): Version | undefined {
  const key = target.table.versioning.query;
  if (query === undefined || key === undefined || !Object.hasOwn(query, key)) return undefined;
  const named = listOf(query[key]).map((value) => readVersion(textOf(value) ?? ''));
  return named.reduce(combine, undefined);
}

function notValues(name: string, given: unknown): Error {
  return linkError('INVALID_VALUE', name, `the values are ${show(given)}. Give an object, such as { id: 7 }.`);
}
