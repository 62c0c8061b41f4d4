// Writes `query` as the server's links do, so that the route reads the same values back.
import { ClientError } from './errors';
import { encodeValue, invalidValue, isFields, isGiven, textOf } from './values';

/** Replaces the keys of `query` in a URL. Its other pairs stay as they are spelled. */
export function setQuery(url: URL, query: unknown): void {
  if (!isFields(query)) {
    throw new ClientError('INVALID_OPTION', '"query" is no plain object. Give one, such as { page: 2 }.');
  }
  const keys = Object.keys(query).filter((key) => query[key] !== undefined);
  const isKept = (pair: string): boolean => {
    const [sent] = new URLSearchParams(`?${pair}`).keys();
    return sent !== undefined && !keys.some((key) => sent === key || sent.startsWith(`${key}[`));
  };
  const kept = url.search.slice(1).split('&').filter(isKept);
  const pairs = [...kept, ...keys.flatMap((key) => pairsOf(key, query[key], true))];
  url.search = pairs.length > 0 ? `?${pairs.join('&')}` : '';
}

function pairsOf(key: string, value: unknown, isTop = false): string[] {
  if (!isGiven(value)) return [];
  if (Array.isArray(value)) return pairsOfList(key, value.filter(isGiven), isTop);
  if (!isFields(value)) return [`${encodeValue(key, key)}=${encodeValue(value, key)}`];
  return Object.entries(value).flatMap(([name, inner]) => {
    if (/^[^[\]]+$/.test(name) || !isGiven(inner)) return pairsOf(`${key}[${name}]`, inner);
    throw invalidValue(key, `has the key "${name}". Give keys that are not empty and have no brackets`);
  });
}

function pairsOfList(key: string, items: readonly unknown[], isTop: boolean): string[] {
  if (items.every((item) => textOf(item) !== undefined)) {
    // The server leaves these brackets out where its schema takes only a list. It reads them right in any case.
    return items.flatMap((item) => pairsOf(items.length === 1 && !isTop ? `${key}[]` : key, item));
  }
  return items.flatMap((item, index) => {
    const pairs = pairsOf(`${key}[${index}]`, item);
    if (pairs.length > 0) return pairs;
    throw invalidValue(key, "has an empty item, which a query can't hold. Leave it out");
  });
}
