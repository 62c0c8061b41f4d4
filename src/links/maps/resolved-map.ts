import { dropsPromise } from '../../checks';
import { WARNINGS } from '../../errors/warnings';
import { listOf } from '../../lists';
import type { Link, Links } from '../../types/link';
import type { LinkBuilder, RouteLink } from '../../types/link-builder';
import type { LinkContext } from '../context';
import { markBuilt } from '../urls/link';
import type { NameResolver } from '../urls/name-resolver';
import { warn, warnOfData } from '../warnings';
import { checkLinkMap, isLink, routeLinksOf, unusedInLinks } from './link-map';
import { ResolvedRouteLink } from './route-link';

type LinkFunction = (data: object, links: LinkBuilder) => unknown;

/** An entry of a link map, with its names resolved. */
type ResolvedEntry = ResolvedRouteLink | Link | LinkFunction | ResolvedEntry[];

const resolvedMaps = new WeakMap<NameResolver, WeakMap<object, ResolvedMap>>();

/** A link map whose names are resolved, for one mount and version. */
export class ResolvedMap {
  readonly relations: { relation: string; resolvedEntry: ResolvedEntry }[] = [];
  /** Whether the request's version can change a link. */
  private isVersioned = false;
  readonly #entries: [string, unknown][];

  private constructor(
    private readonly resolver: NameResolver,
    map: Record<string, unknown>,
    private readonly isNeutral: boolean,
  ) {
    this.#entries = Object.entries(map);
    const [selfLink] = routeLinksOf(map.self);
    const self = selfLink && this.#resolveRouteLink(selfLink, undefined);
    for (const [relation, entry] of this.#entries) {
      const resolvedEntry = relation === '__proto__' ? undefined : this.#resolveEntry(entry, self);
      if (resolvedEntry) this.relations.push({ relation, resolvedEntry });
    }
  }

  /** Resolves a map, or finds that done. Throws for a malformed map, or for a name that does not resolve. */
  static of(context: LinkContext, map: unknown): ResolvedMap {
    const { resolver } = context;
    let known = resolvedMaps.get(resolver);
    if (!known) resolvedMaps.set(resolver, (known = new WeakMap()));
    const { isNeutral } = context;
    let resolved = known.get(map as object);
    if (!resolved || resolved.isNeutral !== isNeutral || !resolved.#isFor(map as Record<string, unknown>)) {
      checkLinkMap(map, 'The link map');
      for (const advice of Object.values(map as object).flatMap(unusedInLinks)) {
        warn(context, WARNINGS.unusedInLinkMap(advice));
      }
      resolved = new ResolvedMap(resolver, map as Record<string, unknown>, isNeutral);
      known.set(map as object, resolved);
    }
    if (resolved.isVersioned) context.version.noteVersionedLink();
    return resolved;
  }

  /** The links that this data has, but for the relation `except`. `bodyPath` is where it stands, for warnings. */
  apply(context: LinkContext, data: object, bodyPath = '', except?: string): Links {
    const links: Links = {};
    for (const { relation, resolvedEntry } of this.relations) {
      const built = relation === except ? undefined : buildRelation(resolvedEntry, context, data, relation, bodyPath);
      if (built !== undefined) links[relation] = built;
    }
    return markBuilt(links);
  }

  /** The link `self` alone. */
  self(context: LinkContext, data: object): Link | Link[] | undefined {
    const resolvedEntry = this.relations.find(({ relation }) => relation === 'self')?.resolvedEntry;
    return resolvedEntry && buildRelation(resolvedEntry, context, data, 'self', '');
  }

  /** A map that was changed since it was resolved must be resolved again. */
  #isFor(map: Record<string, unknown>): boolean {
    let index = 0;
    for (const relation in map) {
      const entry = this.#entries[index++];
      if (entry?.[0] !== relation || entry[1] !== map[relation]) return false;
    }
    return index === this.#entries.length;
  }

  #resolveEntry(entry: unknown, self: ResolvedRouteLink | undefined): ResolvedEntry | undefined {
    if (Array.isArray(entry)) return entry.flatMap((item) => this.#resolveEntry(item, self) ?? []);
    if (typeof entry === 'function' || isLink(entry)) return entry as ResolvedEntry;
    const [link] = routeLinksOf(entry);
    return link && this.#resolveRouteLink(link, self);
  }

  #resolveRouteLink(
    link: RouteLink<object, string>,
    self: ResolvedRouteLink | undefined,
  ): ResolvedRouteLink | undefined {
    const { resolver } = this;
    this.isVersioned ||= resolver.lookUp(link.route).isVersioned;
    // A neutral route never refuses a request for its version: a link that this version lacks is left out.
    return this.isNeutral && resolver.version !== undefined
      ? ResolvedRouteLink.unlessLacking(resolver, link, self?.target)
      : new ResolvedRouteLink(resolver, link, self?.target);
  }
}

/** What one relation of a map gives for this data. */
export function buildRelation(
  resolvedEntry: ResolvedEntry,
  context: LinkContext,
  data: object,
  relation: string,
  bodyPath: string,
): Link | Link[] | undefined {
  const { relation: outerRelation, bodyPath: outerPath } = context;
  context.relation = relation;
  context.bodyPath = bodyPath;
  try {
    return run(resolvedEntry, context, data, relation);
  } finally {
    context.relation = outerRelation;
    context.bodyPath = outerPath;
  }
}

/** An array stays an array. */
function run(
  resolvedEntry: ResolvedEntry,
  context: LinkContext,
  data: object,
  relation: string,
): Link | Link[] | undefined {
  if (resolvedEntry instanceof ResolvedRouteLink) return resolvedEntry.link(context, data);
  if (Array.isArray(resolvedEntry)) return resolvedEntry.flatMap((item) => run(item, context, data, relation) ?? []);
  return typeof resolvedEntry === 'function' ? call(resolvedEntry, context, data, relation) : resolvedEntry;
}

function call(entry: LinkFunction, context: LinkContext, data: object, relation: string): Link | Link[] | undefined {
  const outer = context.row;
  let given: unknown;
  context.row = data;
  try {
    given = entry(data, context.builder);
  } catch (error) {
    warnOfData(context, error, () => WARNINGS.functionThrew(relation, context.route?.name, error));
  } finally {
    context.row = outer;
  }
  const links = Array.isArray(given) ? given.flat().filter(Boolean) : given || undefined;
  if (links === undefined || (Array.isArray(links) ? links.every(isLink) : isLink(links))) return links as Link;
  const hasPromise = listOf(links).filter(dropsPromise).length > 0;
  warn(context, WARNINGS.functionGaveNoLink(relation, context.route?.name, hasPromise));
  return Array.isArray(links) ? links.filter(isLink) : undefined;
}
