// The TypeScript types of a route's values, as text for the file that `express-hypermedia types` writes.
import type { LinkParameter } from '../paths/path-builder';
import type { PreparedConstraint } from '../registry/constraints';
import { allFieldsOf, type Field, queryFieldsOf } from '../schemas/fields';
import type { Keywords } from '../schemas/schema';
import { type Subschema, subschemaOf } from '../schemas/subschema';

const ANY_VALUES = 'Value | readonly Value[]';

export function keyOf(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}

export function objectOf(members: readonly (readonly [key: string, type: string])[], ifEmpty: string): string {
  return members.length > 0 ? `{ ${members.map(([key, type]) => `${key}: ${type}`).join('; ')} }` : ifEmpty;
}

/** What a link takes for a path parameter, whatever its constraint. */
export function looseType(parameter: LinkParameter): string {
  return parameter.type === 'wildcard' ? ANY_VALUES : 'Value';
}

/** What a link takes for a path parameter, such that it can pass the constraint. */
export function givenType(parameter: LinkParameter, constraint: PreparedConstraint | undefined): string {
  if (parameter.type === 'wildcard') return ANY_VALUES;
  if (constraint?.shown === 'int') return 'Numeric';
  if (constraint?.shown === 'uuid') return 'string | { toJSON(): string }';
  const schema = constraint?.schema?.json;
  return schema ? scalarType(subschemaOf(schema), choicesOf(schema)) : 'Value';
}

/** What the route gets for a path parameter. */
export function convertedType(parameter: LinkParameter, constraint: PreparedConstraint | undefined): string {
  if (constraint?.shown === 'int') return 'number';
  // Express 4 numbers its wildcards, and gives each as one string.
  if (!constraint?.schema) return parameter.type === 'wildcard' && !/^\d/.test(parameter.name) ? 'string[]' : 'string';
  const output = constraint.schema.outputJson();
  const schema = subschemaOf(output);
  const types = [...schema.types].map((type) => (type === 'integer' ? 'number' : String(type)));
  if (types.length === 0 || schema.takesObject || schema.takesArray) return 'unknown';
  return union(choicesOf(output)?.map((choice) => JSON.stringify(choice)) ?? types);
}

/** The keys of a query's schema. None is required, since the option `query` may give it. */
export function queryMembers(query: Keywords): [string, string][] {
  const top = subschemaOf(query);
  const members = allFieldsOf(query).map(({ name, choices }): [string, string] => [
    `${keyOf(name)}?`,
    queryType(top.atKey(name), choices),
  ]);
  for (const { name } of queryFieldsOf(query)) {
    if (!top.names.has(name)) members.push([`${keyOf(name)}?`, `${ANY_VALUES} | null | undefined`]);
  }
  return isOpen(query) ? [...members, ['[key: string]', 'unknown']] : members;
}

/** Whether it takes keys that it does not name, or is a library's schema that can't name them. */
function isOpen(query: Keywords): boolean {
  const { additionalProperties, unevaluatedProperties, patternProperties } = query;
  const others = additionalProperties ?? unevaluatedProperties;
  return (
    Boolean(others ?? (query.properties === undefined && allFieldsOf(query).length === 0)) ||
    patternProperties !== undefined
  );
}

function queryType(schema: Subschema, choices: Field['choices']): string {
  if (schema.isPreprocessed || schema.types.size === 0) return 'unknown';
  const item = schema.atIndex(0);
  const isNested = schema.takesObject || (schema.takesArray && (schema.isTuple || item.takesObject || item.takesArray));
  if (isNested) return 'Value | object | null | undefined';
  if (!schema.takesArray) return `${scalarType(schema, choices)} | null | undefined`;
  const isOnlyList = [...schema.types].every((type) => type === 'array' || type === 'null');
  const one = isOnlyList ? scalarType(item, choices) : 'Value';
  return `${one} | readonly (${one} | null | undefined)[] | null | undefined`;
}

/** A URL holds only text, so a value fits where its text does: a number passes for a string. */
function scalarType(schema: Subschema, choices: Field['choices']): string {
  const types = [...schema.types].filter((type) => type !== 'null' && type !== 'array');
  if (schema.isPreprocessed || types.length === 0) return 'Value';
  if (choices) return union(choices.flatMap((choice) => [JSON.stringify(choice), JSON.stringify(String(choice))]));
  if (types.includes('string') || types.includes('object')) return 'Value';
  return union(types.map((type) => (type === 'boolean' ? 'boolean | "true" | "false"' : 'Numeric')));
}

/** The values that a parameter's schema lists, found as for a property. */
function choicesOf(schema: Keywords): Field['choices'] {
  return allFieldsOf({ properties: { value: schema } })[0]?.choices;
}

function union(types: readonly string[]): string {
  return [...new Set(types)].join(' | ');
}
