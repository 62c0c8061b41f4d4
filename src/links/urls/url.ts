// The one place where a URL is put together: for the builder, link maps, templates, paging and `Location`.
import { show } from '../../checks';
import { linkError } from '../../errors/error';
import type { LinkToFinish } from '../../features/feature';
import { UNSAFE_IN_FRAGMENT } from '../../http/urls';
import { listOf } from '../../lists';
import { encodeValue, invalidValue, textOf } from '../../paths/values';
import { combine, readVersion } from '../../versions/read-version';
import type { Version } from '../../versions/version';
import type { LinkContext } from '../context';
import { type Frame, withBase } from './frame';
import type { LinkParts } from './link-parts';
import { checkPairCount, queryPairs } from './query-values';
import { cannotCarry } from './target';

/** The URL that reaches the target with these values, or an error. It is added to `text`, in a frame. */
export function urlOf(context: LinkContext, parts: LinkParts, frame: Frame = parts.target.frame, text = ''): string {
  const { target, pathValues } = parts;
  const url = frame.fill(text, context.origin.base, target.pathBuilder, pathValues);
  return target.isPathAlone && parts.query === undefined && parts.options?.fragment === undefined
    ? url
    : complete(context, parts, url);
}

function complete(context: LinkContext, parts: LinkParts, url: string): string {
  const { target, pathValues } = parts;
  if (target.earlierRoutes !== undefined) checkEarlierRoutes(context, parts, target.pathBuilder.fill(pathValues));
  return url + queryOf(context, parts) + fragmentOf(parts);
}

/** The same as an RFC 6570 template. `path` has the expressions, and `keys` are the variables of the query. */
export function templateOf(
  context: LinkContext,
  parts: LinkParts,
  path: { text: string; example: string | undefined },
  keys: readonly string[],
): string {
  if (path.example !== undefined) checkEarlierRoutes(context, parts, path.example);
  const query = queryOf(context, { ...parts, kind: 'template' });
  const open = keys.length > 0 ? `{${query ? '&' : '?'}${keys.join(',')}}` : '';
  return withBase(context.origin.base, path.text) + query + open + fragmentOf(parts);
}

/** The request's own URL, as it came or for another `page`. `path` is beneath `base`, and `pairs` are encoded. */
export function ownUrlOf(
  context: LinkContext,
  kind: 'self' | 'page',
  base: string,
  path: string,
  pairs: readonly string[],
): string {
  const { position, req, version } = context.origin;
  const { route, params } = position;
  if (kind === 'page' && route !== undefined) {
    const link = { kind, route, params: params!, method: req!.method, version: version.served, options: undefined };
    pairs = finishQuery(context, link, pairs);
  }
  return withBase(base, path) + joinQuery(pairs);
}

function finishQuery(context: LinkContext, link: LinkToFinish, given: readonly string[]): readonly string[] {
  return link.route.declared.features.reduce((pairs, one) => one.finishQuery?.(context, link, pairs) ?? pairs, given);
}

function joinQuery(pairs: readonly string[]): string {
  return pairs.length === 0 ? '' : `?${pairs.join('&')}`;
}

/** Throws if an earlier route would take the request. */
function checkEarlierRoutes(context: LinkContext, parts: LinkParts, path: string): void {
  const { target } = parts;
  const { version } = context.origin;
  const inQuery = carriedBy(context, parts) ?? versionInQuery(parts);
  const earlier = target.earlierRoutes?.taking(path, (inPath) => version.reachedByLink(inPath, inQuery));
  if (earlier === undefined) return;
  const cure = 'Use another value, or tell the routes apart by a path, a constraint or "order".';
  throw linkError('INVALID_VALUE', target.name, `${show(path)} would reach ${earlier}, which is tried first. ${cure}`);
}

/** The query with its `?`, or nothing. The version comes last. */
function queryOf(context: LinkContext, parts: LinkParts): string {
  const { target, query } = parts;
  if (query === undefined && !target.isFinished && !context.origin.version.mustBeCarried(target.carried)) return '';
  const route = { name: target.name, schema: target.route.declared.query };
  const pairs = query === undefined ? [] : queryPairs(query, route, target.versionKey);
  const version = carriedBy(context, parts);
  if (version !== undefined) pairs.push(`${encodeURIComponent(target.versionKey!)}=${version}`);
  const finished = target.isFinished ? finishQuery(context, toFinish(parts), pairs) : pairs;
  checkPairCount(finished.length, route, context.origin.req);
  return joinQuery(finished);
}

function toFinish({ target, pathValues, options, kind }: LinkParts): LinkToFinish {
  const { route, method, version, pathBuilder } = target;
  const params = kind === 'template' ? {} : route.wholePath.match(pathBuilder.fill(pathValues))!;
  return { kind, route, method, version, params, options };
}

function fragmentOf({ target, options }: LinkParts): string {
  const fragment = options?.fragment;
  if (fragment === undefined) return '';
  return `#${fragment.replace(UNSAFE_IN_FRAGMENT, (text) => encodeValue(text, target.name, 'fragment'))}`;
}

/** The version that the query must name for the link to reach it. */
function carriedBy({ origin }: LinkContext, parts: LinkParts): Version | undefined {
  const { name, version, carried, versionKey, grantsAccess, table } = parts.target;
  const given = version === undefined ? undefined : versionInQuery(parts);
  if (given !== undefined && given !== version) {
    const reason = `but the link is for version ${version}. Pass the option "version" instead`;
    throw invalidValue(name, versionKey!, parts.query![versionKey!], reason);
  }
  if (carried === undefined) return undefined;
  if (!origin.version.mustBeCarried(carried) && given === undefined && !grantsAccess) return undefined;
  if (versionKey !== undefined) return carried;
  if (carried === (grantsAccess ? table.defaultVersion : origin.version.reachedByHeaders)) return undefined;
  throw cannotCarry(parts.target);
}

/** What the caller's own query values name. */
function versionInQuery({ target, query }: LinkParts): Version | undefined {
  const key = target.table.versioning.query;
  if (query === undefined || key === undefined || !Object.hasOwn(query, key)) return undefined;
  const named = listOf(query[key]).map((value) => readVersion(textOf(value) ?? ''));
  return named.reduce(combine, undefined);
}
