// ajv tries every form of a union, and reports the errors of each. Here it tries only those that the value may fit.
import { _, type KeywordCxt, type KeywordErrorDefinition, Name } from 'ajv';
import type Ajv from 'ajv/dist/core';
import { lenientTrialsOf, replaceKeyword, trialsOf } from './keywords';
import { chooserOf, type UnionChoice } from './union-choice';

/** The `params` of a union's own error. */
export interface UnionErrorParams {
  choice: UnionChoice;
}

const error: KeywordErrorDefinition = {
  message: ({ keyword }) => `must match ${keyword === 'oneOf' ? 'exactly one' : 'a'} schema in ${keyword}`,
  params: ({ params }) => _`{choice: ${params.choice}}`,
};

/** Makes `anyOf` and `oneOf` leave out the forms that can't fit. */
export function narrowUnions(ajv: Ajv): void {
  for (const keyword of ['anyOf', 'oneOf']) replaceKeyword(ajv, keyword, writeUnion, { error });
}

/** The variables of a union's code: the forms that were tried, how many of them fit, and the first of those. */
type Trial = Record<'choice' | 'passing' | 'taken', Name>;

function writeUnion(cxt: KeywordCxt): void {
  const { gen, keyword, parentSchema } = cxt;
  const trial = { choice: gen.let('choice'), passing: gen.let('passing', 0), taken: gen.let('taken', -1) };
  const { choice, passing, taken } = trial;
  const fits = keyword === 'anyOf' ? _`${passing} > 0` : _`${passing} === 1`;
  const hasCopies = trialsOf(keyword) in parentSchema;
  tryForms(cxt, hasCopies ? trialsOf(keyword) : keyword, trial);

  // The verdict has been given, so the errors of the form that fills in its defaults don't count.
  if (hasCopies) gen.if(fits, () => runForm(cxt, taken));
  if (lenientTrialsOf(keyword) in parentSchema) {
    gen.if(_`${passing} === 0`, () => {
      cxt.reset();
      tryForms(cxt, lenientTrialsOf(keyword), trial);
      // Here they do, as only that form can tell whether it fills in the keys that are missing.
      gen.if(fits, () => {
        cxt.reset();
        runForm(cxt, taken, (valid) => gen.if(_`!${valid}`, () => gen.assign(passing, 0)));
      });
    });
  }
  cxt.setParams({ choice });
  cxt.result(
    fits,
    () => cxt.reset(),
    () => cxt.error(true),
  );
}

/** Tries the forms that stand under `tried`. */
function tryForms(cxt: KeywordCxt, tried: string, { choice, passing, taken }: Trial): void {
  const { gen, data, keyword, it } = cxt;
  const union = cxt.parentSchema[tried] as unknown[];
  const choose = gen.scopeValue('func', { ref: chooserOf(union, it.allErrors === true) });
  gen.assign(choice, _`${choose}(${data})`);
  const valid = gen.name('_valid');
  // `unevaluatedProperties` must hear from every form that fits.
  const stopsAtFirst = keyword === 'anyOf' && !it.opts.unevaluated;

  for (const index of union.keys()) {
    const isChosen = _`${choice}.tries[${index}]`;
    gen.if(stopsAtFirst ? _`${passing} === 0 && ${isChosen}` : isChosen, () => {
      const form = cxt.subschema({ keyword: tried, schemaProp: index, compositeRule: true }, valid);
      gen.if(valid, () => {
        gen.if(_`${passing} === 0`, () => gen.assign(taken, index));
        gen.code(_`${passing}++`);
        cxt.mergeEvaluated(form, Name);
      });
    });
  }
}

/** Runs the form that was taken as it is written, and so with its defaults. */
function runForm(cxt: KeywordCxt, taken: Name, withVerdict?: (valid: Name) => void): void {
  const { gen, keyword } = cxt;
  for (const index of (cxt.schema as unknown[]).keys()) {
    gen.if(_`${taken} === ${index}`, () => {
      const valid = gen.name('_valid');
      cxt.subschema({ keyword, schemaProp: index, compositeRule: true }, valid);
      withVerdict?.(valid);
    });
  }
}
