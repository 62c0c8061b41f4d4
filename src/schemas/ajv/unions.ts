// ajv tries every form of a union, and reports the errors of each. Here it tries only those that the value may fit.
import { _, type KeywordCxt, type KeywordErrorDefinition, Name } from 'ajv';
import type Ajv from 'ajv/dist/core';
import { replaceKeyword } from './keywords';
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
  const union = cxt.schema as unknown[];
  const choose = gen.scopeValue('func', { ref: chooserOf(union, it.allErrors === true) });
  const choice = gen.const('choice', _`${choose}(${data})`);
  const passing = gen.let('passing', 0);
  const valid = gen.name('_valid');
  // `unevaluatedProperties` must hear from every form that fits.
  const stopsAtFirst = keyword === 'anyOf' && !it.opts.unevaluated;

  for (const index of union.keys()) {
    const isChosen = _`${choice}.tries[${index}]`;
    gen.if(stopsAtFirst ? _`${passing} === 0 && ${isChosen}` : isChosen, () => {
      const form = cxt.subschema({ keyword, schemaProp: index, compositeRule: true }, valid);
      gen.if(valid, () => {
        gen.code(_`${passing}++`);
        cxt.mergeEvaluated(form, Name);
      });
    });
  }
  cxt.setParams({ choice });
  cxt.result(
    keyword === 'anyOf' ? _`${passing} > 0` : _`${passing} === 1`,
    () => cxt.reset(),
    () => cxt.error(true),
  );
}
