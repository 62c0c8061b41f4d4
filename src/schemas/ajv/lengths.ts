// `maxLength` is what keeps a slow `pattern` or `format` from long text. ajv runs those all the same when it lists
// every error, and always runs the ones under `$ref` and `allOf` first.
import { _, type KeywordCxt, type KeywordErrorDefinition } from 'ajv';
import type Ajv from 'ajv/dist/core';
import codePointCount from 'ajv/dist/runtime/ucs2length';
import { firstKeyword, LENGTH_FIRST, replaceKeyword } from './keywords';
import { withItsParts } from './refs';

const error: KeywordErrorDefinition = {
  message: ({ schema }) => `must NOT have more than ${String(schema)} characters`,
};

/** The least `maxLength` of a schema and its parts. */
export function maxLengthOf(schema: unknown): number | undefined {
  const limits = withItsParts(schema).flatMap(({ maxLength }) => (maxLength === undefined ? [] : [maxLength]));
  // One that is no number is left for ajv to refuse.
  return limits.length > 0 && limits.every((limit) => typeof limit === 'number') ? Math.min(...limits) : undefined;
}

/** Makes text that is too long fail for that alone. */
export function checkLengthFirst(ajv: Ajv): void {
  ajv.addKeyword({ keyword: LENGTH_FIRST, before: firstKeyword(ajv), error, code: stopIfTooLong });
  replaceKeyword(ajv, 'maxLength', stopIfTooLong, { error });
  replaceKeyword(ajv, 'propertyNames', ({ gen, data, schema, parentSchema }, writeOriginal) => {
    writeOriginal();
    const limit = maxLengthOf(schema);
    if (limit === undefined || !parentSchema.patternProperties) return;
    gen.if(_`!${gen.scopeValue('func', { ref: hasLongKey })}(${data}, ${limit})`);
  });
}

/** The keywords that follow are written into the `else`, which ajv closes after them. */
function stopIfTooLong(cxt: KeywordCxt): void {
  const { gen, data, schemaCode: limit } = cxt;
  const count = gen.scopeValue('func', { ref: codePointCount });
  gen.if(_`typeof ${data} == "string" && ${data}.length > ${limit} && ${count}(${data}) > ${limit}`);
  cxt.error();
  gen.else();
}

function hasLongKey(object: object, limit: number): boolean {
  return Object.keys(object).some((key) => key.length > limit && codePointCount(key) > limit);
}
