const SCRATCH = Symbol('scratch');

// Express swaps the prototypes of `req` and `res`. Before V8 13 (Node 24) such an object then gets a hidden class
// of its own with each property that is added, so each one costs a copy and makes every later access miss its cache.
const hasCostlyProperties = Number.parseInt(process.versions.v8) < 13;

/**
 * Readies `req` or `res` for more properties. A `delete` has V8 keep them in a hash table, which nothing but
 * the clock can tell. `docs/performance.md` has the figures.
 */
export function readyToExtend(object: object): void {
  if (!hasCostlyProperties) return;
  const holder = object as { [SCRATCH]?: true };
  holder[SCRATCH] = true;
  delete holder[SCRATCH];
}
