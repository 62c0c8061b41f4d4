import { HypermediaError } from '../../errors';
import { beforeHeaders } from '../../http/before-headers';
import { hrefOf, readLinkParts } from '../../links/urls/href';
import { compareVersions, type Version } from '../../versions/version';
import { appendLinks, vary } from './headers';
import type { RequestState } from './request-state';

/** Has the version's headers written when the response starts: only then is it known which route answers. */
export function writeVersionHeadersLate(state: RequestState): void {
  beforeHeaders(state.res, () => writeVersionHeaders(state));
}

/** Writes the headers of the version that is served. It does so once. */
export function writeVersionHeaders(state: RequestState): void {
  if (state.hasVersionHeaders) return;
  const { served, res } = state;
  if (served === undefined) {
    if (!state.isNamedInUrl && variesByVersion(state)) vary(res, state.settings.versionHeaders);
    return;
  }
  writeVersionList(state, state.isNamedInUrl);
  const deprecation = state.table.versioning.deprecated.get(served);
  if (!deprecation) return;
  const { since, sunset, link } = deprecation;
  if (!res.hasHeader('Deprecation')) res.setHeader('Deprecation', since);
  if (sunset !== undefined && !res.hasHeader('Sunset')) res.setHeader('Sunset', sunset);
  const successor = successorOf(state, served);
  appendLinks(state, { 'successor-version': successor && { href: successor }, deprecation: link && { href: link } });
}

/** Writes which versions the api has, and which request headers could have chosen among them. */
export function writeVersionList(state: RequestState, isNamedInUrl: boolean): void {
  const { res, table } = state;
  state.hasVersionHeaders = true;
  if (table.supported !== '') res.setHeader('api-supported-versions', table.supported);
  if (table.deprecated !== '') res.setHeader('api-deprecated-versions', table.deprecated);
  if (!isNamedInUrl) vary(res, state.settings.versionHeaders);
}

/** A neutral response varies if it links to versioned routes, or if one of them could have given it. */
function variesByVersion({ context, table, req, wasRefused, firstPath }: RequestState): boolean {
  if (context.variesByVersion) return true;
  return wasRefused && table.matching(firstPath).some(({ route }) => route.place.versions && route.serves(req.method));
}

/** The same name and values in the next version that has the name. */
function successorOf({ context, table, req }: RequestState, served: Version): string | undefined {
  const { params } = context;
  const name = context.route?.name;
  if (name === undefined) return undefined;
  const named = table.byName.get(name)!;
  const inVersion = (version: Version): typeof named => named.filter(({ place }) => place.versions?.includes(version));
  const version = table.versions.find((one) => compareVersions(one, served) > 0 && inVersion(one).length > 0);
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
