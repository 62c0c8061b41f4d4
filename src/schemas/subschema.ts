import { isPlainObject } from '../checks';
import { listOf } from '../lists';
import { type JsonSchema, type Keywords, resolveRef } from './schema';
import { isPreprocessed } from './standard';

const tops = new WeakMap<JsonSchema, Subschema>();

/** What a JSON Schema says about the top of a value. */
export function subschemaOf(root: JsonSchema): Subschema {
  let top = tops.get(root);
  if (!top) tops.set(root, (top = new SubschemaCache(root).of([root])));
  return top;
}

/**
 * What a JSON Schema says about one place in a value, in any form of a union. It is worked out once, so that a
 * request only looks it up.
 */
export class Subschema {
  /** The JSON types that any form names. */
  readonly types: ReadonlySet<unknown>;
  /** The keys of `properties` and `required`. */
  readonly names: ReadonlySet<string>;
  /** Whether any form is for an object, also one that does not give its type. */
  readonly takesObject: boolean;
  readonly takesArray: boolean;
  /** Whether its types or lengths rule out an empty text. A pattern or a format may still do so. */
  readonly refusesBlank: boolean;
  /** Whether it is a list whose items have a meaning by their position. */
  readonly isTuple: boolean;
  /** Whether a function of the user's reads the value first, and so expects text as it was sent. */
  readonly isPreprocessed: boolean;
  /** The keys that any form requires. */
  readonly required: ReadonlySet<string>;
  readonly #cache: SubschemaCache;
  readonly #schemas: readonly Keywords[];
  #countMissing: CountMissing | undefined;
  readonly #branches: readonly Keywords[];
  readonly #patterns: readonly string[];
  readonly #tupleLength: number;
  readonly #byKey = new Map<string | undefined, Subschema>();
  readonly #byIndex: Subschema[] = [];

  constructor(cache: SubschemaCache, schemas: readonly Keywords[]) {
    const branches = branchesOf(schemas, cache.root);
    this.#cache = cache;
    this.#schemas = schemas;
    this.#branches = branches;
    this.#patterns = branches.flatMap(({ patternProperties }) => Object.keys(patternProperties ?? {}));
    this.#tupleLength = Math.max(0, ...branches.map((branch) => tupleOf(branch).length));
    this.types = new Set(branches.flatMap(typesOf));
    this.names = new Set(branches.flatMap(namesOf));
    this.required = new Set(branches.flatMap(requiredOf));
    this.takesObject = this.types.has('object') || this.names.size > 0;
    this.takesArray = this.types.has('array');
    this.isTuple = this.#tupleLength > 0;
    this.isPreprocessed = branches.some(isPreprocessed);
    this.refusesBlank = schemas.length > 0 && !schemas.some((schema) => mayBeBlank(schema, cache.root, new Set()));
  }

  /** Whether the schema says nothing of what stands here. */
  get isUnknown(): boolean {
    return this.types.size === 0 && this.names.size === 0;
  }

  /** Whether a key matches one of `patternProperties`. */
  hasPatternFor(key: string): boolean {
    return this.#patterns.some((source) => patternOf(source)?.test(key));
  }

  /** How many required keys an object lacks, in all forms together. It is 0 if it has those of any one form. */
  countMissing(object: object): number {
    if (this.required.size === 0) return 0;
    return (this.#countMissing ??= counterOf({ anyOf: this.#schemas }, this.#cache.root, new Set())!)(object);
  }

  atKey(key: string): Subschema {
    const isNamed = this.names.has(key);
    // A client chooses the other keys, so none of them is kept.
    if (!isNamed && this.hasPatternFor(key)) return this.#findKey(key);
    const cacheKey = isNamed ? key : undefined;
    let found = this.#byKey.get(cacheKey);
    if (!found) this.#byKey.set(cacheKey, (found = this.#findKey(key)));
    return found;
  }

  atIndex(index: number): Subschema {
    const at = Math.min(index, this.#tupleLength);
    return (this.#byIndex[at] ??= this.#cache.of(
      this.#branches.map(
        (branch) => tupleOf(branch)[at] ?? (Array.isArray(branch.items) ? branch.additionalItems : branch.items),
      ),
    ));
  }

  #findKey(key: string): Subschema {
    return this.#cache.of(this.#branches.flatMap((branch) => schemasOfKey(branch, key)));
  }
}

/** The subschemas of one root. Places with the same schemas share one, so a recursive schema has only a few. */
class SubschemaCache {
  readonly #ids = new Map<Keywords, number>();
  readonly #byIds = new Map<string, Subschema>();

  constructor(readonly root: JsonSchema) {}

  of(candidates: readonly unknown[]): Subschema {
    const schemas = [...new Set(candidates.filter(isPlainObject))];
    for (const schema of schemas) if (!this.#ids.has(schema)) this.#ids.set(schema, this.#ids.size);
    const ids = schemas.map((schema) => this.#ids.get(schema)!);
    const key = ids.sort((a, b) => a - b).join();
    let found = this.#byIds.get(key);
    if (!found) this.#byIds.set(key, (found = new Subschema(this, schemas)));
    return found;
  }
}

/** The schemas, and all others that could apply to the same value. */
function branchesOf(schemas: readonly Keywords[], root: JsonSchema): Keywords[] {
  const found = new Set(schemas);
  for (const { $ref, allOf, anyOf, oneOf, then, else: otherwise, dependentSchemas } of found) {
    const referred = typeof $ref === 'string' ? resolveRef($ref, root) : undefined;
    const inner = [referred, allOf, anyOf, oneOf, then, otherwise, Object.values(dependentSchemas ?? {})];
    for (const branch of inner.flat()) if (isPlainObject(branch)) found.add(branch);
  }
  return [...found];
}

function listedIn(branch: Keywords): readonly unknown[] | undefined {
  return 'const' in branch ? [branch.const] : Array.isArray(branch.enum) ? branch.enum : undefined;
}

function typesOf(branch: Keywords): unknown[] {
  const ofListed = (listedIn(branch) ?? []).map((value) => (value === null ? 'null' : typeof value));
  return [...listOf(branch.type ?? ofListed), ...(branch.nullable === true ? ['null'] : [])];
}

function namesOf({ properties, required }: Keywords): string[] {
  const names = [...Object.keys(isPlainObject(properties) ? properties : {}), ...listOf(required)];
  return names.filter((name) => typeof name === 'string');
}

function requiredOf({ required }: Keywords): string[] {
  return listOf(required).filter((name) => typeof name === 'string');
}

type CountMissing = (object: object) => number;

/** `undefined` for a schema that takes no object. */
function counterOf(schema: unknown, root: JsonSchema, outer: ReadonlySet<unknown>): CountMissing | undefined {
  if (!isPlainObject(schema) || outer.has(schema)) return undefined;
  const types = typesOf(schema);
  if (types.length > 0 && !types.includes('object')) return undefined;
  const countersOf = (inner: unknown): CountMissing[] =>
    listOf(inner).flatMap((one) => counterOf(one, root, new Set([...outer, schema])) ?? []);
  const required = requiredOf(schema);
  const referred = typeof schema.$ref === 'string' ? resolveRef(schema.$ref, root) : undefined;
  const parts = [...countersOf(referred), ...countersOf(schema.allOf)];
  const forms = countersOf(schema.anyOf ?? schema.oneOf);
  return (object) => {
    let missing = 0;
    for (const key of required) if (!Object.hasOwn(object, key)) missing++;
    for (const count of parts) missing += count(object);
    const ofForms = forms.map((count) => count(object));
    return ofForms.includes(0) ? missing : ofForms.reduce((sum, one) => sum + one, missing);
  };
}

function tupleOf({ prefixItems, items }: Keywords): readonly unknown[] {
  return Array.isArray(items) ? items : Array.isArray(prefixItems) ? prefixItems : [];
}

/** False only if an empty text is sure to fail, as it is, as `null`, and as a list of one. */
function mayBeBlank(schema: unknown, root: JsonSchema, outer: ReadonlySet<unknown>): boolean {
  if (!isPlainObject(schema) || outer.has(schema)) return schema !== false;
  const types = typesOf(schema);
  if (types.includes('null')) return true;
  const may = (inner: unknown): boolean => mayBeBlank(inner, root, new Set([...outer, schema]));
  const asText = types.includes('string') && !schema.minLength && (listedIn(schema)?.includes('') ?? true);
  const asList = types.includes('array') && may(tupleOf(schema)[0] ?? schema.items);
  return (
    (types.length === 0 || asText || asList) &&
    (typeof schema.$ref !== 'string' || may(resolveRef(schema.$ref, root))) &&
    listOf(schema.allOf).every(may) &&
    listOf(schema.anyOf).some(may) &&
    listOf(schema.oneOf).some(may)
  );
}

function schemasOfKey(branch: Keywords, key: string): unknown[] {
  const { properties, patternProperties, additionalProperties, unevaluatedProperties } = branch;
  const matching = Object.entries(patternProperties ?? {}).filter(([source]) => patternOf(source)?.test(key));
  const own = isPlainObject(properties) && Object.hasOwn(properties, key) ? [properties[key]] : [];
  const named = [...own, ...matching.map(([, schema]) => schema)];
  return named.length > 0 ? named : [additionalProperties ?? unevaluatedProperties];
}

// The sources come from schemas, never from a request.
const patterns = new Map<string, RegExp | undefined>();

/** A library's pattern need not be valid under the `u` flag. It then converts nothing. */
function patternOf(source: string): RegExp | undefined {
  if (!patterns.has(source)) {
    try {
      patterns.set(source, new RegExp(source, 'u'));
    } catch {
      patterns.set(source, undefined);
    }
  }
  return patterns.get(source);
}
