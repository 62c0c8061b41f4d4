import { deserialize, serialize } from 'v8';
import { isObject } from '../../checks';
import { type JsonSchema, resolveRef, walkSchema } from '../../schemas/schema';

/** Gives `wanted`, or `wanted_2`, `wanted_3`… if that is taken, and notes it as taken. */
export function freeName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}_${count}`;
  taken.add(name);
  return name;
}

/** What OpenAPI allows as the key of a component or of a Link Object. */
export function keyText(text: string): string {
  return text.replace(/[^\w.-]+/g, '_') || '_';
}

/** Moves schemas into an OpenAPI document, where `#` is the document and no longer the schema. */
export class SchemaComponents {
  readonly schemas = new Map<string, unknown>();
  readonly #names = new Map<unknown, string>();
  readonly #taken = new Set<string>();

  /** A copy of a part of `root`, in the 2020-12 dialect, whose references lead to components. */
  inline(schema: unknown, root: JsonSchema): unknown {
    const copy: unknown = deserialize(serialize(schema)); // Jest 26 has no structuredClone.
    walkSchema(copy, (part) => {
      for (const keyword of ['$schema', '$id', '$anchor', '$defs', 'definitions']) delete part[keyword];
      if (Array.isArray(part.items)) {
        Object.assign(part, { prefixItems: part.items, items: part.additionalItems ?? true });
        delete part.additionalItems;
      }
      if (typeof part.$ref !== 'string') return;
      const target = resolveRef(part.$ref, root);
      const name =
        target === root ? (isObject(root) && (root.title ?? root.$id)) || 'Root' : part.$ref.split('/').at(-1);
      if (target !== undefined) part.$ref = this.refTo(String(name), target, root);
    });
    return copy;
  }

  /** The `$ref` of a component for this schema. Two schemas with one name stay apart. */
  refTo(wanted: string, schema: unknown, root: JsonSchema): string {
    let name = this.#names.get(schema);
    if (name === undefined) {
      this.#names.set(schema, (name = freeName(keyText(wanted), this.#taken)));
      this.schemas.set(name, this.inline(schema, root));
    }
    return `#/components/schemas/${name}`;
  }
}
