// The headers that depend on the version and the route that answer.
import { HypermediaError } from '../errors/error';
import { linkValue } from '../http/link-header';
import { beforeBody, beforeHeaders } from '../internals/node-response';
import { readLinkParts } from '../links/urls/link-parts';
import { urlOf } from '../links/urls/url';
import type { DeclaredRoute } from '../registry/declared';
import type { RequestState } from '../request/request-state';
import type { Deprecation } from '../versions/deprecation';
import { compareVersions, type Version } from '../versions/version';
import { appendLinks, vary } from './headers';

/** Has them written when the response starts: only then is it known which route answers. */
export function writeHeadersLate(state: RequestState): void {
  const { res } = state;
  if (res.end === state.lateHeaders?.end) return;
  const write = (): void => writeVersionHeaders(state);
  if (state.lateHeaders === undefined) beforeHeaders(res, write);
  if (Object.hasOwn(res, 'end')) beforeBody(res, write);
  state.lateHeaders = { end: res.end };
}

/** Writes the headers of the version that is served, and those of the route's features. It does so once. */
export function writeVersionHeaders(state: RequestState): void {
  if (state.hasVersionHeaders) return;
  const { version, res, position, table } = state;
  const { served } = version;
  if (served !== undefined) writeVersionList(state);
  vary(
    res,
    version.varyHeaders(() => hasVersionedRoute(state)),
  );
  for (const feature of position.route?.declared.features ?? []) feature.writeHeaders?.(state);
  const deprecation = served && table.versioning.deprecated.get(served);
  if (deprecation) writeDeprecation(state, deprecation);
}

/** Writes the first deprecation that it is given. `retired` is a route that can't be the successor. */
export function writeDeprecation(state: RequestState, deprecation: Deprecation, retired?: DeclaredRoute): void {
  if (state.hasDeprecationHeaders) return;
  state.hasDeprecationHeaders = state.hasVersionHeaders = true;
  const { res, version } = state;
  const { since, sunset, link } = deprecation;
  if (!res.hasHeader('Deprecation')) res.setHeader('Deprecation', since);
  if (sunset !== undefined && !res.hasHeader('Sunset')) res.setHeader('Sunset', sunset);
  const links = {
    'successor-version': version.served && successorOf(state, version.served, retired),
    deprecation: link,
  };
  // A cache may have put back the headers of an earlier response.
  const present = String(res.getHeader('Link'));
  const lacking = Object.entries(links).filter(([rel, href]) => href && !present.includes(linkValue(rel, { href })));
  appendLinks(state, Object.fromEntries(lacking.map(([rel, href]) => [rel, { href }])));
}

/** Writes which versions the api has. */
export function writeVersionList(state: RequestState): void {
  const { res, table } = state;
  state.hasVersionHeaders = true;
  if (table.supported !== '') res.setHeader('api-supported-versions', table.supported);
  if (table.deprecated !== '') res.setHeader('api-deprecated-versions', table.deprecated);
}

function hasVersionedRoute({ table, req, firstPath }: RequestState): boolean {
  return table.matching(firstPath).some(({ route }) => route.versions && route.serves(req.method));
}

/** The same name and values in the next version that has the name. */
function successorOf(state: RequestState, served: Version, retired: DeclaredRoute | undefined): string | undefined {
  const { context, table, req } = state;
  const { params, route: { name } = {} } = state.position;
  if (name === undefined) return undefined;
  const isRetired = (version: Version): boolean => inVersion(version).some(({ declared }) => declared === retired);
  const named = table.byName.get(name) ?? [];
  const inVersion = (version: Version): typeof named => named.filter(({ versions }) => versions?.includes(version));
  const version = table.versions.find(
    (one) => compareVersions(one, served) > 0 && inVersion(one).length > 0 && !isRetired(one),
  );
  if (version === undefined) return undefined;
  const method = inVersion(version).some((route) => route.serves(req.method)) ? req.method : undefined;
  try {
    const parts = readLinkParts(context, name, params, { version, method }, params);
    return parts.target.grantsAccess ? undefined : urlOf(context, parts);
  } catch (error) {
    // The successor takes other values, or can't be linked from here. No link is better than a wrong one.
    if (error instanceof HypermediaError) return undefined;
    throw error;
  }
}
