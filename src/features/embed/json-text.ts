// Finds the objects that have `_links` in JSON text. Parts are put into the text itself, since parsing it and writing
// it again would round an integer past 2^53.

/** An object or an array of the text. */
interface Container {
  readonly parent: Container | undefined;
  /** Its key in its parent. An item of an array has none. */
  readonly key: string | undefined;
  readonly start: number;
  end: number;
  links?: Container;
  /** `null` where `_embedded` is no object. */
  embedded?: Container | null;
  /** Only those of an `_embedded` are kept. */
  keys?: string[];
}

/** An object with `_links`. */
export interface Holder {
  readonly links: Readonly<Record<string, unknown>>;
  /** The keys that lead to it. */
  keys(): readonly string[];
  /** The relations in its `_embedded`, or `undefined` if it has none. */
  readonly embedded: readonly string[] | undefined;
  /** Where the brace stands that ends its `_embedded`, or else itself. */
  readonly end: number;
}

/** The text must be JSON. */
export function holdersIn(text: string): Holder[] {
  const found: Container[] = [];
  let open: Container | undefined;
  let key: string | undefined;
  let [from, to] = [0, 0];
  let depthInLinks = 0;
  for (let index = 0; index < text.length; index++) {
    const char = text[index];
    if (char === '"') {
      from = index;
      to = index = endOfString(text, index);
    } else if (char === ':' && depthInLinks === 0) {
      key = text.slice(from + 1, to);
      if (key.includes('\\')) key = JSON.parse(`"${key}"`) as string;
      open!.keys?.push(key);
      if (key === '_embedded') open!.embedded = null;
    } else if (char === ',') {
      key = undefined;
    } else if (char === '{' || char === '[') {
      const inner: Container = { parent: open, key, start: index, end: index };
      if (key === '_links' || depthInLinks > 0) depthInLinks++;
      if (char === '{' && key === '_links') found.push(Object.assign(open!, { links: inner }));
      if (char === '{' && key === '_embedded') open!.embedded = Object.assign(inner, { keys: [] });
      [open, key] = [inner, undefined];
    } else if (char === '}' || char === ']') {
      if (depthInLinks > 0) depthInLinks--;
      open!.end = index;
      [open, key] = [open!.parent, undefined];
    }
  }
  return [...new Set(found)]
    .filter(({ embedded }) => embedded !== null)
    .map((object) => ({
      links: JSON.parse(text.slice(object.links!.start, object.links!.end + 1)) as Holder['links'],
      keys: () => keysTo(object),
      embedded: object.embedded?.keys,
      end: (object.embedded ?? object).end,
    }));
}

function endOfString(text: string, start: number): number {
  let index = start + 1;
  while (text[index] !== '"') index += text[index] === '\\' ? 2 : 1;
  return index;
}

function keysTo(container: Container): string[] {
  const keys: string[] = [];
  for (let at: Container | undefined = container; at; at = at.parent) if (at.key !== undefined) keys.push(at.key);
  return keys.reverse();
}

/** What to put at a holder's `end`, for it to embed these `"relation":value` too. */
export function insertionFor({ embedded }: Holder, members: readonly string[]): string {
  if (members.length === 0) return '';
  if (embedded === undefined) return `,"_embedded":{${members.join(',')}}`;
  return (embedded.length > 0 ? ',' : '') + members.join(',');
}

export function isObjectOrArray(text: string): boolean {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null;
  } catch {
    return false;
  }
}
