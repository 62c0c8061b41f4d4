// What is done for the sake of how V8 works. Each changes only the speed.

/**
 * A constructor may return another object, and a subclass then adds its private fields to that. So an object can
 * remember something, yet stay as it is. A WeakMap entry for each object costs several times as much.
 */
export class Adopter {
  constructor(object: object) {
    return object;
  }
}

/** The parts as one piece of memory. `+` would make a tree of them, to be walked wherever the text is used. */
export function flat(...parts: string[]): string {
  return parts.join('');
}

// Express swaps the prototypes of `req` and `res`. Before V8 13 (Node 24) such an object then gets a hidden class
// of its own with each property that is added, so each one costs a copy and makes every later access miss its cache.
const hasCostlyProperties = Number.parseInt(process.versions.v8) < 13;

/**
 * Readies `req` or `res` for more properties, by deleting one that it has and putting it back as it was.
 * V8 then keeps them in a hash table.
 */
export function readyToExtend<Holder extends object>(object: Holder, key: keyof Holder): void {
  const property = hasCostlyProperties && Object.getOwnPropertyDescriptor(object, key);
  if (property && Reflect.deleteProperty(object, key)) Object.defineProperty(object, key, property);
}
