// ajv fills in a default and then checks it as if it had been sent. It also fills in those behind a `$ref` that it
// compiles apart, though the schema that refers to them is only being tried.
import type Ajv from 'ajv/dist/core';
import { isObject } from '../../checks';
import { copyWithinLimits } from '../limits';
import { copySchema, type EditableSchema, pointerTo, walkSchema } from '../schema';
import { lenientTrialsOf, SAFE_INTEGER, trialsOf } from './keywords';
import { pointAt, targetOf } from './refs';

/** The keywords whose schemas only test a value, and those whose schemas are tried in turn. */
const TESTS = ['if', 'not', 'contains'];
const UNIONS = ['anyOf', 'oneOf'];

const APPLY_ONE_OR_LIST = [
  ...UNIONS,
  ...['allOf', 'then', 'else', 'items', 'prefixItems', 'additionalItems', 'unevaluatedItems'],
  ...['additionalProperties', 'unevaluatedProperties'],
];
const APPLY_BY_NAME = ['properties', 'patternProperties', 'dependentSchemas', 'dependencies'];

/** A default that its own schema refuses. */
export interface MisfitDefault {
  /** The key, or the place in a tuple. */
  name: string;
  value: unknown;
}

const hasDefault = (schema: unknown): boolean => isObject(schema) && 'default' in schema;

/** Gives what is only tried a copy from which no default can be reached. Call it after the rest of the rewriting. */
export function tryWithoutDefaults(root: EditableSchema, schemas: readonly EditableSchema[]): void {
  const $defs: EditableSchema = {};
  const [strict, lenient] = [copierInto($defs, false), copierInto($defs, true)];
  const requiresDefault = (schema: EditableSchema): boolean => requiredIn(schema, true).length > 0;

  // All copies are made before any is put in, so that none is copied again.
  const changes: [schema: EditableSchema, keyword: string, copy: unknown][] = [];
  for (const schema of schemas) {
    for (const test of TESTS) {
      if (refersTo(schema[test], hasDefault)) changes.push([schema, test, strict(schema[test])]);
    }
    for (const union of UNIONS) {
      const forms = schema[union];
      if (!Array.isArray(forms)) continue;
      if (refersTo(forms, hasDefault)) changes.push([schema, trialsOf(union), forms.map(strict)]);
      if (refersTo(forms, requiresDefault)) changes.push([schema, lenientTrialsOf(union), forms.map(lenient)]);
    }
  }
  for (const [schema, keyword, copy] of changes) schema[keyword] = copy;
  if (changes.length > 0) root.$defs = { ...(root.$defs as object | undefined), ...$defs };
}

/** Copies schemas without their defaults, and puts copies of what they refer to in `$defs`. */
function copierInto($defs: EditableSchema, isLenient: boolean): (original: unknown) => unknown {
  const pointers = new Map<unknown, [pointer: string, copy: unknown]>();
  const copyOf = (original: unknown, copy = isObject(original) ? copySchema(original) : original): unknown => {
    const originals: EditableSchema[] = [];
    walkSchema(original, (schema) => originals.push(schema));
    const copies: EditableSchema[] = [];
    walkSchema(copy, (schema) => copies.push(schema));
    for (const [index, schema] of copies.entries()) {
      delete schema.default;
      if (isLenient && Array.isArray(schema.required)) schema.required = requiredIn(originals[index]!, false);
      const target = targetOf(originals[index]!);
      if (target !== undefined) pointAt(schema, ...referTo(target));
    }
    return copy;
  };
  const referTo = (target: unknown): [pointer: string, copy: unknown] => {
    if (!pointers.has(target)) {
      const name = `${isLenient ? 'lenient' : 'tried'}-${pointers.size}`;
      $defs[name] = isObject(target) ? copySchema(target) : target;
      pointers.set(target, [`#/$defs/${name}`, $defs[name]]);
      copyOf(target, $defs[name]);
    }
    return pointers.get(target)!;
  };
  return (original) => copyOf(original);
}

/** The required keys that have a default, or those that have none. */
function requiredIn({ required, properties }: EditableSchema, withDefault: boolean): unknown[] {
  const keys: string[] = Array.isArray(required) ? required : [];
  return keys.filter((key) => (isObject(properties) && hasDefault(properties[key])) === withDefault);
}

/** Whether a `$ref` leads from here to such a schema. */
function refersTo(start: unknown, isSought: (schema: EditableSchema) => boolean): boolean {
  const targets = new Set<unknown>();
  let isFound = false;
  walkSchema(start, (schema) => targets.add(targetOf(schema)));
  for (const target of targets) {
    walkSchema(target, (schema) => {
      isFound ||= isSought(schema);
      targets.add(targetOf(schema));
    });
  }
  return isFound;
}

interface Default {
  name: string;
  schema: EditableSchema;
  pointer: string;
}

/** Removes each default that its own schema refuses, and lists them. */
export function dropMisfitDefaults(ajv: Ajv, root: EditableSchema): MisfitDefault[] {
  // An object gains the defaults of its keys, so those are judged before it.
  const isNested = ({ schema }: Default): number => Number(typeof schema.default === 'object' && !!schema.default);
  let left = defaultsIn(root)
    .filter(({ schema }) => !plainlyFits(schema))
    .sort((a, b) => isNested(a) - isNested(b));
  const misfits: MisfitDefault[] = [];
  while (left.length > 0) {
    const index = firstMisfit(ajv, root, left);
    if (index === undefined) break;
    const { name, schema } = left[index]!;
    misfits.push({ name, value: schema.default });
    delete schema.default;
    left = left.slice(index + 1);
  }
  return misfits;
}

/** Most defaults are seen to fit without ajv, whose compiling would double the time of `verify()`. */
function plainlyFits(schema: EditableSchema): boolean {
  const value = schema.default;
  const holds = ([keyword, rule]: [string, unknown]): boolean => {
    if (keyword === 'type') return rule === typeof value || (rule === 'integer' && Number.isSafeInteger(value));
    if (keyword === 'enum') return Array.isArray(rule) && rule.includes(value);
    if (keyword === 'minimum') return Number(value) >= Number(rule);
    if (keyword === 'maximum') return Number(value) <= Number(rule);
    return keyword === SAFE_INTEGER
      ? Number.isSafeInteger(value)
      : ['default', 'title', 'description'].includes(keyword);
  };
  return typeof value !== 'object' && Object.entries(schema).every(holds);
}

/** The defaults that a value can come to, inner ones first. */
function defaultsIn(root: EditableSchema): Default[] {
  const seen = new Set<unknown>();
  const found: Default[] = [];
  const visit = (schema: unknown, pointer: string): void => {
    if (!isObject(schema) || seen.has(schema)) return;
    seen.add(schema);
    visit(targetOf(schema), schema.$ref as string);
    for (const keyword of [...APPLY_ONE_OR_LIST, ...APPLY_BY_NAME]) {
      const value = schema[keyword];
      if (!Array.isArray(value) && !APPLY_BY_NAME.includes(keyword)) {
        visit(value, `${pointer}/${keyword}`);
        continue;
      }
      for (const [name, inner] of Object.entries(value ?? {})) {
        const innerPointer = `${pointer}/${keyword}/${encodeURIComponent(pointerTo([name]).slice(1))}`;
        visit(inner, innerPointer);
        const isFilledIn = keyword === 'properties' || keyword === 'items';
        if (isFilledIn && isObject(inner) && 'default' in inner) {
          found.push({ name, schema: inner, pointer: innerPointer });
        }
      }
    }
  };
  visit(root, '#');
  return found;
}

/** One schema checks them all, as compiling is what takes time. */
function firstMisfit(ajv: Ajv, root: EditableSchema, defaults: readonly Default[]): number | undefined {
  try {
    const properties = { ...defaults.map(({ pointer }) => ({ $ref: `urn:hypermedia:root${pointer}` })) };
    const fits = ajv.addSchema(root, 'urn:hypermedia:root').compile({ properties });
    const values = copyWithinLimits({ ...defaults.map(({ schema }) => schema.default) }).value;
    return fits(values) ? undefined : Number(fits.errors![0]!.instancePath.split('/')[1]);
  } catch {
    return undefined; // The schema's own compiling and checks report what is wrong with it.
  } finally {
    ajv.removeSchema();
  }
}
