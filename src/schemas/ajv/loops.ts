// The keywords that apply a schema to each item or key. The client decides how many there are, so each must take
// little time and add few errors.
import { _, type Code, type KeywordCxt, Name, type SchemaCxt } from 'ajv';
import names from 'ajv/dist/compile/names';
import type Ajv from 'ajv/dist/core';
import { MAX_AJV_ERRORS, MAX_PATH_BYTES } from '../limits';
import { replaceKeyword } from './keywords';

type WriteSubschema = KeywordCxt['subschema'];

const OVER_ITEMS = ['items', 'prefixItems', 'additionalItems', 'unevaluatedItems'];
const OVER_KEYS = ['additionalProperties', 'patternProperties', 'unevaluatedProperties'];

/** Makes the loops stop at enough errors, and read a long key once. */
export function boundLoops(ajv: Ajv): void {
  for (const keyword of [...OVER_ITEMS, ...OVER_KEYS]) {
    replaceKeyword(ajv, keyword, writeLoop, { trackErrors: true });
  }
  // An item that is not the one looked for is no error, and ajv would keep one for each.
  replaceKeyword(ajv, 'contains', (cxt, writeOriginal) => {
    const subschema = cxt.subschema.bind(cxt);
    cxt.subschema = (place, valid) => {
      const inner = subschema(place, valid);
      cxt.reset();
      return inner;
    };
    // For an empty array, ajv would read the outcome of the array before it.
    const result = cxt.result.bind(cxt);
    cxt.result = (valid, ...actions) =>
      result(cxt.params.min === 0 ? valid : _`${cxt.data}.length > 0 && ${valid}`, ...actions);
    writeOriginal();
  });
}

function writeLoop(cxt: KeywordCxt, writeOriginal: () => void): void {
  const { gen, keyword, errsCount, allErrors } = cxt;
  const original = cxt.subschema.bind(cxt);
  const subschema = OVER_KEYS.includes(keyword) ? withKeyEscapedOnce(cxt, original) : original;
  const hasEnoughErrors = _`${names.errors} - ${errsCount} > ${allErrors ? MAX_AJV_ERRORS : 0}`;
  const turnsLeft = allErrors ? declareTurnsLeft(cxt) : undefined;
  cxt.subschema = (place, valid) => {
    gen.if(turnsLeft ? _`${hasEnoughErrors} || ${turnsLeft}-- <= 0` : hasEnoughErrors);
    gen.var(valid, false);
    gen.else();
    const inner = subschema(place, valid);
    gen.endIf();
    return inner;
  };
  // Left to itself, ajv skips `contains` and `uniqueItems` after a tuple that is longer than the array.
  gen.block(writeOriginal);
  cxt.ok(_`${names.errors} === ${errsCount}`);
}

/** Of too many items or keys, which is an error already, only as many are checked as are allowed. */
function declareTurnsLeft({ gen, data, keyword, parentSchema }: KeywordCxt): Name | undefined {
  const isOverKeys = OVER_KEYS.includes(keyword);
  const most: unknown = isOverKeys ? parentSchema.maxProperties : parentSchema.maxItems;
  if (typeof most !== 'number') return undefined;
  const count = isOverKeys ? _`Object.keys(${data}).length` : _`${data}.length`;
  return gen.let('turnsLeft', _`${count} > ${most} ? ${most} : Infinity`);
}

/** ajv escapes a key anew for each error and `$ref` beneath it, also in a form of a union that is only tried. */
function withKeyEscapedOnce({ gen, data, it }: KeywordCxt, subschema: WriteSubschema): WriteSubschema {
  return ({ dataProp: key, ...place }, valid): SchemaCxt => {
    if (!(key instanceof Name)) return subschema({ ...place, dataProp: key }, valid);
    const { errorPath } = it;
    const path: Code = errorPath.emptyStr() ? _`""` : errorPath;
    const append = gen.scopeValue('func', { ref: appendKey });
    const keyPath = gen.const('path', _`${append}(${path}, ${key}, ${names.instancePath}.length)`);
    Object.assign(it, { errorPath: keyPath });
    const inner = subschema({ ...place, data: _`${data}[${key}]` }, valid);
    Object.assign(it, { errorPath });
    return inner;
  };
}

/** Adds a key to an error's path. It stops just past the limit, where `boundFailures` cuts the path anyway. */
function appendKey(path: string, key: string, lengthBefore: number): string {
  if (lengthBefore + path.length > MAX_PATH_BYTES) return path;
  const step = key.slice(0, MAX_PATH_BYTES);
  return `${path}/${/[~/]/.test(step) ? step.replaceAll('~', '~0').replaceAll('/', '~1') : step}`;
}
