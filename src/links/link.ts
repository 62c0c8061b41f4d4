import { pathTemplate, variableName } from '../paths/template';
import type { Entry } from '../registry/entry';
import { queryFieldsOf } from '../schemas/fields';
import type { LinkContext } from './context';
import { isAllowed } from './guards';
import { checkRivals, fragmentOf, hrefOf, type Order, queryOf, withBase } from './href';
import { fillsField } from './query-values';
import type { Target } from './target';
import type { Link, LinkAttributes } from './types';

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

/** The URL for an order, unless the target's guard says no. */
export function allowedHref(context: LinkContext, order: Order): string | undefined {
  const href = hrefOf(context, order);
  return isAllowed(context, order) ? href : undefined;
}

/** A link with a template for what the order leaves open, unless the target's guard says no. */
export function templateLink(context: LinkContext, order: Order, given: LinkAttributes | undefined): Link | undefined {
  const { target, query } = order;
  const path = pathTemplate(target.filler, order.values);
  if (path.example !== undefined) checkRivals(context, order, path.example);
  const fixed = queryOf(context, order);
  const versionKey = target.version === undefined ? undefined : target.catalog.policy.query;
  // A variable is one value for the whole template, so a key can't be named as a path parameter is.
  const isOpen = (name: string): boolean =>
    name !== versionKey && !path.open.includes(name) && !(query && fillsField(query, name));
  const keys = queryFieldsOf(target.entry.declaration.query)
    .filter(({ name }) => isOpen(name))
    .map(({ name, takesArray }) => variableName(name) + (takesArray ? '*' : ''));
  const open = keys.length > 0 ? `{${fixed ? '&' : '?'}${keys.join(',')}}` : '';
  if (!isAllowed(context, order)) return undefined;
  const href = withBase(context, path.text) + fixed + open + fragmentOf(order);
  const isTemplated = path.open.length > 0 || keys.length > 0;
  return createLink(href, { ...(isTemplated && { templated: true }), ...tailOf(target, given) }, target.entry);
}
