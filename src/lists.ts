/** A list, whether one item or several were given. */
export function listOf<T>(value: T | readonly T[]): readonly T[] {
  return Array.isArray(value) ? value : [value as T];
}

/** Adds to the list under a key. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The items of a list and of the lists in it, at any depth. It is quicker than `flat(Infinity)`. */
export function flatten(list: readonly unknown[], items: unknown[] = []): unknown[] {
  list.forEach((item) => (Array.isArray(item) ? flatten(item, items) : items.push(item)));
  return items;
}
