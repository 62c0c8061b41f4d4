import { checkOptions } from '../checks';
import type { Registry } from '../registry/registry';
import { findVersion, tryResolve } from '../registry/resolve';
import type { Link } from '../types/link';
import type { RouteRow } from '../types/route-row';
import { LINK_OPTIONS } from './urls/link-parts';
import { routeOfLink } from './urls/link';

/** The registry of an api's named routes. */
export interface NamedRoutes {
  has: (name: string) => boolean;
  /** The rows that have a name, in the order tried. */
  list: () => RouteRow[];
  /** The route that a name resolves to. */
  find: (name: string, options?: { version?: string; method?: string }) => RouteRow | undefined;
  /** The route that a link was built for. */
  of: (link: Link | undefined) => RouteRow | undefined;
}

export function createNamedRoutes(registry: Registry): NamedRoutes {
  return {
    has: (name) => registry.table.byName.has(name),
    list: () => registry.table.rows().filter((row) => row.name !== null),
    find(name, options = {}) {
      checkOptions(options, { version: LINK_OPTIONS.version, method: LINK_OPTIONS.method }, 'namedRoutes.find()');
      const isExplicit = options.version !== undefined;
      const version = findVersion(registry.table, options.version);
      if (isExplicit && version === undefined) return undefined;
      const wanted = { version, isExplicit, method: options.method?.toUpperCase(), from: registry.root };
      return tryResolve(registry.table, name, wanted)?.route.row();
    },
    of(link) {
      const route = routeOfLink(link);
      return route?.isWithin(registry.root) ? route.row() : undefined;
    },
  };
}
