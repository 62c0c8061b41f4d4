// For `unevaluatedProperties` and `unevaluatedItems`, ajv notes what has been evaluated in variables that it declares
// within the first branch that needs them. A value that takes another branch finds none, or those of the item before.
import { type KeywordCxt, Name, stringify } from 'ajv';
import type Ajv from 'ajv/dist/core';
import { replaceKeyword } from './keywords';

const BRANCHING = ['anyOf', 'oneOf', 'if', 'dependentSchemas', 'dependencies', '$ref'];

/** Declares them before the branches. Call it after whatever else replaces these keywords. */
export function declareEvaluatedFirst(ajv: Ajv): void {
  for (const keyword of BRANCHING) {
    replaceKeyword(ajv, keyword, (cxt, writeOriginal) => {
      declareEvaluated(cxt);
      writeOriginal();
    });
  }
}

function declareEvaluated({ gen, it }: KeywordCxt): void {
  if (it.props !== true && !(it.props instanceof Name)) it.props = gen.var('props', stringify(it.props ?? {}));
  if (it.items !== true && !(it.items instanceof Name)) it.items = gen.var('items', it.items ?? 0);
}
