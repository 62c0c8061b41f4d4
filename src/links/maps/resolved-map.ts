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

/** One relation of a map. */
export interface Relation {
  readonly name: string;
  readonly entry: ResolvedEntry;
  /** The entry, if it gives one link at most, in which only the URL depends on the data. */
  readonly urlAlone: ResolvedRouteLink | undefined;
}

/** A link map whose names are resolved, for one mount and version. */
export class ResolvedMap {
  readonly relations: Relation[] = [];
  /** Where `LinksText` keeps what it has worked out for this map. */
  text: object | undefined = undefined;
  /** Whether the request's version can change a link. */
  #isVersioned = false;
  readonly #entries: [string, unknown][];

  private constructor(
    private readonly resolver: NameResolver,
    map: Record<string, unknown>,
    private readonly isNeutral: boolean,
  ) {
    this.#entries = Object.entries(map);
    const [selfLink] = routeLinksOf(map.self);
    const self = selfLink && this.#resolveRouteLink('self', selfLink, undefined);
    for (const [name, given] of this.#entries) {
      const entry = name === '__proto__' ? undefined : this.#resolveEntry(name, given, self);
      const urlAlone = entry instanceof ResolvedRouteLink && entry.isUrlAlone ? entry : undefined;
      if (entry) this.relations.push({ name, entry, urlAlone });
    }
  }

  /** Resolves a map, or finds that done. Throws for a malformed map, or for a name that does not resolve. */
  static of(context: LinkContext, map: unknown): ResolvedMap {
    const { resolver, isNeutral } = context;
    let resolved = resolver.maps.get(map as object) as ResolvedMap | undefined;
    if (!resolved || resolved.isNeutral !== isNeutral || !resolved.#isFor(map as Record<string, unknown>)) {
      checkLinkMap(map, 'The link map');
      for (const advice of Object.values(map as object).flatMap(unusedInLinks)) {
        warn(context, WARNINGS.unusedInLinkMap(advice));
      }
      resolved = new ResolvedMap(resolver, map as Record<string, unknown>, isNeutral);
      resolver.maps.set(map as object, resolved);
    }
    if (resolved.#isVersioned) context.origin.version.noteVersionedLink();
    return resolved;
  }

  /** The links that this data has, but for the relation `except`. */
  apply(context: LinkContext, data: object, except?: string): Links {
    const links: Links = {};
    for (const { name, entry } of this.relations) {
      const built = name === except ? undefined : build(context, data, name, entry);
      if (built !== undefined) links[name] = built;
    }
    return markBuilt(links);
  }

  /** The link `self` alone. */
  self(context: LinkContext, data: object): Link | Link[] | undefined {
    const entry = this.relations.find(({ name }) => name === 'self')?.entry;
    return entry && build(context, data, 'self', entry);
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

  #resolveEntry(relation: string, entry: unknown, self: ResolvedRouteLink | undefined): ResolvedEntry | undefined {
    if (Array.isArray(entry)) return entry.flatMap((item) => this.#resolveEntry(relation, item, self) ?? []);
    if (typeof entry === 'function' || isLink(entry)) return entry as ResolvedEntry;
    const [link] = routeLinksOf(entry);
    return link && this.#resolveRouteLink(relation, link, self);
  }

  #resolveRouteLink(
    relation: string,
    link: RouteLink<object, string>,
    self: ResolvedRouteLink | undefined,
  ): ResolvedRouteLink | undefined {
    const { resolver } = this;
    this.#isVersioned ||= resolver.lookUp(link.route).isVersioned;
    // A neutral route never refuses a request for its version: a link that this version lacks is left out.
    return this.isNeutral && resolver.version !== undefined
      ? ResolvedRouteLink.unlessLacking(resolver, link, self, relation)
      : new ResolvedRouteLink(resolver, link, self, relation);
  }
}

/** What one entry gives for this data. An array stays an array. */
export function build(
  context: LinkContext,
  data: object,
  relation: string,
  entry: ResolvedEntry,
): Link | Link[] | undefined {
  if (entry instanceof ResolvedRouteLink) return entry.build(context, data);
  if (Array.isArray(entry)) return entry.flatMap((item) => build(context, data, relation, item) ?? []);
  return typeof entry === 'function' ? call(context.with({ relation, row: data }), entry) : entry;
}

function call(context: LinkContext, entry: LinkFunction): Link | Link[] | undefined {
  const relation = context.scope.relation!;
  const route = context.position.route?.name;
  let given: unknown;
  try {
    given = context.origin.runFunction(context, entry);
  } catch (error) {
    warnOfData(context, error, () => WARNINGS.functionThrew(relation, route, error));
  }
  const links = Array.isArray(given) ? given.flat().filter(Boolean) : given || undefined;
  if (links === undefined || (Array.isArray(links) ? links.every(isLink) : isLink(links))) return links as Link;
  const hasPromise = listOf(links).filter(dropsPromise).length > 0;
  warn(context, WARNINGS.functionGaveNoLink(relation, route, hasPromise));
  return Array.isArray(links) ? links.filter(isLink) : undefined;
}
