import { types } from 'util';
import { trimSlashes } from '../http/urls';
import { type Matcher, type MatchOptions, regExpMatcher, type Syntax } from './syntax';
import { type Token, variablesOf } from './tokens';

/** One path as it was declared: a mount's, or a route's own. */
export class DeclaredPath {
  readonly text: string;
  /** `undefined` for a regular expression. */
  readonly tokens: readonly Token[] | undefined;
  readonly names: readonly string[] | undefined;
  #matcher: Matcher | undefined;

  constructor(
    readonly path: string | RegExp,
    private readonly syntax: Syntax,
    readonly options: MatchOptions,
  ) {
    const isRoot = path === '/';
    this.text = typeof path === 'string' && (isRoot || !options.end) ? trimSlashes(path) : String(path);
    this.tokens = typeof path === 'string' ? syntax.parse(this.text) : undefined;
    this.names = this.tokens && variablesOf(this.tokens).map((variable) => variable.name);
  }

  match(pathname: string): ReturnType<Matcher> {
    if (this.text === '' && !this.options.end) return { path: '', params: {} };
    this.#matcher ??= types.isRegExp(this.path)
      ? regExpMatcher(this.path)
      : this.syntax.matcher(this.path, this.options);
    return this.#matcher(pathname);
  }
}
