// Reads the whole back from HAL, for a format that wants resources.
import { isObject } from '../../checks';
import { SentResource } from '../../formats/sent-resource';
import type { Resource } from '../../links/resources/resource';
import { createLink, routeOfLink } from '../../links/urls/link';
import { listOf } from '../../lists';
import type { Link, Links } from '../../types/link';
import type { BuiltLinks } from './built-links';

type Json = Record<string, unknown>;

/** A body, which a wrapper of `res.json` may have put in an envelope. */
export interface Opened {
  readonly resource: Resource;
  /** The envelope with this in the place of the body. */
  enclose(rendered: unknown): unknown;
}

/** `keys` are those that the body had before any wrapper. */
export function open(whole: unknown, keys: readonly string[], built: Iterable<BuiltLinks>): Opened | undefined {
  if (!isObject(whole)) return undefined;
  const likeness = (value: unknown): number =>
    isObject(value) ? keys.filter((key) => Object.hasOwn(value, key)).length : 0;
  const key = Object.keys(whole).find((one) => likeness(whole[one]) > likeness(whole));
  const resource = new Reader([...built]).resource(key === undefined ? whole : (whole[key] as Json), true);
  return { resource, enclose: (rendered) => (key === undefined ? rendered : { ...whole, [key]: rendered }) };
}

class Reader {
  constructor(private readonly built: readonly BuiltLinks[]) {}

  resource(object: Json, isTop = false, links = this.#links(object._links, isTop)): Resource {
    const { _embedded } = object;
    const hasEmbedded = isObject(_embedded);
    const fields = Object.entries(object)
      .filter(([key]) => !(key === '_links' && links) && !(key === '_embedded' && hasEmbedded))
      .map(([key, value]) => [key, this.#value(value)]);
    const one = (item: unknown): Resource => this.resource(isObject(item) ? item : { value: item });
    const embedded = Object.entries(hasEmbedded ? _embedded : {}).map(([relation, value]) => [
      relation,
      Array.isArray(value) ? value.flat().map(one) : one(value),
    ]);
    return new SentResource(
      object,
      Object.fromEntries(fields) as Json,
      links,
      Object.fromEntries(embedded) as Resource['embedded'],
    );
  }

  #value(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.#value(item));
    if (!isObject(value)) return value;
    const links = this.#links(value._links, false);
    if (links) return this.resource(value, false, links);
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, this.#value(member)]));
  }

  /** Each with its route, which forms need. A `_links` that a client may have stored stays data, and gives no form. */
  #links(given: unknown, isTop: boolean): Links | undefined {
    if (!isObject(given)) return undefined;
    const links: [string, Link | Link[]][] = [];
    for (const [relation, value] of Object.entries(given)) {
      const known = listOf(value).flatMap((link) => this.#link(relation, link, isTop) ?? []);
      if (!isTop && known.length < listOf(value).length) return undefined;
      if (Array.isArray(value) || known[0]) links.push([relation, Array.isArray(value) ? known : known[0]!]);
    }
    return Object.fromEntries(links);
  }

  #link(relation: string, given: unknown, isTrusted: boolean): Link | undefined {
    if (!isObject(given) || typeof given.href !== 'string') return undefined;
    const { href, ...attributes } = given;
    for (const built of this.built) {
      const noted = built.find(relation, href)?.find(({ link }) => link && link.method === given.method);
      if (noted) return createLink(href, attributes, routeOfLink(noted.link));
    }
    return isTrusted ? createLink(href, attributes, undefined) : undefined;
  }
}
