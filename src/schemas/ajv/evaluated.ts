// For `unevaluatedProperties` and `unevaluatedItems`, ajv notes what has been evaluated in variables that it declares
// within the first branch that needs them. A value that takes another branch finds none, or those of the item before.
// It also counts what an `if` that failed has read, and takes one item that `contains` found for all of them.
import { _, type Code, type KeywordCxt, Name, stringify } from 'ajv';
import { Type } from 'ajv/dist/compile/util';
import type Ajv from 'ajv/dist/core';
import { replaceKeyword } from './keywords';

const BRANCHING = ['allOf', 'anyOf', 'oneOf', 'if', 'dependentSchemas', 'dependencies', '$ref'];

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

/** Counts only what a schema that passed has evaluated. Call it before whatever else replaces these keywords. */
export function countEvaluatedExactly(ajv: Ajv, notesContains: boolean): void {
  replaceKeyword(ajv, 'if', writeIf);
  if (notesContains) replaceKeyword(ajv, 'contains', writeContains);
  replaceKeyword(ajv, 'unevaluatedItems', (cxt, writeOriginal) => {
    const { gen, it } = cxt;
    // ajv would compare the length with `true`, which stands for all items.
    if (it.items instanceof Name) it.items = gen.const('items', _`${it.items} === true ? Infinity : ${it.items}`);
    if (notesContains) writeItemsNotFound(cxt);
    else writeOriginal();
  });
}

function writeIf(cxt: KeywordCxt, writeOriginal: () => void): void {
  const subschema = cxt.subschema.bind(cxt);
  let isWritten = false;
  cxt.subschema = (place, valid) => {
    const inner = subschema(place, valid);
    if (place.keyword !== 'if') return inner;
    isWritten = true;
    cxt.mergeValidEvaluated(inner, valid);
    return { ...inner, props: undefined, items: undefined };
  };
  writeOriginal();
  if (isWritten) return;
  // ajv skips an `if` whose outcome changes nothing, but it still evaluates.
  cxt.subschema({ keyword: 'if', compositeRule: true, createErrors: false, allErrors: false }, cxt.gen.name('_valid'));
  cxt.reset();
}

/** ajv notes items only as a count, so one that `contains` found is noted among the keys, which an array lacks. */
const keyOfItem = (index: Name): Code => _`"item " + ${index}`;

function writeContains(cxt: KeywordCxt, writeOriginal: () => void): void {
  const { gen, data, it } = cxt;
  const { props, items } = it;
  if (props instanceof Name) {
    const valid = gen.name('_valid');
    gen.forRange('i', 0, _`${data}.length`, (index) => {
      cxt.subschema({ keyword: 'contains', dataProp: index, dataPropType: Type.Num, compositeRule: true }, valid);
      cxt.reset();
      gen.if(_`${valid} && ${props} !== true`, () => gen.assign(_`${props}[${keyOfItem(index)}]`, true));
    });
  }
  writeOriginal();
  it.items = items;
}

function writeItemsNotFound(cxt: KeywordCxt): void {
  const { gen, data, it } = cxt;
  const { props, items = 0 } = it;
  it.items = true;
  if (items === true || props === true) return;
  gen.forRange('i', items, _`${data}.length`, (index) => {
    const isLeft = props instanceof Name ? _`${props} !== true && !${props}?.[${keyOfItem(index)}]` : true;
    const place = { keyword: 'unevaluatedItems', dataProp: index, dataPropType: Type.Num };
    gen.if(isLeft, () => void cxt.subschema(place, gen.name('valid')));
  });
}
