import { HypermediaError } from '../errors/error';
import { beforeHeaders } from '../internals/before-headers';
import { hrefOf, readLinkParts } from '../links/urls/href';
import { compareVersions, type Version } from '../versions/version';
import { appendLinks, vary } from './headers';
import type { RequestState } from '../request/request-state';

/** Has the version's headers written when the response starts: only then is it known which route answers. */
export function writeVersionHeadersLate(state: RequestState): void {
  beforeHeaders(state.res, () => writeVersionHeaders(state));
}

/** Writes the headers of the version that is served, and of its or the route's deprecation. It does so once. */
export function writeVersionHeaders(state: RequestState): void {
  if (state.hasVersionHeaders) return;
  const { version, res, context, table } = state;
  const { served } = version;
  if (served !== undefined) writeVersionList(state);
  vary(
    res,
    version.varyHeaders(() => hasVersionedRoute(state)),
  );
  const deprecation = context.route?.declared.deprecation ?? (served && table.versioning.deprecated.get(served));
  if (!deprecation) return;
  state.hasVersionHeaders = true;
  const { since, sunset, link } = deprecation;
  if (!res.hasHeader('Deprecation')) res.setHeader('Deprecation', since);
  if (sunset !== undefined && !res.hasHeader('Sunset')) res.setHeader('Sunset', sunset);
  const successor = served && successorOf(state, served);
  appendLinks(state, { 'successor-version': successor && { href: successor }, deprecation: link && { href: link } });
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
function successorOf({ context, table, req }: RequestState, served: Version): string | undefined {
  const { params } = context;
  const name = context.route?.name;
  if (name === undefined) return undefined;
  // A route that is deprecated itself is no successor of its own.
  const { declared } = context.route!;
  const isOwn = (version: Version): boolean =>
    !!declared.deprecation && inVersion(version).some((route) => route.declared === declared);
  const named = table.byName.get(name) ?? [];
  const inVersion = (version: Version): typeof named => named.filter(({ versions }) => versions?.includes(version));
  const version = table.versions.find(
    (one) => compareVersions(one, served) > 0 && inVersion(one).length > 0 && !isOwn(one),
  );
  if (version === undefined) return undefined;
  const method = inVersion(version).some((route) => route.serves(req.method)) ? req.method : undefined;
  try {
    return hrefOf(context, readLinkParts(context, name, params, { version, method }, params));
  } catch (error) {
    // The successor takes other values, or can't be linked from here. No link is better than a wrong one.
    if (error instanceof HypermediaError) return undefined;
    throw error;
  }
}
