import { parse } from 'querystring';
import { isDeepStrictEqual } from 'util';
import type { Request } from 'express';
import { isPlainObject } from '../checks';
import { MAX_QUERY_PAIRS, usesExpressParser } from '../http/query-parser';
import { splitTarget } from '../http/urls';
import { queryParserOf } from '../internals/express-settings';
import { baseOf, namesBase, reshapeQuery } from '../schemas/reshape-query';
import type { JsonSchema } from '../schemas/schema';
import { subschemaOf } from '../schemas/subschema';

type Query = Record<string, unknown>;

/** Whether Express's own parser has left out the end of the query, which it does without a word. */
export function hasDroppedPairs(req: Request): boolean {
  if (req.url.length < MAX_QUERY_PAIRS || !usesExpressParser(req)) return false;
  const pairs = (splitTarget(req.url).query ?? '').split('&');
  return pairs.findLastIndex((pair) => pair !== '') >= MAX_QUERY_PAIRS;
}

/** `req.query` as earlier middleware left it, without the package's own keys, and in the shape that the schema names. */
export function readQuery(req: Request, schema: JsonSchema, isOurs: (key: string) => boolean): Query {
  const query: Query = { ...req.query };
  const mayDiffer = /\[|%5b/i.test(req.url) || Object.values(query).some(isPlainObject);
  const text = mayDiffer && usesExpressParser(req) ? splitTarget(req.url).query : undefined;
  if (text) {
    const flat = parse(text);
    const parser = queryParserOf(req);
    restoreBrackets(query, flat, () => (parser === parse ? flat : parser(text)), schema);
    restoreRepeats(query, flat);
  }
  for (const key of Object.keys(query)) if (isOurs(key)) delete query[key];
  return reshapeQuery(query, schema);
}

/** The extended parser makes an object of a key that is repeated more than 20 times, whatever the schema knows of it. */
function restoreRepeats(query: Query, flat: Query): void {
  for (const [key, value] of Object.entries(query)) {
    const repeats = flat[key];
    if (Array.isArray(repeats) && isPlainObject(value) && isDeepStrictEqual({ ...value }, { ...repeats })) {
      query[key] = repeats;
    }
  }
}

/**
 * The extended parser loses what some brackets said: `stock[7]=1` becomes `['1']`. So a named key that is still as the
 * parser left it is read again from the URL. One that middleware has set gains nothing from the client's brackets.
 */
function restoreBrackets(query: Query, flat: Query, parseAsApp: () => Query, schema: JsonSchema): void {
  const keys = Object.keys(flat);
  const bases = new Set(keys.filter((key) => key.includes('[')).map(baseOf));
  for (const base of bases) if (!namesBase(schema, base)) bases.delete(base);
  if (bases.size === 0) return;

  const parsed = parseAsApp();
  const own = (object: Query, key: string): unknown => (Object.hasOwn(object, key) ? object[key] : undefined);
  const untouched = new Set([...bases].filter((base) => isDeepStrictEqual(own(query, base), own(parsed, base))));
  if (parsed !== flat) for (const base of untouched) delete query[base];
  for (const key of keys) {
    const base = baseOf(key);
    if (!bases.has(base)) continue;
    if (untouched.has(base)) {
      if (parsed !== flat) query[key] = flat[key];
    } else if (key !== base && Object.hasOwn(query, base) && !subschemaOf(schema).names.has(key)) {
      delete query[key];
    }
  }
}
