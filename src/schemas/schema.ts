import { isObject, isPlainObject, type Rule } from '../checks';

/** A JSON Schema (draft-07 or 2020-12): written by hand, by TypeBox or by `z.toJSONSchema`. */
export type JsonSchema = object;

/** A schema whose keywords can be read. */
export type Keywords = Readonly<Record<string, unknown>>;

export const SCHEMA: Rule = [isPlainObject, 'a JSON Schema (for a Zod schema, pass z.toJSONSchema(schema))'];

// Keywords whose value is data, and those whose value maps names to schemas.
const DATA_KEYWORDS = new Set(['const', 'default', 'enum', 'example', 'examples']);
const MAP_KEYWORDS = new Set([
  '$defs',
  'definitions',
  'dependencies',
  'dependentSchemas',
  'patternProperties',
  'properties',
]);

/** Calls `visit` for a schema and for each schema inside it, outer ones first. */
export function walkSchema(schema: unknown, visit: (schema: Record<string, unknown>) => void): void {
  if (Array.isArray(schema)) schema.forEach((item) => walkSchema(item, visit));
  if (!isObject(schema)) return;
  visit(schema);
  for (const [keyword, value] of Object.entries(schema)) {
    if (DATA_KEYWORDS.has(keyword)) continue;
    walkSchema(MAP_KEYWORDS.has(keyword) && isObject(value) ? Object.values(value) : value, visit);
  }
}

/** The schema that a `$ref` points to within `root`, by JSON Pointer or by `$id`. */
export function resolveRef(ref: string, root: JsonSchema): unknown {
  const isPointer = ref === '#' || ref.startsWith('#/');
  let found = isPointer ? follow(ref, root) : undefined;
  if (found !== undefined) return found;
  walkSchema(root, (schema) => {
    // Within a schema that has an `$id`, a pointer starts at that schema.
    if (isPointer) found ??= schema.$id ? follow(ref, schema) : undefined;
    else if (schema.$id === ref || (schema.$anchor && `#${String(schema.$anchor)}` === ref)) found ??= schema;
  });
  return found;
}

function follow(pointer: string, start: unknown): unknown {
  let found = start;
  for (const step of pointer.split('/').slice(1)) {
    const key = decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~');
    found = typeof found === 'object' && found !== null ? (found as Keywords)[key] : undefined;
  }
  return found;
}

const copies = new WeakMap<JsonSchema, Keywords>();

/** A frozen copy with nothing but JSON in it. TypeBox and Zod add symbols and hidden keys to theirs. */
export function jsonCopy(schema: JsonSchema): Keywords {
  let copy = copies.get(schema);
  if (!copy) {
    copy = JSON.parse(JSON.stringify(schema), (_key, value: unknown) => Object.freeze(value)) as Keywords;
    copies.set(schema, copy);
  }
  return copy;
}
