// `links.parse`: from a URL back to the route that it would reach.
import { URL } from 'url';
import { parseHost } from '../../http/forwarded';
import { isEarlierRoute } from '../../registry/earlier-routes';
import type { MountedRoute } from '../../registry/mounted-route';
import { routesNamed } from '../../registry/resolve';
import type { ParsedLink } from '../../types/link-builder';
import { readVersionInQuery } from '../../versions/read-version';
import type { LinkOrigin } from '../context';

/** Stands in for the origin of a link that starts with a slash. Nothing is fetched. */
const ANY_ORIGIN = 'http://origin.invalid';

/** Only a wrong `name` throws, as that is the program's. */
export function parseLink(origin: LinkOrigin, href: unknown, name: string | undefined): ParsedLink | undefined {
  const { table } = origin.settings.registry;
  if (name !== undefined) routesNamed(table, name);
  const url = typeof href === 'string' ? urlBeneathApi(origin, href) : undefined;
  if (url === undefined) return undefined;

  const versionKey = table.versions.length > 0 ? table.versioning.query : undefined;
  const inQuery = readVersionInQuery(url.search, versionKey);
  const matches = table.matching(url.path).flatMap(({ route, params }) => {
    if (route.versions) origin.version.noteVersionedLink();
    const version = route.versions && origin.version.reachedByLink(route.versionInPath(params), inQuery);
    return route.servesVersion(version) ? { route, params, version } : [];
  });
  for (const { route, params, version } of matches) {
    const method = name === undefined || route.declared.method === 'ALL' ? 'GET' : route.declared.method;
    if (route.name === undefined || (name ?? route.name) !== route.name || !route.serves(method)) continue;
    const isTaken = ({ route: other }: { route: MountedRoute }): boolean =>
      !other.isMiddleware && isEarlierRoute(table, other, { route, version }, method);
    const converted = { ...origin.entrance?.params, ...params };
    if (matches.some(isTaken) || !route.convert(converted)) continue;
    const query = new URLSearchParams(url.search);
    if (versionKey !== undefined) query.delete(versionKey);
    for (const { linkKey } of route.declared.features) if (linkKey) query.delete(linkKey);
    return { name: route.name, version, params: converted, query };
  }
  return undefined;
}

/** The path beneath the api and the query, as a client would send them. `undefined` if the URL leads elsewhere. */
function urlBeneathApi(
  { base, req, settings }: LinkOrigin,
  href: string,
): { path: string; search: string } | undefined {
  const isRelative = href.startsWith('/');
  // Clients strip tabs and line breaks, and then take `//` and `/\` for the start of a host.
  if (isRelative ? /^\/[\t\n\r]*[/\\]/.test(href) : !/^https?:\/\//i.test(href)) return undefined;
  if (!URL.canParse(href, ANY_ORIGIN)) return undefined;
  const { origin, protocol, username, password, pathname, search } = new URL(href, ANY_ORIGIN);
  const [, baseOrigin, mount] = /^(https?:\/\/[^/]*)?(.*)$/.exec(base)!;
  if (!isRelative) {
    const host = req && parseHost(settings.hostOf(req)) && settings.hostOf(req);
    const ours = baseOrigin ?? (host && `${protocol}//${host}`);
    if (username || password || !ours || !URL.canParse(ours) || new URL(ours).origin !== origin) return undefined;
  }
  const start = new URL(`${ANY_ORIGIN}${mount}/`).pathname;
  return `${pathname}/`.startsWith(start) ? { path: pathname.slice(start.length - 1) || '/', search } : undefined;
}
