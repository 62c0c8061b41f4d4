import type { Entry } from '../../registry/mounted-route';
import type { Link, LinkAttributes } from '../../types/link';
import type { Target } from './target';

const ATTRIBUTES = ['title', 'type', 'name', 'profile', 'hreflang', 'deprecation'] as const;

/** What follows `href` in a link. */
export type Tail = Readonly<Omit<Link, 'href'>>;

// A constructor may return another object, and a subclass then adds its private field to that. So a link
// remembers its route, yet stays a plain object. A WeakMap entry for each link costs several times as much.
class Adopter {
  constructor(object: object) {
    return object;
  }
}

class BuiltLink extends Adopter {
  readonly #entry: Entry | undefined;

  constructor(link: Link, entry: Entry | undefined) {
    super(link);
    this.#entry = entry;
  }

  static entryOf(link: unknown): Entry | undefined {
    return typeof link === 'object' && link !== null && #entry in link ? link.#entry : undefined;
  }
}

class BuiltLinks extends Adopter {
  readonly #isBuilt = true;

  static has(links: unknown): boolean {
    return typeof links === 'object' && links !== null && #isBuilt in links;
  }
}

/** Marks the `_links` that a map gave, so that a format can tell them from any that a client stored in the data. */
export const markBuilt = <Links extends object>(links: Links): Links => new BuiltLinks(links) as object as Links;

export const isMarkedBuilt = (links: unknown): boolean => BuiltLinks.has(links);

/** The route that a link was built for. */
export const entryOfLink = (link: unknown): Entry | undefined => BuiltLink.entryOf(link);

export function createLink(href: string, tail: Tail | undefined, entry: Entry | undefined): Link {
  const link: Link = Object.assign({ href }, tail);
  new BuiltLink(link, entry);
  return link;
}

export function isGet(link: Link): boolean {
  return link.method === undefined || link.method.toUpperCase() === 'GET';
}

/** The target's attributes, with those that a caller gave in their place. */
export function tailOf({ attributes }: Target, given: LinkAttributes | undefined): Tail {
  if (given === undefined) return attributes;
  const tail: Omit<Link, 'href'> = attributes.method === undefined ? {} : { method: attributes.method };
  for (const key of ATTRIBUTES) {
    const value = given[key] ?? attributes[key];
    if (value !== undefined) tail[key] = value;
  }
  return tail;
}
