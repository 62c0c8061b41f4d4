import { Adopter } from '../../internals/v8';
import type { MountedRoute } from '../../registry/mounted-route';
import type { Link, LinkAttributes } from '../../types/link';
import type { LinkTarget } from './target';

const ATTRIBUTES = ['title', 'type', 'name', 'profile', 'hreflang', 'deprecation'] as const;

/** What follows `href` in a link. */
export type Attributes = Readonly<Omit<Link, 'href'>>;

/** A link remembers its route, yet stays a plain object. */
class BuiltLink extends Adopter {
  readonly #route: MountedRoute | undefined;

  constructor(link: Link, route: MountedRoute | undefined) {
    super(link);
    this.#route = route;
  }

  static routeOf(link: unknown): MountedRoute | undefined {
    return typeof link === 'object' && link !== null && #route in link ? link.#route : undefined;
  }
}

class LinksOfMap extends Adopter {
  readonly #isBuilt = true;

  static has(links: unknown): boolean {
    return typeof links === 'object' && links !== null && #isBuilt in links;
  }
}

/** Marks the `_links` that a map gave, so that a format can tell them from any that a client stored in the data. */
export const markBuilt = <Links extends object>(links: Links): Links => new LinksOfMap(links) as object as Links;

export const isMarkedBuilt = (links: unknown): boolean => LinksOfMap.has(links);

/** The route that a link was built for. */
export const routeOfLink = (link: unknown): MountedRoute | undefined => BuiltLink.routeOf(link);

export function createLink(href: string, attributes: Attributes | undefined, route: MountedRoute | undefined): Link {
  const link: Link = { href, ...attributes };
  new BuiltLink(link, route);
  return link;
}

export function isGet(link: Link): boolean {
  return link.method === undefined || link.method.toUpperCase() === 'GET';
}

/** The target's attributes, with those that a caller gave in their place. */
export function attributesOf({ attributes: usual }: LinkTarget, given: LinkAttributes | undefined): Attributes {
  if (given === undefined) return usual;
  const attributes: Omit<Link, 'href'> = usual.method === undefined ? {} : { method: usual.method };
  for (const key of ATTRIBUTES) {
    const value = given[key] ?? usual[key];
    if (value !== undefined) attributes[key] = value;
  }
  return attributes;
}
