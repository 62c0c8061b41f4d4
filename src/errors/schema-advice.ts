// The wording of the advice on a route's schemas.
import { advice } from './advice';
import type { Finding } from './error';

export const SCHEMA_ADVICE = {
  schemaMixed: (option: string): Finding =>
    advice(
      'SCHEMA_MIXED',
      `"${option}" is a JSON Schema with a library's schema inside, most of whose rules are lost.`,
      'Write all of it with the library, or all as JSON Schema.',
    ),

  keywordMisspelled: (word: string, option: string, suggestion: string): Finding =>
    advice('OPTION_UNUSED', `"${word}" in "${option}" is no keyword of JSON Schema, so it checks nothing.`, suggestion),

  patchDefault: (field: string): Finding =>
    advice(
      'PATCH_DEFAULT',
      `"${field}" has a default, which would overwrite the stored value when a client leaves it out.`,
      'Give PATCH a schema with no defaults.',
    ),
};
