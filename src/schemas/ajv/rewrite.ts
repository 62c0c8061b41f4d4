// The copy of a schema that goes to ajv. The route table, forms and OpenAPI show the schema as it was written.
import { isObject } from '../../checks';
import { listOf } from '../../lists';
import { copySchema, type EditableSchema, type JsonSchema, type Keywords, walkSchema } from '../schema';
import { tryWithoutDefaults } from './defaults';
import { LENGTH_FIRST, OR_NULL, SAFE_INTEGER } from './keywords';
import { maxLengthOf } from './lengths';
import { putRulesBeforeRefinements } from './refinements';
import { gatherRefs } from './refs';

export type Dialect = 'draft-07' | '2019-09' | '2020-12';

/** Past this many, a union of constants is checked as an `enum`, which gives one error and not one for each. */
const MAX_CONSTANTS_IN_UNION = 20;
const KEYWORDS_OF_CONSTANT = new Set(['const', 'type', 'title', 'description']);

/** What the ajv that compiles a schema must know. */
export interface Needs {
  dialect: Dialect;
  hasUnevaluated: boolean;
  /** Whether `unevaluatedItems` must hear which items `contains` found. */
  notesContains: boolean;
}

/** Throws for a schema that can't be used to check requests. */
export function rewriteForAjv(written: JsonSchema): { schema: EditableSchema; needs: Needs } {
  const root = copySchema(written);
  const { $schema } = root;
  delete root.$schema;
  // An async validator gives a promise, which would pass for "valid".
  if (root.$async) throw new Error('"$async" is not supported');
  // Where a dynamic reference leads depends on the `$id`s on the way to it, so those must stay.
  if (!uses(schemasIn(root), '$dynamicRef', '$recursiveRef')) gatherRefs(root);
  schemasIn(root).forEach(putRulesBeforeRefinements);

  const schemas = schemasIn(root);
  const dialect = dialectOf($schema, schemas);
  const hasUnevaluated = uses(schemas, 'unevaluatedProperties', 'unevaluatedItems');
  const notesContains = uses(schemas, 'unevaluatedItems') && uses(schemas, 'contains');
  for (const schema of schemas) {
    // What was evaluated is then declared for a value of any type.
    if (notesContains && 'contains' in schema) schema.allOf ??= [true];
    writeNever(schema);
    if (dialect === '2019-09') writeOldTuple(schema);
    writeNullable(schema);
    writeLongUnionAsEnum(schema);
    const types = listOf(schema.type);
    if (types.includes('integer') && !types.includes('number')) schema[SAFE_INTEGER] = true;
    const maxLength = maxLengthOf(schema);
    const hasSubschemas = uses([schema], '$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'if');
    if (maxLength !== undefined && hasSubschemas) schema.maxLength = schema[LENGTH_FIRST] = maxLength;
  }
  tryWithoutDefaults(root, schemas);
  return { schema: root, needs: { dialect, hasUnevaluated, notesContains } };
}

function schemasIn(root: EditableSchema): EditableSchema[] {
  const schemas = new Set<EditableSchema>();
  walkSchema(root, (schema) => schemas.add(schema));
  return [...schemas];
}

function uses(schemas: readonly Keywords[], ...keywords: string[]): boolean {
  return schemas.some((schema) => keywords.some((keyword) => keyword in schema));
}

function dialectOf($schema: unknown, schemas: readonly Keywords[]): Dialect {
  if (typeof $schema === 'string' && $schema.includes('/draft-07/')) return 'draft-07';
  if (typeof $schema === 'string' && $schema.includes('/2020-12/')) return '2020-12';
  if ($schema !== undefined) throw new Error('"$schema" must be draft-07 or 2020-12');
  // TypeBox names no draft. It writes tuples as draft-07 does, beside later keywords, and only 2019-09 has both.
  return schemas.some(({ items }) => Array.isArray(items)) ? '2019-09' : '2020-12';
}

/** TypeBox and Zod write `false` as `{ not: {} }`, whose error would be "must NOT be valid". */
function writeNever(schema: EditableSchema): void {
  if (!isObject(schema.not) || Object.keys(schema.not).length > 0 || 'allOf' in schema) return;
  schema.allOf = [false];
  delete schema.not;
}

/** 2019-09 would ignore `prefixItems`. */
function writeOldTuple(schema: EditableSchema): void {
  if (!Array.isArray(schema.prefixItems) || Array.isArray(schema.items)) return;
  if (schema.items !== undefined) schema.additionalItems = schema.items;
  schema.items = schema.prefixItems;
  delete schema.prefixItems;
}

/** ajv takes OpenAPI's `nullable` only beside `type`, and then still lets `allOf` or `$ref` refuse the null. */
function writeNullable(schema: EditableSchema): void {
  if (typeof schema.nullable !== 'boolean') return;
  const hasType = schema.type !== undefined;
  // OpenAPI 3.0.3: an `enum` beside the `type` must list null itself.
  const isLeftToEnum = hasType && uses([schema], 'enum', 'const');
  if (schema.nullable && !isLeftToEnum) schema[OR_NULL] = true;
  if (!hasType) delete schema.nullable;
}

/** TypeBox writes an enum as a union of constants. */
function writeLongUnionAsEnum(schema: EditableSchema): void {
  const forms = schema.anyOf;
  if (!Array.isArray(forms) || forms.length <= MAX_CONSTANTS_IN_UNION || 'enum' in schema) return;
  if (!forms.every(isConstant)) return;
  schema.enum = [...new Set(forms.map((form) => form.const))];
  delete schema.anyOf;
}

function isConstant(form: unknown): form is Keywords {
  if (!isObject(form) || !Object.keys(form).every((keyword) => KEYWORDS_OF_CONSTANT.has(keyword))) return false;
  const type = typeof form.const;
  return (type === 'string' || type === 'number') && (form.type ?? type) === type;
}
