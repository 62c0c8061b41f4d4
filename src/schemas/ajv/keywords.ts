import type { CodeKeywordDefinition, KeywordCxt } from 'ajv';
import type Ajv from 'ajv/dist/core';

// Keywords of our own. They stand only in the copy of a schema that goes to ajv.
export const OR_NULL = 'hypermedia:orNull';
export const LENGTH_FIRST = 'hypermedia:maxLength';
export const SAFE_INTEGER = 'hypermedia:safeInteger';

/** Where the copies of a union's forms stand that are tried in their place. ajv itself ignores it. */
export const trialsOf = (union: string): string => `hypermedia:${union}`;

/** The same for copies that require no key which has a default. They are tried where no form fits as it was sent. */
export const lenientTrialsOf = (union: string): string => `hypermedia:lenient:${union}`;

/**
 * Changes the code that one instance writes for a keyword, if its dialect has that keyword. Removing the keyword and
 * adding another would change the order of the checks, and so which of them see a default filled in.
 */
export function replaceKeyword(
  ajv: Ajv,
  keyword: string,
  code: (cxt: KeywordCxt, writeOriginal: () => void) => void,
  more?: Pick<CodeKeywordDefinition, 'error' | 'trackErrors'>,
): void {
  const definition = ajv.getKeyword(keyword);
  if (typeof definition !== 'object' || !('code' in definition)) return;
  const original = definition.code;
  definition.code = (cxt, ruleType) => code(cxt, () => original(cxt, ruleType));
  Object.assign(definition, more);
}

/** The keyword that ajv checks first, whatever the value's type. */
export function firstKeyword(ajv: Ajv): string {
  return ajv.RULES.rules[0]!.rules[0]!.keyword;
}
