import type { LinkContext } from '../links/context';
import { ResolvedMap } from '../links/maps/resolved-map';
import type { LinkMapTree } from '../registry/declared';

/** The link maps of `links` and `linksAt`, with their names resolved. */
export interface ResolvedMapTree extends LinkMapTree {
  /** Where the links at this path are built from. */
  readonly context: LinkContext;
  readonly resolved: ResolvedMap | undefined;
  readonly children: ReadonlyMap<string, ResolvedMapTree>;
}

const NO_CHILDREN: ResolvedMapTree['children'] = new Map();

const NO_MAPS: LinkMapTree = { path: '', map: undefined, children: NO_CHILDREN };

/** Resolves each map of a route. It throws for a name that does not resolve. */
export function resolveMaps(context: LinkContext, { path, map, children }: LinkMapTree = NO_MAPS): ResolvedMapTree {
  const resolved = map && ResolvedMap.of(context, map);
  if (children.size === 0) return { path, map, context, resolved, children: NO_CHILDREN };
  const inner = new Map<string, ResolvedMapTree>();
  for (const [key, child] of children) inner.set(key, resolveMaps(context.with({ bodyPath: child.path }), child));
  return { path, map, context, resolved, children: inner };
}

/** The maps of `linksAt` alone. */
export function withoutTopMap({ path, context, children }: ResolvedMapTree): ResolvedMapTree {
  return { path, map: undefined, context, resolved: undefined, children };
}
