// The wording of the advice on a route's schemas.
import { advice, laterAdvice } from './advice';
import type { Finding } from './error';

export const SCHEMA_ADVICE = {
  schemaMixed: (option: string): Finding =>
    advice(
      'SCHEMA_MIXED',
      `"${option}" is a JSON Schema with a library's schema inside, most of whose rules are lost.`,
      'Write all of it with the library, or all as JSON Schema.',
    ),

  checkHidden: (option: string): Finding =>
    laterAdvice(
      'SCHEMA_MIXED',
      `"${option}" is a JSON Schema with a part that has its own "~standard", which is not run.`,
      'Write all of it with the library, or all as JSON Schema.',
    ),

  defaultMisfit: (field: string, value: unknown, option: string): Finding =>
    laterAdvice(
      'OPTION_UNUSED',
      `The default of "${field}" in "${option}", ${JSON.stringify(value)}, does not fit its own schema, so it is not filled in.`,
      'Correct or remove the default, or let the schema take it.',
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
