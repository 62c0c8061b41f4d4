// The schemas of the parts that a client may have embedded, for one link map.
import type { Relations } from '../../features/feature';
import { routeLinksOf } from '../../links/maps/link-map';
import { flatten } from '../../lists';
import type { RouteLink } from '../../types/link-builder';
import { type Json, objectOf } from './json';
import { PAGING_RELATIONS } from './link-schemas';

/** What following a link gives, with `inner` embedded in that. It is `undefined` for a link that is never followed. */
export interface PartTargets {
  ofPaging(inner: Relations): unknown;
  ofEntry(entry: RouteLink<object, string>, inner: Relations): unknown;
}

/** By relation. `undefined` if the links have none of those that are `offered`. */
export function partSchemas(
  map: object | undefined,
  hasPaging: boolean,
  offered: Relations,
  targets: PartTargets,
): Json | undefined {
  const entries = new Map(Object.entries(map ?? {}));
  return objectOf(
    [...offered].flatMap(([relation, inner]): [string, unknown][] => {
      const entry: unknown = entries.get(relation);
      if (typeof entry === 'function') return [[relation, {}]];
      const links = routeLinksOf(entry);
      const forms = [
        ...links.map((link) => targets.ofEntry(link, inner)),
        hasPaging && PAGING_RELATIONS.includes(relation) ? targets.ofPaging(inner) : undefined,
        flatten([entry]).some((item) => typeof item === 'function') ? {} : undefined,
      ].filter((form) => form !== undefined);
      if (forms.length === 0) return [];
      const one = forms.length === 1 ? forms[0] : { anyOf: forms };
      const isArray = Array.isArray(entry) || links[0]?.each !== undefined;
      return [[relation, isArray ? { type: 'array', items: one } : one]];
    }),
  );
}
