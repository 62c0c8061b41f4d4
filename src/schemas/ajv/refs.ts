// Where each `$ref` leads in the copy for ajv, so that keywords can look through it while they compile.
import { isObject } from '../../checks';
import { listOf } from '../../lists';
import { type EditableSchema, type Keywords, resolveRef, walkSchema } from '../schema';

const targets = new WeakMap<object, unknown>();

/**
 * Points each `$ref` into the root's `$defs`, and removes the `$id`s and anchors, which nothing then needs. ajv refuses
 * an `$id` that it meets twice, as it does when one TypeBox schema is used for two properties.
 */
export function gatherRefs(root: EditableSchema): void {
  const schemas = new Set<EditableSchema>();
  const add = (start: unknown): void => walkSchema(start, (schema) => schemas.add(schema));
  add(root);
  const pointers = new Map<unknown, string>([[root, '#']]);
  const gathered: EditableSchema = {};
  for (const schema of schemas) {
    const target = typeof schema.$ref === 'string' ? resolveRef(schema.$ref, root, schema) : undefined;
    if (!isObject(target) && typeof target !== 'boolean') continue; // ajv knows it, as a meta-schema, or refuses it.
    if (!pointers.has(target)) {
      const name = `referred-${pointers.size}`;
      pointers.set(target, `#/$defs/${name}`);
      gathered[name] = target;
      add(target);
    }
    targets.set(schema, target);
  }
  for (const schema of schemas) {
    if (targets.has(schema)) schema.$ref = pointers.get(targets.get(schema));
    for (const name of ['$id', '$anchor', '$dynamicAnchor']) if (typeof schema[name] === 'string') delete schema[name];
  }
  if (pointers.size > 1) root.$defs = { ...(root.$defs as object | undefined), ...gathered };
}

/** What a schema's `$ref` points to, if `gatherRefs` found it. */
export function targetOf(schema: object): unknown {
  return targets.get(schema);
}

/** Gives a schema that was made after `gatherRefs` its `$ref`. */
export function pointAt(schema: EditableSchema, pointer: string, target: unknown): void {
  schema.$ref = pointer;
  targets.set(schema, target);
}

/** Notes that a `$ref` has moved from one schema to another. */
export function moveTarget(from: object, to: object): void {
  if (targets.has(from)) targets.set(to, targets.get(from));
  targets.delete(from);
}

/** The schemas that `$ref` and `allOf` apply to the same value, and the schema itself. */
export function withItsParts(schema: unknown): Keywords[] {
  const parts = new Set(isObject(schema) ? [schema] : []);
  for (const part of parts) {
    for (const inner of [targets.get(part), ...listOf(part.allOf)]) if (isObject(inner)) parts.add(inner);
  }
  return [...parts];
}

const reachable = new WeakMap<object, Set<unknown>>();

/** Whether what a schema's `$ref` points to can lead back to itself. */
export function isRecursiveRef(schema: object): boolean {
  const target = targets.get(schema);
  if (!isObject(target)) return false;
  const reached = new Set(targetsWithin(target));
  for (const next of reached) {
    if (next === target) return true;
    if (isObject(next)) for (const further of targetsWithin(next)) reached.add(further);
  }
  return false;
}

function targetsWithin(schema: object): Set<unknown> {
  let found = reachable.get(schema);
  if (!found) {
    const within = (found = new Set());
    walkSchema(schema, (inner) => within.add(targets.get(inner)));
    reachable.set(schema, within);
  }
  return found;
}
