// TypeBox's `Type.Refine` hides functions on a schema. They expect a value that has passed the rest of that schema.
import { _ } from 'ajv';
import names from 'ajv/dist/compile/names';
import type Ajv from 'ajv/dist/core';
import { dropsPromise } from '../../checks';
import { HypermediaError } from '../../errors/error';
import { detailOf } from '../library-failures';
import { type EditableSchema, type Refinement, refinementsOf } from '../schema';
import { replaceKeyword } from './keywords';
import { moveTarget } from './refs';

/** What is read from the schema's own place, by ajv or by a `$ref`. */
const STAYING = new Set(['default', '$defs', 'definitions', '$id', '$anchor', '$dynamicAnchor']);

/** Moves the rules of a refined schema into an `allOf`, after which the refinements run. */
export function putRulesBeforeRefinements(schema: EditableSchema): void {
  if (!refinementsOf(schema)) return;
  const rules = Object.entries(schema).filter(([keyword]) => !STAYING.has(keyword));
  for (const [keyword] of rules) delete schema[keyword];
  const inner = Object.fromEntries(rules);
  schema.allOf = [inner];
  moveTarget(schema, inner);
}

export function runRefinements(ajv: Ajv): void {
  replaceKeyword(
    ajv,
    'allOf',
    (cxt, writeOriginal) => {
      writeOriginal();
      const { gen, data, errsCount, parentSchema } = cxt;
      const refinements = refinementsOf(parentSchema);
      if (!refinements) return;
      const refuse = gen.scopeValue('func', { ref: (value: unknown) => refusalOf(refinements, value) });
      const detail = gen.const('detail', _`${names.errors} === ${errsCount} && ${refuse}(${data})`);
      cxt.setParams({ detail });
      cxt.fail(detail);
    },
    { trackErrors: true, error: { message: ({ params }) => _`${params.detail}` } },
  );
}

function refusalOf(refinements: readonly Refinement[], value: unknown): string | undefined {
  for (const refinement of refinements) {
    const answer = (refinement.check ?? refinement.refine ?? refinement.callback)!(value);
    if (dropsPromise(answer)) {
      throw new HypermediaError('INVALID_OPTION', 'The check of Type.Refine gave a promise. Make it answer at once.');
    }
    if (answer) continue;
    const { error, message = '' } = refinement;
    // A function that takes no value can't quote it.
    return detailOf({ message: error?.(value) ?? message }, error?.length ? value : undefined);
  }
  return undefined;
}
