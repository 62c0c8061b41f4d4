// Express swaps the prototypes of `req` and `res`. Before V8 13 (Node 24) such an object then gets a hidden class
// of its own with each property that is added, so each one costs a copy and makes every later access miss its cache.
const hasCostlyProperties = Number.parseInt(process.versions.v8) < 13;

/**
 * Readies `req` or `res` for more properties, by deleting one that it has and putting it back as it was.
 * V8 then keeps them in a hash table. `docs/performance.md` has the figures.
 */
export function readyToExtend<Holder extends object>(object: Holder, key: keyof Holder): void {
  const property = hasCostlyProperties && Object.getOwnPropertyDescriptor(object, key);
  if (property && Reflect.deleteProperty(object, key)) Object.defineProperty(object, key, property);
}
