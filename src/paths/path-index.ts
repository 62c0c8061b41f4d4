import { fixedText, type Leaf, segmentsOf, type Token, variantsOf } from './tokens';
import type { WholePath } from './whole-path';

/** Ends the step of a segment that has values. No segment's own text holds it. */
const OPEN = '/';
const MANY = Symbol('any number of segments');

/** A segment as the index sees it: its text in lower case, or that before its first value and then `OPEN`. */
type Step = string | typeof MANY;

class Branch<T> {
  readonly children = new Map<Step, Branch<T>>();
  readonly items: T[] = [];
  /** How much text stands before `OPEN` in the children's steps. */
  readonly #leads = new Set<number>();
  #anyChild: Branch<T> | undefined;

  /** All children as one, so that a step for any segment need not try each. */
  get anyChild(): Branch<T> {
    if (!this.#anyChild) {
      this.#anyChild = new Branch();
      for (const child of this.children.values()) this.#anyChild.#absorb(child);
    }
    return this.#anyChild;
  }

  /** The children that could match a segment with this text. */
  childrenFor(text: string): (Branch<T> | undefined)[] {
    return [
      text,
      ...[...this.#leads].filter((lead) => lead <= text.length).map((lead) => text.slice(0, lead) + OPEN),
    ].map((step) => this.children.get(step));
  }

  childAt(step: Step): Branch<T> {
    if (step !== MANY && step.endsWith(OPEN)) this.#leads.add(step.length - OPEN.length);
    if (!this.children.has(step)) this.children.set(step, new Branch());
    return this.children.get(step)!;
  }

  #absorb({ items, children }: Branch<T>): void {
    for (const item of items) this.items.push(item);
    for (const [step, child] of children) this.childAt(step).#absorb(child);
  }
}

/** Finds the few routes that could match a path, without trying them all. Their matchers decide. */
export class PathIndex<T extends { wholePath: WholePath }> {
  readonly #root = new Branch<T>();

  constructor(items: readonly T[]) {
    for (const item of items) {
      for (const steps of stepsOf(item.wholePath)) {
        const branch = steps.reduce((outer, step) => outer.childAt(step), this.#root);
        if (branch.items.at(-1) !== item) branch.items.push(item);
      }
    }
  }

  /** What could match this path. */
  near(pathname: string): Set<T> {
    const found = new Set<T>();
    collect(this.#root, pathname.toLowerCase().split('/').filter(Boolean), 0, found);
    return found;
  }

  /** What could match a path that is made from these tokens. */
  overlapping(tokens: readonly Token[]): Set<T> {
    const found = new Set<T>();
    for (const steps of stepsOf({ tokens, opaque: false })) collect(this.#root, steps, 0, found);
    return found;
  }
}

function collect<T>(branch: Branch<T>, steps: readonly Step[], at: number, found: Set<T>): void {
  const step = steps[at];
  for (const item of branch.children.get(MANY)?.items ?? []) found.add(item);
  if (step === undefined || step === MANY) for (const item of branch.items) found.add(item);
  if (step === undefined || branch.children.size === 0) return;
  const children = step === MANY || step.endsWith(OPEN) ? [branch.anyChild] : branch.childrenFor(step);
  for (const child of children) if (child) collect(child, steps, step === MANY ? at : at + 1, found);
}

function stepsOf(pattern: Pick<WholePath, 'tokens' | 'opaque'>): Step[][] {
  return variantsOf(pattern.tokens).map((leaves) => {
    const steps: Step[] = [];
    for (const segment of segmentsOf(leaves)) {
      if (segment.some(maySpanSegments)) return [...steps, MANY];
      steps.push((fixedText(segment) ?? (fixedText(segment.slice(0, 1)) ?? '') + OPEN).toLowerCase());
    }
    return pattern.opaque ? [...steps, MANY] : steps;
  });
}

function maySpanSegments(leaf: Leaf): boolean {
  return leaf.type === 'wildcard' || (leaf.type === 'param' && /[./^*]|\\[DSW]/.test(leaf.pattern ?? ''));
}
