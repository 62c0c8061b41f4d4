import { checkOptions, invalidOption, isObject, show, TEXT } from '../../checks';
import { HypermediaError } from '../../errors/error';
import { encodeValue } from '../../paths/values';
import type { Link } from '../../types/link';
import type { PagingLinks } from '../../types/link-builder';
import type { LinkContext } from '../context';
import { RequestUrl } from '../urls/request-url';

/** Paging by `page` and `size`. */
export function pageLinks(context: LinkContext, given: unknown, renamed: unknown): PagingLinks {
  const call = new PagingCall(context, 'page', given, renamed, ['page', 'size']);
  const [page, size] = [call.count('page', 1), call.count('size', 1)];
  return call.walk({ at: page, first: 1, step: 1, size, itemsBefore: (page - 1) * size });
}

/** Paging by `offset` and `limit`. */
export function offsetLinks(context: LinkContext, given: unknown, renamed: unknown): PagingLinks {
  const call = new PagingCall(context, 'offset', given, renamed, ['offset', 'limit']);
  const [offset, limit] = [call.count('offset', 0), call.count('limit', 1)];
  return call.walk({ at: offset, first: 0, step: limit, size: limit, itemsBefore: offset });
}

/** Paging by `cursor`, or by a key for each direction. */
export function cursorLinks(context: LinkContext, given: unknown, renamed: unknown = {}): PagingLinks {
  const url = new RequestUrl(context, 'cursor');
  const cursors = checkArguments('links.cursor()', given, renamed, ['cursor', 'next', 'prev'], ['next', 'prev']);
  const {
    cursor,
    next = cursor ?? 'cursor',
    prev = cursor ?? 'cursor',
  } = renamed as Record<string, string | undefined>;
  const keys = [...new Set([next, prev, cursor ?? next])];
  const linkWith = (own?: string, value?: string): Link =>
    url.link(keys.map((key) => [key, key === own ? value : undefined]));
  const links: PagingLinks = { self: url.link(), first: linkWith() };
  for (const [relation, key] of [
    ['prev', prev],
    ['next', next],
  ] as const) {
    const value = cursors[relation];
    if (value === undefined || value === null || value === '') continue;
    links[relation] = linkWith(key, encodeValue(value, context.position.route?.name ?? relation, relation));
  }
  return links;
}

/** Other fields than `fields` are let through, as `{ ...req.valid.query, total }` is the natural thing to pass. */
function checkArguments(
  where: string,
  given: unknown,
  renamed: unknown,
  keys: readonly string[],
  fields: readonly string[],
): Record<string, unknown> {
  if (!isObject(given)) throw invalidOption(where, `give an object with ${fields.join(', ')}, not ${show(given)}.`);
  checkOptions(renamed, Object.fromEntries(keys.map((key) => [key, TEXT])), where);
  return given;
}

/** Where a page stands. `at`, `first` and `step` are in the unit of the first query key. */
interface Page {
  at: number;
  first: number;
  step: number;
  size: number;
  itemsBefore: number;
}

/** The arguments of a call of `page` or `offset`, checked. */
class PagingCall {
  readonly url: RequestUrl;
  readonly given: Record<string, unknown>;
  readonly #keys: Map<string, string>;
  readonly #where: string;

  constructor(
    private readonly context: LinkContext,
    method: string,
    given: unknown,
    renamed: unknown = {},
    keys: readonly string[],
  ) {
    this.#where = `links.${method}()`;
    this.url = new RequestUrl(context, method);
    this.given = checkArguments(this.#where, given, renamed, keys, [...keys, 'total', 'hasNext']);
    this.#keys = new Map(keys.map((key) => [key, (renamed as Record<string, string>)[key] ?? key]));
    if (new Set(this.#keys.values()).size < keys.length) {
      throw invalidOption(this.#where, `${keys.join(' and ')} have one query key. Give each its own.`);
    }
  }

  count(name: string, least: number): number {
    const value = this.given[name];
    const isDigits = typeof value === 'bigint' || (typeof value === 'string' && /^\d+$/.test(value));
    const count = isDigits ? Number(value) : value;
    if (typeof count === 'number' && Number.isSafeInteger(count) && count >= least) return count;
    const message = `"${this.#keys.get(name) ?? name}" is ${show(value)}. Give a whole number from ${least}.`;
    throw new HypermediaError('INVALID_VALUE', `${this.#where}: ${message}`, {
      route: this.context.position.route?.name,
      status: 400,
    });
  }

  /** The request's URL with a value for each key. */
  link(...values: (string | undefined)[]): Link {
    return this.url.link([...this.#keys.values()].map((key, index) => [key, values[index]]));
  }

  walk({ at, first, step, size, itemsBefore }: Page): PagingLinks {
    const { hasNext } = this.given;
    const givenTotal = this.given.total ?? undefined;
    if (givenTotal === undefined && typeof hasNext !== 'boolean') {
      throw invalidOption(this.#where, 'give "total", or "hasNext" as true or false.');
    }
    const total = givenTotal === undefined ? undefined : this.count('total', 0);
    const last = total === undefined ? undefined : first + Math.max(0, Math.ceil(total / size) - 1) * step;
    const to = (position: number): Link => this.link(String(position), String(size));
    const links: PagingLinks = { self: to(at), first: to(first) };
    if (at > first) links.prev = to(itemsBefore >= (total ?? Infinity) ? last! : Math.max(first, at - step));
    if (total === undefined ? hasNext : itemsBefore + size < total) links.next = to(at + step);
    if (last !== undefined) links.last = to(last);
    return links;
  }
}
