/** A place for a value. `pattern` is Express 4's inline `(\d+)`. */
export interface Variable {
  type: 'param' | 'wildcard';
  name: string;
  pattern?: string;
}

/** A part of a path that is always there. */
export type Leaf = Variable | { type: 'text'; value: string };

/** A part of a path, the same for both of Express's syntaxes. A group is optional. */
export type Token = Leaf | { type: 'group'; tokens: Token[] };

/** What stands between two slashes. */
export type Segment = Leaf[];

/** Every variable, optional ones included, in order. */
export function variablesOf(tokens: readonly Token[]): Variable[] {
  return longest(tokens).filter((leaf) => leaf.type !== 'text');
}

/** The path with every optional part. */
export function longest(tokens: readonly Token[], leaves: Leaf[] = []): Leaf[] {
  // `flatMap` is slow, and this runs several times for each declared route.
  for (const token of tokens) {
    if (token.type === 'group') longest(token.tokens, leaves);
    else leaves.push(token);
  }
  return leaves;
}

/** The path with no optional part. */
export function shortest(tokens: readonly Token[]): Leaf[] {
  return tokens.filter((token) => token.type !== 'group');
}

// path-to-regexp 8 has the same limit for each path; mounts could multiply it.
const MAX_VARIANTS = 256;

/** Each way to take or leave the optional parts, the longest first. */
export function variantsOf(tokens: readonly Token[]): Leaf[][] {
  let variants: Leaf[][] = [[]];
  for (const token of tokens) {
    if (token.type === 'group') {
      const endings = [...variantsOf(token.tokens), []];
      variants = variants.flatMap((start) => endings.map((end) => [...start, ...end])).slice(0, MAX_VARIANTS);
    } else {
      for (const variant of variants) variant.push(token);
    }
  }
  return variants;
}

/** Splits at the slashes. Empty segments are left out. */
export function segmentsOf(leaves: readonly Leaf[]): Segment[] {
  const segments: Segment[] = [[]];
  for (const leaf of leaves) {
    if (leaf.type !== 'text') {
      segments.at(-1)!.push(leaf);
      continue;
    }
    leaf.value.split('/').forEach((value, index) => {
      if (index > 0) segments.push([]);
      const segment = segments.at(-1)!;
      const last = segment.at(-1);
      if (last?.type === 'text') segment[segment.length - 1] = { type: 'text', value: last.value + value };
      else if (value !== '') segment.push({ type: 'text', value });
    });
  }
  return segments.filter((segment) => segment.length > 0);
}

/** The text of a segment that has no variable. */
export function fixedText(segment: Segment): string | undefined {
  return segment.length === 1 && segment[0]!.type === 'text' ? segment[0]!.value : undefined;
}

/** Whether this is the whole segment `v:version`. */
export function isVersionSegment([first, second, ...rest]: Segment): boolean {
  const startsWithV = first?.type === 'text' && first.value.toLowerCase() === 'v';
  return startsWithV && second?.type === 'param' && second.name === 'version' && rest.length === 0;
}

/** The leaves as text, with each variable as `write` gives it. */
export function spell(leaves: readonly Leaf[], write: (variable: Variable) => string): string {
  return leaves.map((leaf) => (leaf.type === 'text' ? leaf.value : write(leaf))).join('');
}
