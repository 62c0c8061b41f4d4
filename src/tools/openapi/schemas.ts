// Turns a route's schemas into those of an OpenAPI 3.1 document, where `#` is the document and no longer the schema.
import { isObject } from '../../checks';
import { listOf } from '../../lists';
import { type JsonSchema, type Keywords, resolveRef, walkSchema } from '../../schemas/schema';
import { type Json, mapValues } from './json';

/** A schema that becomes a component. It stands in place of the text of a `$ref` until `Components` has named it. */
export class NamedSchema {
  constructor(
    readonly name: string,
    public schema: unknown = true,
  ) {}
}

const words = (text: string): string[] => text.split(/\s+/);

const HOLD_SCHEMAS = words(`additionalItems additionalProperties allOf anyOf contains contentSchema else if items not
  oneOf prefixItems propertyNames then unevaluatedItems unevaluatedProperties`);
const HOLD_SCHEMAS_BY_NAME = words('dependencies dependentSchemas patternProperties properties');
const FOR_REFERENCES = words('$schema $id id $anchor $dynamicAnchor $recursiveAnchor $defs definitions');
const REFERENCES = words('$ref $dynamicRef $recursiveRef');
/** The keywords that could refuse `null` whatever `type` says. */
const FOR_ANY_TYPE = words('$ref allOf anyOf oneOf not if');
const ANNOTATIONS = words('title description default example examples deprecated readOnly writeOnly');

export const isAnnotation = (keyword: string): boolean => ANNOTATIONS.includes(keyword) || keyword.startsWith('x-');

const converters = new WeakMap<JsonSchema, Converter>();

/** A copy of `root` or of a part of it, in the 2020-12 dialect, whose references are `NamedSchema`s. */
export function documentSchema(root: JsonSchema, part: unknown = root): unknown {
  let converter = converters.get(root);
  if (!converter) converters.set(root, (converter = new Converter(root)));
  return converter.convert(part);
}

class Converter {
  /** The name of each schema that has a `$defs` key or an `$id`. */
  readonly #names = new Map<unknown, string>();
  readonly #named = new Map<unknown, NamedSchema>();

  constructor(private readonly root: JsonSchema) {
    walkSchema(root, (schema) => {
      const id = typeof schema.$id === 'string' ? lastStep(schema.$id).replace(/(?:\.schema)?\.json$/, '') : '';
      if (id !== '' && !this.#names.has(schema)) this.#names.set(schema, id);
      for (const definitions of [schema.$defs, schema.definitions].filter(isObject)) {
        for (const [key, one] of Object.entries(definitions)) if (isObject(one)) this.#names.set(one, key);
      }
    });
  }

  convert(schema: unknown): unknown {
    if (Array.isArray(schema)) return schema.map((one) => this.convert(one));
    if (!isObject(schema)) return schema;
    return this.#names.has(schema) ? { $ref: this.#namedSchema(schema, '') } : this.#copy(schema);
  }

  #namedSchema(target: unknown, ref: string): NamedSchema {
    let named = this.#named.get(target);
    if (!named) {
      const ofRoot = target === this.root ? String((target as Keywords).title ?? 'Root') : undefined;
      // Noted before it is copied, as it may refer to itself.
      this.#named.set(target, (named = new NamedSchema(this.#names.get(target) ?? ofRoot ?? lastStep(ref))));
      named.schema = isObject(target) ? this.#copy(target) : target;
    }
    return named;
  }

  /** A reference that leads nowhere stays as it was written. `verify()` reports it. */
  #reference(ref: unknown, from: Keywords, otherSpellings: readonly string[] = []): unknown {
    if (typeof ref !== 'string') return ref;
    for (const spelling of [ref, ...otherSpellings]) {
      const target = resolveRef(spelling, this.root, from);
      if (target !== undefined) return this.#namedSchema(target, spelling);
    }
    return ref;
  }

  #copy(schema: Keywords): Json {
    const copy: Json = {};
    for (const [keyword, value] of Object.entries(schema)) {
      if (FOR_REFERENCES.includes(keyword) || keyword === '__proto__') continue;
      if (REFERENCES.includes(keyword)) copy.$ref = this.#reference(value, schema);
      else if (HOLD_SCHEMAS.includes(keyword)) copy[keyword] = this.convert(value);
      else if (HOLD_SCHEMAS_BY_NAME.includes(keyword) && isObject(value)) {
        copy[keyword] = mapValues(value, (one) => this.convert(one));
      } else if (keyword === 'discriminator' && isObject(value) && isObject(value.mapping)) {
        // A mapping holds references, or the bare names of schemas.
        const mapping = mapValues(value.mapping, (ref) =>
          this.#reference(ref, schema, [`#/$defs/${String(ref)}`, `#/definitions/${String(ref)}`]),
        );
        copy.discriminator = { ...value, mapping };
      } else copy[keyword] = value;
    }
    return withoutNullable(withoutDraft07(copy));
  }
}

function lastStep(uri: string): string {
  return uri.split(/[/#]/).findLast(Boolean) ?? '';
}

function withoutDraft07({ additionalItems, dependencies, ...schema }: Json): Json {
  if (Array.isArray(schema.items)) Object.assign(schema, { prefixItems: schema.items, items: additionalItems ?? true });
  // Some tools want an object for the `items` of each array.
  if (schema.prefixItems && !isObject(schema.items)) schema.items = schema.items === false ? { not: {} } : {};
  for (const [name, value] of Object.entries(dependencies ?? {})) {
    const keyword = Array.isArray(value) ? 'dependentRequired' : 'dependentSchemas';
    schema[keyword] = { ...(schema[keyword] as Json | undefined), [name]: value };
  }
  return schema;
}

/** `nullable` is OpenAPI 3.0's word, and means nothing in 3.1. The result admits what a request's check admits. */
function withoutNullable({ nullable, ...schema }: Json): Json {
  if (nullable !== true) return schema;
  const isListed = 'enum' in schema || 'const' in schema;
  const mayRefuseNull = FOR_ANY_TYPE.some((keyword) => keyword in schema);
  // OpenAPI 3.0.3: an `enum` beside the `type` must list null itself.
  if (schema.type !== undefined && (isListed || !mayRefuseNull)) {
    return { ...schema, type: [...new Set([...listOf(schema.type), 'null'])] };
  }
  if (!isListed && !mayRefuseNull) return schema;
  const members = Object.entries(schema);
  return {
    ...Object.fromEntries(members.filter(([keyword]) => isAnnotation(keyword))),
    anyOf: [Object.fromEntries(members.filter(([keyword]) => !isAnnotation(keyword))), { type: 'null' }],
  };
}
