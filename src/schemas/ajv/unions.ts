// ajv tries every form of a union, and reports the errors of each. Here it tries only those that the value may fit.
import { _, type KeywordCxt, type KeywordErrorDefinition, Name } from 'ajv';
import type Ajv from 'ajv/dist/core';
import { replaceKeyword, trialsOf } from './keywords';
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

function writeUnion(cxt: KeywordCxt): void {
  const { gen, data, keyword, it } = cxt;
  const tried = trialsOf(keyword) in cxt.parentSchema ? trialsOf(keyword) : keyword;
  const union = cxt.parentSchema[tried] as unknown[];
  const taken = tried === keyword ? undefined : gen.let('taken', -1);
  const choose = gen.scopeValue('func', { ref: chooserOf(union, it.allErrors === true) });
  const choice = gen.const('choice', _`${choose}(${data})`);
  const passing = gen.let('passing', 0);
  const valid = gen.name('_valid');
  // `unevaluatedProperties` must hear from every form that fits.
  const stopsAtFirst = keyword === 'anyOf' && !it.opts.unevaluated;

  for (const index of union.keys()) {
    const isChosen = _`${choice}.tries[${index}]`;
    gen.if(stopsAtFirst ? _`${passing} === 0 && ${isChosen}` : isChosen, () => {
      const form = cxt.subschema({ keyword: tried, schemaProp: index, compositeRule: true }, valid);
      gen.if(valid, () => {
        if (taken) gen.if(_`${passing} === 0`, () => gen.assign(taken, index));
        gen.code(_`${passing}++`);
        cxt.mergeEvaluated(form, Name);
      });
    });
  }
  cxt.setParams({ choice });
  cxt.result(
    keyword === 'anyOf' ? _`${passing} > 0` : _`${passing} === 1`,
    () => {
      if (taken) fillInDefaults(cxt, taken);
      cxt.reset();
    },
    () => cxt.error(true),
  );
}

/** Runs the form that was taken as it is written. The verdict has been given, so its errors don't count. */
function fillInDefaults(cxt: KeywordCxt, taken: Name): void {
  const { gen, keyword } = cxt;
  for (const index of (cxt.schema as unknown[]).keys()) {
    const place = { keyword, schemaProp: index, compositeRule: true } as const;
    gen.if(_`${taken} === ${index}`, () => void cxt.subschema(place, gen.name('_valid')));
  }
}
