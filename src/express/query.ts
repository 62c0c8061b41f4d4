import { parse } from 'querystring';
import { isDeepStrictEqual } from 'util';
import type { Request } from 'express';
import { MAX_QUERY_PAIRS, splitTarget } from '../http/urls';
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

/** `req.query` as earlier middleware left it, without the version key, and in the shape that the schema names. */
export function readQuery(req: Request, schema: JsonSchema, versionKey: string | undefined): Query {
  const query: Query = { ...req.query };
  const text = /\[|%5b/i.test(req.url) && usesExpressParser(req) ? splitTarget(req.url).query : undefined;
  if (text) restoreBrackets(query, text, req.app.get('query parser fn') as (text: string) => Query, schema);
  if (versionKey !== undefined) delete query[versionKey];
  return reshapeQuery(query, schema);
}

function usesExpressParser(req: Request): boolean {
  const setting: unknown = (req.app as Request['app'] | undefined)?.get('query parser');
  return Boolean(setting) && typeof setting !== 'function';
}

/**
 * The extended parser loses what some brackets said: `stock[7]=1` becomes `['1']`. So a named key that is still as the
 * parser left it is read again from the URL. One that middleware has set gains nothing from the client's brackets.
 */
function restoreBrackets(query: Query, text: string, parser: (text: string) => Query, schema: JsonSchema): void {
  const flat = parse(text);
  const keys = Object.keys(flat);
  const bases = new Set(keys.filter((key) => key.includes('[')).map(baseOf));
  for (const base of bases) if (!namesBase(schema, base)) bases.delete(base);
  if (bases.size === 0) return;

  const parsed = parser === parse ? flat : parser(text);
  const own = (object: Query, key: string): unknown => (Object.hasOwn(object, key) ? object[key] : undefined);
  const untouched = new Set([...bases].filter((base) => isDeepStrictEqual(own(query, base), own(parsed, base))));
  for (const key of keys) {
    const base = baseOf(key);
    if (!bases.has(base)) continue;
    if (parsed !== flat && untouched.has(base)) {
      if (!Object.hasOwn(flat, base)) delete query[base];
      query[key] = flat[key];
    } else if (
      key !== base &&
      !untouched.has(base) &&
      Object.hasOwn(query, base) &&
      !subschemaOf(schema).names.has(key)
    ) {
      delete query[key];
    }
  }
}
