import { _ } from 'ajv';
import type Ajv from 'ajv/dist/core';
import { firstKeyword, OR_NULL } from './keywords';

/** Lets null past the other keywords of a `nullable` schema. A union with null would switch its defaults off. */
export function allowNull(ajv: Ajv): void {
  ajv.addKeyword({
    keyword: OR_NULL,
    before: firstKeyword(ajv),
    // ajv closes the block after the last keyword that applies to every type.
    code: ({ gen, data }) => void gen.if(_`${data} !== null`),
  });
}
