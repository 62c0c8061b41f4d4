import { checkOptions, invalidOption, isObject, show, TEXT } from '../checks';
import { HypermediaError } from '../errors';
import { encodeValue } from '../paths/values';
import type { LinkContext } from './context';
import { RequestUrl } from './self';
import type { Link, PagingLinks } from './types';

/** Paging by `page` and `size`. */
export function pageLinks(context: LinkContext, given: unknown, renamed: unknown): PagingLinks {
  const call = new PagingCall(context, 'page', given, renamed, ['page', 'size'], ['total', 'hasNext']);
  const [page, size] = [call.count('page', 1), call.count('size', 1)];
  return call.walk({ at: page, first: 1, step: 1, size, itemsBefore: (page - 1) * size });
}

/** Paging by `offset` and `limit`. */
export function offsetLinks(context: LinkContext, given: unknown, renamed: unknown): PagingLinks {
  const call = new PagingCall(context, 'offset', given, renamed, ['offset', 'limit'], ['total', 'hasNext']);
  const [offset, limit] = [call.count('offset', 0), call.count('limit', 1)];
  return call.walk({ at: offset, first: 0, step: limit, size: limit, itemsBefore: offset });
}

/** Paging by `cursor`. */
export function cursorLinks(context: LinkContext, given: unknown, renamed: unknown): PagingLinks {
  const call = new PagingCall(context, 'cursor', given, renamed, ['cursor'], ['next', 'prev']);
  const links: PagingLinks = { self: call.url.link(), first: call.link(undefined) };
  for (const relation of ['prev', 'next'] as const) {
    const cursor = call.given[relation];
    if (cursor === undefined || cursor === null || cursor === '') continue;
    links[relation] = call.link(encodeValue(cursor, context.entry?.name ?? relation, relation));
  }
  return links;
}

/** Where a page stands. `at`, `first` and `step` are in the unit of the first query key. */
interface Position {
  at: number;
  first: number;
  step: number;
  size: number;
  itemsBefore: number;
}

/** The arguments of one call, checked. */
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
    others: readonly string[],
  ) {
    this.#where = `links.${method}()`;
    this.url = new RequestUrl(context, method);
    // Other fields are let through, as `{ ...req.valid.query, total }` is the natural thing to pass.
    if (!isObject(given)) {
      throw invalidOption(this.#where, `give an object with ${[...keys, ...others].join(', ')}, not ${show(given)}.`);
    }
    checkOptions(renamed, Object.fromEntries(keys.map((key) => [key, TEXT])), this.#where);
    this.given = given;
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
      route: this.context.entry?.name,
      status: 400,
    });
  }

  /** The request's URL with a value for each key. */
  link(...values: (string | undefined)[]): Link {
    return this.url.link([...this.#keys.values()].map((key, index) => [key, values[index]]));
  }

  walk({ at, first, step, size, itemsBefore }: Position): PagingLinks {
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
