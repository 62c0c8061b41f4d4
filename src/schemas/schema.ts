import { URL } from 'url';
import { isObject } from '../checks';

/** A JSON Schema (draft-07 or 2020-12): written by hand, by TypeBox or by `z.toJSONSchema`. */
export type JsonSchema = object;

/** A schema whose keywords can be read. */
export type Keywords = Readonly<Record<string, unknown>>;

// Keywords whose value is data, and those whose value maps names to schemas.
const DATA_KEYWORDS = new Set(['const', 'default', 'dependentRequired', 'enum', 'example', 'examples']);
const MAP_KEYWORDS = new Set([
  '$defs',
  'definitions',
  'dependencies',
  'dependentSchemas',
  'patternProperties',
  'properties',
]);

/** A copy of a schema, which may be changed. */
export type EditableSchema = Record<string, unknown>;

type Visitor = (schema: EditableSchema, parent: Keywords | undefined) => void;

/** Calls `visit` for a schema and for each schema inside it, outer ones first. */
export function walkSchema(schema: unknown, visit: Visitor, parent?: Keywords): void {
  if (Array.isArray(schema)) schema.forEach((item) => walkSchema(item, visit, parent));
  if (!isObject(schema)) return;
  visit(schema, parent);
  for (const [keyword, value] of Object.entries(schema)) {
    if (DATA_KEYWORDS.has(keyword)) continue;
    walkSchema(MAP_KEYWORDS.has(keyword) && isObject(value) ? Object.values(value) : value, visit, schema);
  }
}

/** The root, or a schema with an `$id`: where pointers start and anchors are known (JSON Schema 2020-12 §9.1.2). */
interface SchemaResource {
  schema: Keywords;
  uri: string;
  anchors: Map<unknown, Keywords>;
}

/** All resources in a root, and for each of its schemas those around it, the nearest first. */
interface SchemaResources {
  all: SchemaResource[];
  around: Map<unknown, SchemaResource[]>;
}

/**
 * The schema that a `$ref` points to within `root`, by `$id`, JSON Pointer or anchor. Give `from`, the schema that
 * holds the `$ref`, where it is known: a relative reference starts there, and of two equal `$id`s the nearer is meant.
 */
export function resolveRef(ref: string, root: JsonSchema, from?: object): unknown {
  const [address = '', fragment = ''] = ref.split('#');
  const { all, around } = resourcesOf(root);
  let resources = around.get(from) ?? all;
  if (address !== '') {
    const uri = absoluteUri(address, resources[0]?.uri);
    const known = [...resources, ...all];
    resources = [...known.filter((one) => one.uri === uri), ...known.filter((one) => one.schema.$id === address)];
  }
  for (const { schema, anchors } of resources) {
    const found = fragment === '' || fragment.startsWith('/') ? followPointer(fragment, schema) : anchors.get(fragment);
    if (found !== undefined) return found;
  }
  return undefined;
}

const knownResources = new WeakMap<JsonSchema, SchemaResources>();

function resourcesOf(root: JsonSchema): SchemaResources {
  const known = knownResources.get(root);
  if (known) return known;
  const resources: SchemaResources = { all: [], around: new Map() };
  walkSchema(root, (schema, parent) => {
    // Draft-07 writes an anchor as the fragment of an `$id`.
    const [address = '', fragment] = typeof schema.$id === 'string' ? schema.$id.split('#') : [];
    let around = resources.around.get(parent) ?? [];
    if (address !== '' || !parent) {
      around = [{ schema, uri: absoluteUri(address, around[0]?.uri), anchors: new Map() }, ...around];
      resources.all.push(around[0]!);
    }
    resources.around.set(schema, around);
    for (const name of [schema.$anchor, schema.$dynamicAnchor, fragment]) {
      if (name && !around[0]!.anchors.has(name)) around[0]!.anchors.set(name, schema);
    }
  });
  knownResources.set(root, resources);
  return resources;
}

function absoluteUri(address: string, base = 'schema:/'): string {
  return URL.canParse(address, base) ? new URL(address, base).href : address;
}

/** The key that one step of a JSON Pointer stands for (RFC 6901 §4). */
export function unescapePointerStep(step: string): string {
  return step.replaceAll('~1', '/').replaceAll('~0', '~');
}

function followPointer(pointer: string, start: unknown): unknown {
  let found = start;
  for (const step of pointer.split('/').slice(1)) {
    const key = unescapePointerStep(decodeURIComponent(step));
    if (typeof found !== 'object' || found === null || !Object.hasOwn(found, key)) return undefined;
    found = (found as Keywords)[key];
  }
  return found;
}

const copies = new WeakMap<JsonSchema, Keywords>();

/** A frozen copy with nothing but JSON in it. TypeBox and Zod add symbols and hidden keys to theirs. */
export function jsonCopy(schema: JsonSchema): Keywords {
  let copy = copies.get(schema);
  if (!copy) {
    copy = JSON.parse(JSON.stringify(schema), (_key, value: unknown) => Object.freeze(value)) as Keywords;
    carryRefinements(schema, copy);
    copies.set(schema, copy);
  }
  return copy;
}

/** A copy that may be changed. */
export function copySchema(schema: JsonSchema): EditableSchema {
  const copy = JSON.parse(JSON.stringify(schema)) as EditableSchema;
  carryRefinements(schema, copy);
  return copy;
}

/** What TypeBox's `Type.Refine` adds to a schema. Its versions differ in what they call the function. */
export interface Refinement extends Partial<Record<'check' | 'refine' | 'callback', (value: unknown) => unknown>> {
  error?: (value: unknown) => string;
  message?: string;
}

const refinements = new WeakMap<object, readonly Refinement[]>();

/** The refinements of one part of a copy. */
export function refinementsOf(part: object): readonly Refinement[] | undefined {
  return refinements.get(part);
}

const refinementNumbers = new Map<Refinement, number>();

/** Text that two copies share only if they check the same. */
export function identityOf(copy: Keywords): string {
  const numberOf = (one: Refinement): number =>
    refinementNumbers.get(one) ?? refinementNumbers.set(one, refinementNumbers.size + 1).size;
  return JSON.stringify(copy, (_key, part: object) =>
    refinements.has(part) ? { ...part, '~refine': refinements.get(part)!.map(numberOf) } : part,
  );
}

function carryRefinements(from: unknown, to: unknown): void {
  if (typeof from !== 'object' || from === null || typeof to !== 'object' || to === null) return;
  const found = refinements.get(from) ?? (from as Keywords)['~refine'];
  if (Array.isArray(found)) refinements.set(to, found as Refinement[]);
  for (const [key, inner] of Object.entries(to)) carryRefinements((from as Keywords)[key], inner);
}

/** RFC 6901: the JSON Pointer for a way through a value. */
export function pointerTo(path: readonly string[]): string {
  return path.map((step) => `/${step.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}
