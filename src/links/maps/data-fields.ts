/** Where a resource has the data that link maps read. */
export const DATA = Symbol('data');

/** A field of the data. A dotted name leads into it, unless the data has a field of that very name. */
export function readField(data: object, field: string): unknown {
  const value = (data as Record<string, unknown>)[field];
  if (value !== undefined) return value;
  const dot = field.indexOf('.');
  if (dot < 0 || field in data) return undefined;
  const inner = (data as Record<string, unknown>)[field.slice(0, dot)];
  if (inner === null) return null;
  return typeof inner === 'object' ? readField(inner, field.slice(dot + 1)) : undefined;
}

/** The field that most likely holds a value which the data lacks under `name`: `_id` for `id`, `user_id` for `userId`. */
export function similarField(data: object, name: string): string | undefined {
  const plain = (text: string): string => text.replaceAll('_', '').toLowerCase();
  const spelledOtherwise = Object.keys(data).filter((key) => plain(key) === plain(name));
  // A model's fields may be getters, which have no key.
  const guesses = [...spelledOtherwise, `_${name}`, ...(/(?:^id|[a-z]Id|_id)$/.test(name) ? ['id', '_id'] : [])];
  return guesses.find((guess) => guess !== name && guess in data);
}
