import { isObject } from '../../checks';
import { append } from '../../lists';
import { type Json, mapValues } from './json';
import { freeName, keyText } from './names';
import { NamedSchema } from './schemas';

/** The schemas of one document. Equal schemas of one name are one component, and others of that name get a number. */
export class Components {
  readonly #schemas = new Map<string, unknown>();
  readonly #keys = new Map<NamedSchema, string>();
  readonly #byName = new Map<string, NamedSchema[]>();
  readonly #taken = new Set<string>();

  get schemas(): Json {
    return Object.fromEntries(this.#schemas);
  }

  /** A copy as plain JSON: each `NamedSchema` has become a component, and members that are `undefined` are gone. */
  write(value: unknown): unknown {
    if (value instanceof NamedSchema) return `#/components/schemas/${this.#keyOf(value)}`;
    if (Array.isArray(value)) return value.map((item) => this.write(item));
    if (!isObject(value)) return value;
    const defined = Object.entries(value).filter(([, member]) => member !== undefined);
    return mapValues(Object.fromEntries(defined), (member) => this.write(member));
  }

  #keyOf(named: NamedSchema): string {
    let key = this.#keys.get(named);
    if (key !== undefined) return key;
    const equal = this.#byName.get(named.name)?.find((other) => areEqual(named, other, new Map()));
    key = equal ? this.#keys.get(equal)! : freeName(keyText(named.name), this.#taken);
    this.#keys.set(named, key);
    if (!equal) {
      append(this.#byName, named.name, named);
      this.#schemas.set(key, this.write(named.schema));
    }
    return key;
  }
}

/** Compares through references. A pair that is met again counts as equal, so recursive schemas come to an end. */
function areEqual(a: unknown, b: unknown, met: Map<NamedSchema, NamedSchema[]>): boolean {
  if (a === b) return true;
  if (a instanceof NamedSchema && b instanceof NamedSchema) {
    if (met.get(a)?.includes(b)) return true;
    append(met, a, b);
    return a.name === b.name && areEqual(a.schema, b.schema, met);
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => areEqual(item, b[index], met));
  }
  if (!isObject(a) || !isObject(b) || Object.keys(a).length !== Object.keys(b).length) return false;
  const at = (object: Json, key: string): unknown =>
    key === 'required' && Array.isArray(object[key]) ? [...(object[key] as unknown[])].sort() : object[key];
  return Object.keys(a).every((key) => Object.hasOwn(b, key) && areEqual(at(a, key), at(b, key), met));
}
