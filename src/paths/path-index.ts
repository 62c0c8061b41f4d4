import type { Pattern } from './pattern';
import { fixedText, type Leaf, segmentsOf, variantsOf } from './tokens';

const ONE = Symbol('one segment');
const MANY = Symbol('any number of segments');

/** A segment as the index sees it: its text in lower case, or a place for values. */
type Step = string | typeof ONE | typeof MANY;

class Branch<T> {
  readonly children = new Map<Step, Branch<T>>();
  readonly items: T[] = [];
}

/** Finds the few patterns that could match a path, without trying them all. Their matchers decide. */
export class PathIndex<T> {
  readonly #root = new Branch<T>();

  add(pattern: Pattern, item: T): void {
    for (const steps of stepsOf(pattern)) {
      let branch = this.#root;
      for (const step of steps) {
        if (!branch.children.has(step)) branch.children.set(step, new Branch());
        branch = branch.children.get(step)!;
      }
      if (branch.items.at(-1) !== item) branch.items.push(item);
    }
  }

  /** What could match this path. */
  near(pathname: string): Set<T> {
    const found = new Set<T>();
    collect(this.#root, pathname.toLowerCase().split('/').filter(Boolean), 0, found);
    return found;
  }

  /** What could match a path that this pattern matches. */
  overlapping(pattern: Pattern): Set<T> {
    const found = new Set<T>();
    for (const steps of stepsOf(pattern)) collect(this.#root, steps, 0, found);
    return found;
  }
}

function collect<T>(branch: Branch<T>, steps: readonly Step[], at: number, found: Set<T>): void {
  const step = steps[at];
  for (const item of branch.children.get(MANY)?.items ?? []) found.add(item);
  if (step === undefined || step === MANY) for (const item of branch.items) found.add(item);
  if (step === undefined) return;
  const children =
    typeof step === 'string' ? [branch.children.get(step), branch.children.get(ONE)] : branch.children.values();
  for (const child of children) if (child) collect(child, steps, step === MANY ? at : at + 1, found);
}

function stepsOf(pattern: Pattern): Step[][] {
  return variantsOf(pattern.tokens).map((leaves) => {
    const steps: Step[] = [];
    for (const segment of segmentsOf(leaves)) {
      if (segment.some(maySpanSegments)) return [...steps, MANY];
      steps.push(fixedText(segment)?.toLowerCase() ?? ONE);
    }
    return pattern.opaque ? [...steps, MANY] : steps;
  });
}

function maySpanSegments(leaf: Leaf): boolean {
  return leaf.type === 'wildcard' || (leaf.type === 'param' && /[./^*]|\\[DSW]/.test(leaf.pattern ?? ''));
}
