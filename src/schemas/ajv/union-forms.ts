// What a look at the schema tells about one form of a union. Each answer errs towards "it may fit".
import { isObject } from '../../checks';
import { listOf } from '../../lists';
import type { Keywords } from '../schema';
import { OR_NULL } from './keywords';
import { withItsParts } from './refs';

export interface UnionForm {
  /** Its place in the union. */
  index: number;
  takesObject: boolean;
  takesArray: boolean;
  /** The keys that an object must be sent with. */
  required: ReadonlySet<string>;
  /** For each key that takes only listed scalars, those scalars. */
  tags: ReadonlyMap<string, ReadonlySet<unknown>>;
}

/** Reads a form through `$ref`, `allOf` and the unions within it. */
export function describeForm(schema: unknown, index: number, outer: readonly unknown[] = []): UnionForm {
  // A schema that holds itself, with no property between, says nothing new the second time.
  const parts = outer.includes(schema) ? [] : withItsParts(schema);
  let takesObject = schema !== false && parts.every((part) => takes(part, 'object'));
  let takesArray = schema !== false && parts.every((part) => takes(part, 'array'));
  const required = new Set(parts.flatMap((part) => listOf(part.required ?? []) as string[]));
  const tags = new Map<string, ReadonlySet<unknown>>();

  for (const union of parts.flatMap(unionsOf)) {
    const forms = union.map((form) => describeForm(form, index, [...outer, schema]));
    const objects = forms.filter((form) => form.takesObject);
    takesObject &&= objects.length > 0;
    takesArray &&= forms.some((form) => form.takesArray);
    for (const key of objects[0]?.required ?? []) {
      if (objects.every((form) => form.required.has(key))) required.add(key);
    }
    for (const key of objects[0]?.tags.keys() ?? []) {
      const values = joined(objects.map((form) => form.tags.get(key)));
      if (values) tags.set(key, common(tags.get(key), values));
    }
  }
  for (const [key, property] of parts.flatMap(({ properties }) => Object.entries(properties ?? {}))) {
    const values = scalarsOf(property, []);
    if (values) tags.set(key, common(tags.get(key), values));
    if (isObject(property) && 'default' in property) required.delete(key);
  }
  return { index, takesObject, takesArray, required, tags };
}

function unionsOf({ anyOf, oneOf }: Keywords): unknown[][] {
  return [anyOf, oneOf].filter((union) => Array.isArray(union));
}

function takes(schema: Keywords, type: 'object' | 'array'): boolean {
  return (schema.type === undefined || listOf(schema.type).includes(type)) && listedScalars(schema) === undefined;
}

function listedScalars(schema: Keywords): unknown[] | undefined {
  const listed: unknown = 'const' in schema ? [schema.const] : schema.type === 'null' ? [null] : schema.enum;
  return Array.isArray(listed) && listed.every((one) => one === null || typeof one !== 'object') ? listed : undefined;
}

/** All that a schema may take, if that is a list of scalars. */
function scalarsOf(schema: unknown, outer: readonly unknown[]): ReadonlySet<unknown> | undefined {
  const parts = outer.includes(schema) ? [] : withItsParts(schema);
  let found: ReadonlySet<unknown> | undefined;
  for (const part of parts) {
    const ofUnions = unionsOf(part).map((union) => joined(union.map((form) => scalarsOf(form, [...outer, schema]))));
    for (const values of [listedScalars(part), ...ofUnions]) if (values) found = common(found, values);
  }
  return found && parts.some((part) => OR_NULL in part) ? new Set([...found, null]) : found;
}

function common(known: ReadonlySet<unknown> | undefined, values: Iterable<unknown>): ReadonlySet<unknown> {
  return new Set([...values].filter((value) => known?.has(value) ?? true));
}

function joined(sets: readonly (ReadonlySet<unknown> | undefined)[]): ReadonlySet<unknown> | undefined {
  return sets.includes(undefined) ? undefined : new Set(sets.flatMap((set) => [...set!]));
}
