import { match, parse } from 'path-to-regexp';
import pathToRegexp4 from 'path-to-regexp-0';
import { trimSlashes } from '../http/urls';
import type { Token } from './tokens';

/** Decoded values by parameter. Express 5 gives a wildcard as an array. */
export type Params = Record<string, string | string[]>;

/** Matches the start of a URL's path. It throws a `URIError` where Express would. */
export type Matcher = (pathname: string) => { path: string; params: Params } | false;

export interface MatchOptions {
  sensitive: boolean;
  strict: boolean;
  /** False for a mount. */
  end: boolean;
}

/** How one major version of Express reads paths. The matchers are those that it uses itself. */
export interface Syntax {
  /** `undefined` for a string that is a regular expression, from which no link can be made. */
  parse(path: string): Token[] | undefined;
  matcher(path: string, options: MatchOptions): Matcher;
}

export const express5: Syntax = {
  parse: (path) => parse(path).tokens,
  matcher(path, { sensitive, strict, end }) {
    const loose = strict || path === '/' ? path : trimSlashes(path);
    return match<Params>(loose, { sensitive, end, trailing: !strict });
  },
};

export const express4: Syntax = {
  parse: parseExpress4,
  matcher(path, options) {
    const keys: { name: string | number }[] = [];
    return regExpMatcher(pathToRegexp4(path, keys, options), keys);
  },
};

/** A matcher for a regular expression. Groups that `keys` does not name are numbered from 0. */
export function regExpMatcher(regExp: RegExp, keys: readonly { name: string | number }[] = []): Matcher {
  const stateless = new RegExp(regExp.source, regExp.flags.replace(/[gy]/g, ''));
  return (pathname) => {
    const found = stateless.exec(pathname);
    if (!found) return false;
    const params: Params = {};
    const captures = found.slice(1).map((value, index) => [keys[index]?.name ?? index, value] as const);
    for (const [name, value] of [...captures, ...Object.entries(found.groups ?? {})]) {
      if (value !== undefined) params[name] = decodeURIComponent(value);
    }
    return { path: found[0], params };
  };
}

// In order: a parameter with its lead, inline pattern and `?`; a wildcard; an escape; plain text.
const EXPRESS4_PART = /(\/?\.?):(\w+)(?:\(([^)]*)\))?(\?)?|(\*)|\\(\W)|([^\\?+()[\]{}|^$])/y;

function parseExpress4(path: string): Token[] | undefined {
  const tokens: Token[] = [];
  const addText = (value: string): void => {
    const last = tokens.at(-1);
    if (last?.type === 'text') last.value += value;
    else if (value !== '') tokens.push({ type: 'text', value });
  };
  let numbered = 0;
  EXPRESS4_PART.lastIndex = 0;
  while (EXPRESS4_PART.lastIndex < path.length) {
    const found = EXPRESS4_PART.exec(path);
    if (!found) return undefined;
    const [, lead = '', name, pattern, optional, star, escaped, plain] = found;
    if (star) {
      tokens.push({ type: 'wildcard', name: String(numbered++) });
    } else if (name === undefined) {
      addText(escaped ?? plain!);
    } else {
      // `:name*` is a parameter and an unnamed tail in one.
      if (!optional && path[EXPRESS4_PART.lastIndex] === '*') return undefined;
      // Express makes the first `*` of an inline pattern a numbered group of its own.
      if (pattern && /\\.|\*/.exec(pattern)?.[0] === '*') numbered++;
      const param: Token = pattern ? { type: 'param', name, pattern } : { type: 'param', name };
      if (optional) {
        tokens.push({ type: 'group', tokens: lead ? [{ type: 'text', value: lead }, param] : [param] });
      } else {
        addText(lead);
        tokens.push(param);
      }
    }
  }
  return tokens;
}
