import { checkOptions } from '../checks';
import type { Table } from '../registry/registry';
import { findVersion, tryResolve } from '../registry/resolve';
import type { Link } from '../types/link';
import type { RouteRow } from '../types/route-row';
import { LINK_OPTIONS } from './urls/href';
import { entryOfLink } from './urls/link';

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

export function createNamedRoutes(table: Table): NamedRoutes {
  return {
    has: (name) => table.catalog.byName.has(name),
    list: () => table.catalog.rows().filter((row) => row.name !== null),
    find(name, options = {}) {
      checkOptions(options, { version: LINK_OPTIONS.version, method: LINK_OPTIONS.method }, 'namedRoutes.find()');
      const isExplicit = options.version !== undefined;
      const version = findVersion(table.catalog, options.version);
      if (isExplicit && version === undefined) return undefined;
      const wish = { version, isExplicit, method: options.method?.toUpperCase(), from: table.root };
      return tryResolve(table.catalog, name, wish)?.entry.row();
    },
    of(link) {
      const entry = entryOfLink(link);
      return entry?.scope.table === table ? entry.row() : undefined;
    },
  };
}
