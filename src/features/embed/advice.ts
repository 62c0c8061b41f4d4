// What `verify()` can tell of the listed relations from link maps alone.
import { suggest } from '../../checks';
import { ADVICE, type Advice } from '../../errors/advice';
import { HypermediaError } from '../../errors/error';
import { routeLinksOf } from '../../links/maps/link-map';
import { ResolvedRouteLink } from '../../links/maps/route-link';
import { NameResolver } from '../../links/urls/name-resolver';
import type { LinkTarget } from '../../links/urls/target';
import { flatten } from '../../lists';
import { layersOf } from '../../internals/express-router';
import type { MountedRoute } from '../../registry/mounted-route';
import type { RouteTable } from '../../registry/route-table';
import type { Relations } from '../feature';

/** `before` is the part of a dotted relation that has led to this route. */
export function* adviceOn(table: RouteTable, route: MountedRoute, offered: Relations, before = ''): Iterable<Advice> {
  const { links, linksAt, paging } = route.declared;
  const maps = [...(links ? [links] : []), ...linksAt.values()];
  if (maps.length === 0 || makesResources(route)) return;
  const all = maps.flatMap((map) => Object.entries(map) as [string, unknown][]).filter(([, entry]) => entry);
  for (const [relation, inner] of offered) {
    const path = before + relation;
    const entries = all.filter(([name]) => name === relation).map(([, entry]) => entry);
    const isOfPaging = paging !== undefined && ['self', 'first', 'prev', 'next', 'last'].includes(relation);
    if (isOfPaging || flatten(entries).some((entry) => typeof entry === 'function')) continue;
    if (entries.length === 0) {
      const hint = suggest(relation, new Set(all.map(([name]) => name)));
      yield ADVICE.embedsNoLink(path, before === '' ? undefined : route.name, hint);
      continue;
    }
    const targets = targetsOf(table, route, entries);
    const followed = new Set(targets?.filter(({ method }) => method === 'GET').map((target) => target.route));
    if (targets && followed.size === 0) yield ADVICE.embedsNoGet(path);
    // It is enough that one of several targets has the next relation.
    const [first = [], ...others] = [...followed].map((target) => [...adviceOn(table, target, inner, `${path}.`)]);
    if (others.every((advice) => advice.length > 0)) yield* first;
  }
}

/** A handler that calls `resource` may give links that no declaration shows. */
function makesResources({ declared: { expressRoute } }: MountedRoute): boolean {
  return layersOf(expressRoute ?? {}).some(({ handle }) => /\bresource\(/.test(String(handle)));
}

/** `undefined` if a name does not resolve, which is reported as a problem of the map. */
function targetsOf(table: RouteTable, route: MountedRoute, entries: unknown[]): LinkTarget[] | undefined {
  try {
    return (route.versions ?? [undefined]).flatMap((version) => {
      const resolver = NameResolver.of(table, route.router, version);
      return routeLinksOf(entries).map((link) => new ResolvedRouteLink(resolver, link, undefined).target);
    });
  } catch (error) {
    if (error instanceof HypermediaError) return undefined;
    throw error;
  }
}
