// A library makes an issue for each required key that is missing, and can't be told to stop. Three bytes, `{},`, so
// cost as many issues as a row has keys, and 100 KB of them fill the heap. Such an input is first checked in part.
import { isPlainObject } from '../checks';
import { andThen, type MaybePromise } from '../promises';
import { copyWithinLimits } from './limits';
import type { Keywords } from './schema';
import { askLibrary, type Issue, pathOf, type StandardSchema } from './standard';
import { type Subschema, subschemaOf } from './subschema';

/** How many missing keys are kept for each place in the schema. */
const MAX_MISSING_KEYS = 2000;
/** An input with no more values than this can't have very many issues. */
const FEW_VALUES = 100;

const LEFT_OUT = Symbol('left out');

/**
 * Issues for which an input with very many missing keys is sure to fail. It is `undefined` for any other input, which
 * must then be checked whole. `values` is how many values the input has.
 */
export function earlyRefusal(
  schema: StandardSchema,
  json: Keywords,
  input: unknown,
  values: number,
): MaybePromise<Issue[] | undefined> {
  if (values <= FEW_VALUES) return undefined;
  const cut = new Cut(input, subschemaOf(json));
  if (cut.part === input) return undefined;
  // A library may change what it is given.
  return andThen(askLibrary(schema, copyWithinLimits(cut.part).value, true), ({ issues }) => {
    const sure = Array.from(issues ?? []).filter((issue) => cut.isSure(issue, []));
    return sure.length > 0 ? sure : undefined;
  });
}

class Cut {
  /** The input without the items and optional keys that lack too much. What is whole is the input's own. */
  readonly part: unknown;
  readonly #missing = new Map<Subschema, number>();
  /** The objects that lack keys, and were kept whole. */
  readonly #lacking = new Set<unknown>();

  constructor(
    private readonly input: unknown,
    schema: Subschema,
  ) {
    this.part = this.#keep(input, schema, false);
  }

  /** Whether the whole input has this issue too. A rule of the app's may have looked at what was left out. */
  isSure(issue: Issue, base: readonly string[], isOfForm = false): boolean {
    if (issue.code === 'custom' || issue.code === 'predicate' || (issue.kind ?? 'schema') !== 'schema') return false;
    const path = [...base, ...pathOf(issue)];
    let [whole, part] = [this.input, this.part];
    for (const step of path) {
      if (this.#lacking.has(part)) return true;
      [whole, part] = [memberOf(whole, step), memberOf(part, step)];
    }
    if (this.#lacking.has(part)) return true;
    // Zod's union of a row and a list of rows fails as a whole, and says why each form did.
    if (issue.code === 'invalid_union' && issue.errors?.length) {
      return issue.errors.every((ofForm) => ofForm.some((inner) => this.isSure(inner, path, true)));
    }
    return isOfForm && issue.code === 'invalid_type' && (part === undefined) === (whole === undefined);
  }

  #keep(value: unknown, schema: Subschema, mayGo: boolean): unknown {
    if (Array.isArray(value)) return this.#keepItems(value, schema);
    if (!isPlainObject(value)) return value;
    const missing = schema.countMissing(value);
    if (missing > 0) {
      const before = this.#missing.get(schema) ?? 0;
      if (mayGo && before >= MAX_MISSING_KEYS) return LEFT_OUT;
      this.#missing.set(schema, before + missing);
    }
    let kept = value;
    for (const key of Object.keys(value)) {
      if (typeof value[key] !== 'object') continue;
      const isRequired = schema.required.has(key);
      const inner = this.#keep(value[key], schema.atKey(key), mayGo || !isRequired);
      if (inner === value[key]) continue;
      if (inner === LEFT_OUT && isRequired) return LEFT_OUT;
      if (kept === value) kept = { ...value };
      if (inner === LEFT_OUT) delete kept[key];
      else kept[key] = inner;
    }
    if (missing > 0 && kept === value) this.#lacking.add(value);
    return kept;
  }

  /** A list ends at the first item that is left out, so that the others keep their places. */
  #keepItems(items: unknown[], schema: Subschema): unknown[] {
    let kept = items;
    for (const [index, item] of items.entries()) {
      if (typeof item !== 'object') continue;
      const inner = this.#keep(item, schema.atIndex(index), true);
      if (inner === LEFT_OUT) return kept.slice(0, index);
      if (inner === item) continue;
      if (kept === items) kept = [...items];
      kept[index] = inner;
    }
    return kept;
  }
}

function memberOf(value: unknown, key: string): unknown {
  const isThere = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
  return isThere ? (value as Record<string, unknown>)[key] : undefined;
}
