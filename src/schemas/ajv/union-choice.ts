// Picks the forms of a union (the items of `anyOf` or `oneOf`) that a value may fit. A form is left out only if it
// would fail. A tag is a key whose value tells forms apart, such as `kind: { const: 'card' }`.
import { describeForm, type UnionForm } from './union-forms';

/** The forms to try. */
export interface UnionChoice {
  /** By the form's place in the union. */
  tries: readonly boolean[];
  forms: readonly UnionForm[];
  /** Why no form is left: the key that tells them apart is missing, or has none of these values. */
  wrongTag?: { key: string; allowed?: readonly unknown[] };
}

type Choose<Value> = (value: Value) => UnionChoice;
type SentObject = Readonly<Record<string, unknown>>;

/**
 * Chooses by type, and then by tags. With `byRequired` it goes on to the keys that only some forms require, which
 * costs more than it saves, but keeps the errors of the others out of a list.
 */
export function chooserOf(union: readonly unknown[], byRequired: boolean): Choose<unknown> {
  const forms = union.map((form, index) => describeForm(form, index));
  const objects = forms.filter((form) => form.takesObject);
  const arrays = forms.filter((form) => form.takesArray);
  // Where no form has the type, each says which type it wants.
  const all = choiceOf(forms);
  const ofArray = arrays.length > 0 ? choiceOf(arrays) : all;
  const chooseObject = objects.length > 0 ? byTags(objects, []) : () => all;
  return (value) => {
    if (typeof value !== 'object' || value === null) return all;
    if (Array.isArray(value)) return ofArray;
    const choice = chooseObject(value as SentObject);
    return byRequired && choice !== all && choice.forms.length > 1 ? byKeys(choice, value as SentObject) : choice;
  };
}

function choiceOf(forms: readonly UnionForm[], wrongTag?: UnionChoice['wrongTag']): UnionChoice {
  const tries: boolean[] = [];
  for (const { index } of forms) tries[index] = true;
  return { tries, forms, wrongTag };
}

function byTags(forms: readonly UnionForm[], usedKeys: readonly string[]): Choose<SentObject> {
  const key = bestTag(forms, usedKeys);
  if (key === undefined) {
    const choice = choiceOf(forms);
    return () => choice;
  }
  // Made when first needed: with several tags, there may be very many ways through them.
  const among = (mayFit: (form: UnionForm) => boolean, allowed?: unknown[]): Choose<SentObject> => {
    const left = forms.filter(mayFit);
    const none = choiceOf([], { key, allowed });
    let next: Choose<SentObject> | undefined;
    return left.length === 0 ? () => none : (value) => (next ??= byTags(left, [...usedKeys, key]))(value);
  };
  const tags = [...new Set(forms.flatMap((form) => [...(form.tags.get(key) ?? [])]))];
  const known = new Map(tags.map((tag) => [tag, among((form) => form.tags.get(key)?.has(tag) ?? true, tags)]));
  const unknown = among((form) => !form.tags.has(key), tags);
  const absent = among((form) => !form.required.has(key));
  return (value) => {
    const tag = value[key];
    return (tag === undefined || !Object.hasOwn(value, key) ? absent : (known.get(tag) ?? unknown))(value);
  };
}

/** The key on whose values the forms differ most. One that a single form lists values for is an ordinary field. */
function bestTag(forms: readonly UnionForm[], usedKeys: readonly string[]): string | undefined {
  let best: string | undefined;
  let mostLists = 1;
  for (const key of new Set(forms.flatMap((form) => [...form.tags.keys()]))) {
    const lists = forms.flatMap(({ tags }) => (tags.has(key) ? JSON.stringify([...tags.get(key)!].sort()) : []));
    const count = new Set(lists).size;
    if (count > mostLists && !usedKeys.includes(key)) [best, mostLists] = [key, count];
  }
  return best;
}

function byKeys(choice: UnionChoice, value: SentObject): UnionChoice {
  const { forms } = choice;
  const has = (key: string): boolean => Object.hasOwn(value, key);
  const tellsApart = (key: string): boolean => has(key) && !forms.every((form) => form.required.has(key));
  const meant = new Set(forms.filter((form) => [...form.required].some(tellsApart)));
  return meant.size > 0 ? choiceOf(forms.filter((form) => meant.has(form) || [...form.required].every(has))) : choice;
}
