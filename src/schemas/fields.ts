import { isObject } from '../checks';
import { listOf } from '../lists';
import { type JsonSchema, type Keywords, resolveRef } from './schema';
import { isDescription } from './standard';
import { type Subschema, subschemaOf } from './subschema';

/** One property of a schema, as a form or a URI template needs it. */
export interface Field {
  name: string;
  /** The property's keywords, with `$ref`, `allOf` and a nullable union merged in. */
  schema: Keywords;
  /** The schema as it was written. */
  declared: unknown;
  /** The JSON type, other than null. */
  type: string | undefined;
  /** A field with a default need not be sent. */
  required: boolean;
  /** The values that it, or each of its items, may take. */
  choices: unknown[] | undefined;
  /** False for a part of a library's schema that has no JSON Schema, such as a `Date`. */
  isDescribed: boolean;
}

/** A key of a query, as a client writes it: `q`, or `filter[state]` for a property of an object. */
export interface QueryField extends Field {
  /** Whether the key may be repeated. */
  takesArray: boolean;
}

/** How deep a key such as `a[b][c]` goes. Recursive schemas would otherwise give very many fields. */
const MAX_BRACKETS = 4;

const known = new WeakMap<JsonSchema, readonly Field[]>();
const knownInQuery = new WeakMap<JsonSchema, readonly QueryField[]>();

/** The fields of an object's schema, in order. Those of a union's forms come last. */
export function fieldsOf(root: JsonSchema | undefined): readonly Field[] {
  return root === undefined ? [] : allFieldsOf(root).filter(({ isDescribed }) => isDescribed);
}

/** The same, with the properties that a library can't describe, for which a client is offered no field. */
export function allFieldsOf(root: JsonSchema): readonly Field[] {
  let fields = known.get(root);
  if (!fields) known.set(root, (fields = findFields(root, root)));
  return fields;
}

/** The properties of a query's schema. One that a library can't describe is text, as it is in the URL. */
export function queryPropertiesOf(root: JsonSchema | undefined): readonly Field[] {
  return root === undefined ? [] : allFieldsOf(root).flatMap(asText);
}

function asText(field: Field): Field | [] {
  if (field.isDescribed) return field;
  if ('not' in field.schema) return []; // It takes no value at all.
  const declared = { ...(isObject(field.declared) && field.declared), type: 'string' };
  return { ...field, schema: { ...field.schema, type: 'string' }, declared, type: 'string', isDescribed: true };
}

/** The fields of a query's schema, with an object's properties in its place. */
export function queryFieldsOf(root: JsonSchema | undefined): readonly QueryField[] {
  if (root === undefined) return [];
  let fields = knownInQuery.get(root);
  if (!fields) {
    const top = subschemaOf(root);
    const all = queryPropertiesOf(root).flatMap((field) => flatten(field, top.atKey(field.name), root, [top]));
    // A property of that very name wins over an object's, as it does in a request.
    fields = all.filter(({ name, isInner }) => !isInner || !top.names.has(name));
    knownInQuery.set(root, fields);
  }
  return fields;
}

function flatten(
  field: Field,
  schema: Subschema,
  root: JsonSchema,
  outer: readonly Subschema[],
): (QueryField & { isInner: boolean })[] {
  const own = { ...field, takesArray: schema.takesArray, isInner: outer.length > 1 };
  const properties = findFields(field.declared, root);
  // A key can't say which property of an open object it fills, nor which item of a list of objects.
  if (properties.length === 0) return own.isInner && field.type === 'object' ? [] : [own];
  if (outer.includes(schema) || outer.length > MAX_BRACKETS) return [];
  const takesText = [...schema.types].some((type) => type !== 'object' && type !== 'null');
  const inner = properties
    .flatMap(asText)
    .filter(({ name }) => /^[^[\]]+$/.test(name))
    .flatMap((property) => {
      const required = field.required && property.required && !takesText;
      const named = { ...property, name: `${field.name}[${property.name}]`, required };
      return flatten(named, schema.atKey(property.name), root, [...outer, schema]);
    });
  return takesText ? [{ ...own, required: false }, ...inner] : inner;
}

/** An object's properties as they were written, and the names that it requires. */
function propertiesOf(
  schema: unknown,
  root: JsonSchema,
  seen = new Set<unknown>(),
): { properties: Map<string, unknown>; required: Set<unknown> } {
  const parts = partsOf(schema, root, seen);
  const required = new Set(parts.flatMap((part) => listOf(part.required ?? [])));
  const declarations = parts.flatMap((part) => (isObject(part.properties) ? Object.entries(part.properties) : []));
  const properties = new Map<string, unknown>();
  for (const [name, own] of declarations) {
    properties.set(name, properties.has(name) && own !== false ? { allOf: [properties.get(name), own] } : own);
  }
  for (const union of parts.map(alternativesOf).filter(({ length }) => length > 1)) {
    const forms = union.map((form) => propertiesOf(form, root, new Set(seen)));
    for (const name of new Set(forms.flatMap((form) => [...form.properties.keys()]))) {
      if (forms.every((form) => form.required.has(name))) required.add(name);
      if (!properties.has(name)) properties.set(name, eitherOf(forms.map((form) => form.properties.get(name))));
    }
  }
  return { properties, required };
}

/** One schema for a property that several forms of a union declare. */
function eitherOf(declarations: readonly unknown[]): unknown {
  const byText = new Map(declarations.filter(Boolean).map((one) => [JSON.stringify(one), one]));
  const distinct = [...byText.values()];
  return distinct.length > 1 ? { anyOf: distinct } : (distinct[0] ?? false);
}

function findFields(object: unknown, root: JsonSchema): Field[] {
  const { properties, required } = propertiesOf(object, root);
  return [...properties].flatMap(([name, declared]) => {
    if (declared === false || name === '__proto__') return [];
    const schema = merged(declared, root);
    const typeOf = listOf(schema.type).find((type) => type !== 'null') as string | undefined;
    const choices = choicesOf(typeOf === 'array' ? merged(schema.items, root) : schema, root);
    const type = typeOf ?? (choices?.length ? typeof choices[0] : undefined);
    const isDescribed = !isDescription(root) || type !== undefined || alternativesOf(schema).length > 1;
    const isRequired = required.has(name) && !('default' in schema);
    return { name, schema, declared, type, required: isRequired, choices, isDescribed };
  });
}

function merged(schema: unknown, root: JsonSchema): Keywords {
  return Object.assign({}, ...partsOf(schema, root)) as Keywords;
}

/** The schemas that all hold for a value, the most specific last. */
function partsOf(schema: unknown, root: JsonSchema, seen = new Set<unknown>()): Keywords[] {
  if (!isObject(schema) || seen.has(schema)) return [];
  seen.add(schema);
  const union = alternativesOf(schema);
  const inner = [
    typeof schema.$ref === 'string' ? resolveRef(schema.$ref, root) : undefined,
    ...listOf(schema.allOf),
    union.length === 1 ? union[0] : undefined,
  ];
  return [...inner.flatMap((part) => partsOf(part, root, seen)), schema];
}

function alternativesOf(schema: Keywords): unknown[] {
  return listOf(schema.anyOf ?? schema.oneOf ?? []).filter((one) => !isObject(one) || one.type !== 'null');
}

function choicesOf(schema: Keywords, root: JsonSchema): unknown[] | undefined {
  const listed = (one: Keywords): unknown[] | undefined =>
    Array.isArray(one.enum) ? one.enum : 'const' in one ? [one.const] : undefined;
  // TypeBox writes an enum as a union of constants.
  const ofUnion = alternativesOf(schema).map((one) => listed(merged(one, root)));
  const choices = listed(schema) ?? (ofUnion.every(Boolean) ? ofUnion.flat() : []);
  const usable = choices.filter((choice) => typeof choice !== 'object');
  return usable.length > 0 ? usable : undefined;
}
