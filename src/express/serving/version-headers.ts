import { HypermediaError } from '../../errors';
import { beforeHeaders } from '../../http/before-headers';
import { hrefOf, readOrder } from '../../links/urls/href';
import { compareVersions, type Version } from '../../versions/version';
import { appendLinks, vary } from './headers';
import type { Visit } from './request-state';

/** Has the version's headers written when the response starts: only then is it known which route answers. */
export function writeVersionHeadersLate(visit: Visit): void {
  beforeHeaders(visit.res, () => writeVersionHeaders(visit));
}

/** Writes the headers of the version that is served. It does so once. */
export function writeVersionHeaders(visit: Visit): void {
  if (visit.hasVersionHeaders) return;
  const { served, res } = visit;
  if (served === undefined) {
    if (!visit.isNamedInUrl && variesByVersion(visit)) vary(res, visit.settings.versionHeaders);
    return;
  }
  writeVersionList(visit, visit.isNamedInUrl);
  const deprecation = visit.catalog.policy.deprecated.get(served);
  if (!deprecation) return;
  const { since, sunset, link } = deprecation;
  if (!res.hasHeader('Deprecation')) res.setHeader('Deprecation', since);
  if (sunset !== undefined && !res.hasHeader('Sunset')) res.setHeader('Sunset', sunset);
  const successor = successorOf(visit, served);
  appendLinks(visit, { 'successor-version': successor && { href: successor }, deprecation: link && { href: link } });
}

/** Writes which versions the api has, and which request headers could have chosen among them. */
export function writeVersionList(visit: Visit, isNamedInUrl: boolean): void {
  const { res, catalog } = visit;
  visit.hasVersionHeaders = true;
  if (catalog.supported !== '') res.setHeader('api-supported-versions', catalog.supported);
  if (catalog.deprecated !== '') res.setHeader('api-deprecated-versions', catalog.deprecated);
  if (!isNamedInUrl) vary(res, visit.settings.versionHeaders);
}

/** A neutral response varies if it links to versioned routes, or if one of them could have given it. */
function variesByVersion({ context, catalog, req, wasRefused, firstPath }: Visit): boolean {
  if (context.variesByVersion) return true;
  return (
    wasRefused && catalog.matching(firstPath).some(({ entry }) => entry.place.versions && entry.serves(req.method))
  );
}

/** The same name and values in the next version that has the name. */
function successorOf({ context, catalog, req }: Visit, served: Version): string | undefined {
  const { params } = context;
  const name = context.entry?.name;
  if (name === undefined) return undefined;
  const named = catalog.byName.get(name)!;
  const inVersion = (version: Version): typeof named => named.filter(({ place }) => place.versions?.includes(version));
  const version = catalog.versions.find((one) => compareVersions(one, served) > 0 && inVersion(one).length > 0);
  if (version === undefined) return undefined;
  const method = inVersion(version).some((entry) => entry.serves(req.method)) ? req.method : undefined;
  try {
    return hrefOf(context, readOrder(context, name, params, { version, method }, params));
  } catch (error) {
    // The successor takes other values, or can't be linked from here. No link is better than a wrong one.
    if (error instanceof HypermediaError) return undefined;
    throw error;
  }
}
