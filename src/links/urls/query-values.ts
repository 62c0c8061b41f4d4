// Writes the values of a link's query so that the target reads the same values back.
import { parse } from 'querystring';
import { isDeepStrictEqual } from 'util';
import type { Request } from 'express';
import { isPlainObject } from '../../checks';
import { linkError } from '../../errors/error';
import { MAX_QUERY_PAIRS, usesExpressParser } from '../../http/query-parser';
import { listOf } from '../../lists';
import { encodeValue, invalidValue, textOf } from '../../paths/values';
import { allFieldsOf, type Field, queryFieldsOf } from '../../schemas/fields';
import { MAX_DEPTH } from '../../schemas/limits';
import { reshapeQuery } from '../../schemas/reshape-query';
import type { JsonSchema } from '../../schemas/schema';
import { type Subschema, subschemaOf } from '../../schemas/subschema';

type Query = Readonly<Record<string, unknown>>;

/** The route that a link is for: its name, and its query's schema. */
interface Route {
  name: string;
  schema: JsonSchema | undefined;
}

/** The encoded `key=value` pairs for a link's values, but for that of the version key. */
export function queryPairs(query: Query, route: Route, versionKey: string | undefined): string[] {
  const pairs: string[] = [];
  /** What the target must read under each key that holds objects. */
  let nested: Map<string, unknown> | undefined;
  for (const key of Object.keys(query)) {
    const value = query[key];
    if (key === versionKey || value === undefined || value === null) continue;
    const before = pairs.length;
    const schema = typeof value === 'object' && route.schema ? subschemaOf(route.schema) : undefined;
    if (schema?.names.has(key) && isNested(value, schema.atKey(key))) {
      (nested ??= new Map()).set(key, writeNested(pairs, key, value, schema.atKey(key), route, 1));
    } else {
      for (const item of listOf(value)) if (item !== undefined && item !== null) pairs.push(pairOf(key, item, route));
      if (pairs.length === before) checkEmpty(key, value, route);
    }
  }
  if (nested) checkReadBack(pairs, nested, query, route);
  return pairs;
}

/** Throws if a route with a schema would refuse a query of so many pairs. Only a request tells which parser reads it. */
export function checkPairCount(count: number, { name, schema }: Route, req: Request | undefined): void {
  if (count <= MAX_QUERY_PAIRS || schema === undefined || req === undefined || !usesExpressParser(req)) return;
  const reason = `its query has ${count} values, and Express reads ${MAX_QUERY_PAIRS}. Give fewer, or send a body.`;
  throw linkError('INVALID_VALUE', name, reason);
}

/** Whether a link's values fill this field of a template, such as `q` or `filter[state]`. */
export function fillsField(query: Query, field: string): boolean {
  const fills = (key: string, value: unknown): boolean => {
    if (value === undefined || value === null) return false;
    if (key === field) return true;
    if (!field.startsWith(`${key}[`) || !isFields(value)) return false;
    return Object.keys(value).some((inner) => fills(`${key}[${inner}]`, value[inner]));
  };
  return Object.keys(query).some((key) => fills(key, query[key]));
}

function pairOf(key: string, value: unknown, { name }: Route): string {
  return `${encodeValue(key, name, key)}=${encodeValue(value, name, key)}`;
}

/** A plain object that is not one value, as one with `toJSON` is. */
function isFields(value: unknown): value is Query {
  return isPlainObject(value) && textOf(value) === undefined;
}

/** Whether it holds an object or a list where the schema has one, and so needs brackets. */
function isNested(value: unknown, schema: Subschema): boolean {
  if (!Array.isArray(value)) return isFields(value) && schema.takesObject;
  return value.some((item, index) => {
    const { takesArray, takesObject } = schema.atIndex(index);
    return Array.isArray(item) ? takesArray : isFields(item) && takesObject;
  });
}

/** Adds a value's pairs, and gives it as the target must read it, in text. `undefined` if it has no pairs. */
function writeNested(
  pairs: string[],
  key: string,
  value: unknown,
  schema: Subschema,
  route: Route,
  depth: number,
): unknown {
  if (value === undefined || value === null) return undefined;
  if (!Array.isArray(value) && !isFields(value)) {
    pairs.push(pairOf(key, value, route));
    return textOf(value);
  }
  if (depth >= MAX_DEPTH) throw invalidValue(route.name, key, value, 'which nests too deep. Give a flatter value');
  const write = (inner: string, item: unknown, at: Subschema): unknown =>
    writeNested(pairs, inner, item, at, route, depth + 1);
  const before = pairs.length;
  let read: unknown;
  if (Array.isArray(value)) {
    const items = value.filter((item) => item !== undefined && item !== null);
    const isIndexed = items.some((item) => textOf(item) === undefined);
    // A key that is sent once is a list only where the schema takes nothing else.
    const needsBrackets = items.length === 1 && !(schema.takesArray && schema.types.size === 1);
    const keyOf = (index: number): string => (isIndexed ? `${key}[${index}]` : needsBrackets ? `${key}[]` : key);
    read = items.map((item, index) => write(keyOf(index), item, schema.atIndex(index)));
    if (items.length === 1 && !isIndexed && !needsBrackets) [read] = read as unknown[];
  } else {
    const entries = Object.keys(value).map((name) => [name, write(`${key}[${name}]`, value[name], schema.atKey(name))]);
    read = Object.fromEntries(entries.filter(([, item]) => item !== undefined));
  }
  if (pairs.length > before) return read;
  checkEmpty(key, value, route);
  return undefined;
}

/** An empty list or object has no pairs. That is the same as none, unless the target requires one or has a default. */
function checkEmpty(key: string, value: unknown, { name, schema }: Route): void {
  const isIt = (field: Field): boolean => field.name === key;
  const field = schema && (allFieldsOf(schema).find(isIt) ?? queryFieldsOf(schema).find(isIt));
  if (!field) return;
  const hasOtherDefault = Array.isArray(value) && listOf(field.schema.default ?? []).length > 0;
  if (!field.required && !hasOtherDefault) return;
  const outcome = field.required
    ? 'the route requires it. Give a value'
    : 'the route would use its default. Leave it out';
  throw invalidValue(name, key, value, `which a query can't hold, and ${outcome}`);
}

function checkReadBack(pairs: readonly string[], nested: Map<string, unknown>, query: Query, route: Route): void {
  const read = reshapeQuery(parse(pairs.join('&'), '&', '=', { maxKeys: 0 }), route.schema!);
  for (const [key, expected] of nested) {
    if (expected === undefined || isDeepStrictEqual(read[key], expected)) continue;
    const cure =
      'Give each value once, under keys that are not empty and have no brackets, and no empty item in a list';
    throw invalidValue(route.name, key, query[key], `which the route would not read back as it is. ${cure}`);
  }
}
