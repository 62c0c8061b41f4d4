import type { Params } from '../paths/syntax';
import { type Token, variablesOf } from '../paths/tokens';
import type { Pattern } from '../paths/whole-path';
import type { RouteRow } from '../types/route-row';
import { type ParamCheck, VERSION_CHECK, withWarnings } from './constraints';
import { covers, type Declaration } from './declared';
import type { Place } from './mounted';
import type { Scope } from './mounted-router';

/** A declared route at one whole path. A router that is mounted twice has two entries for each route. */
export class Entry {
  name: string | undefined;
  /** A later path of an array. It is served, but not listed or linked. */
  isAlias = false;
  readonly pattern: Pattern;
  /** The declared constraints, and that of `v:version`. */
  readonly checks: ReadonlyMap<string, ParamCheck>;
  #signature: string | undefined;

  constructor(
    readonly declaration: Declaration,
    readonly scope: Scope,
    readonly place: Place,
  ) {
    this.pattern = place.pattern;
    const checks = withWarnings(declaration.checks, this, scope.table.warn);
    this.checks = place.hasVersionParam ? new Map([['version', VERSION_CHECK], ...checks]) : checks;
  }

  /** The same for two entries that match the same paths. */
  get signature(): string {
    return (this.#signature ??= this.#sign());
  }

  /** Whether Express gives it requests of this method. */
  serves(method: string): boolean {
    const { method: own, preempted } = this.declaration;
    return covers(own, method) && !preempted.some((taken) => covers(taken, method));
  }

  /** Whether it is taken for middleware: it has no name, takes `next`, and is for all methods or a wildcard. */
  get isMiddleware(): boolean {
    const { method, takesNext } = this.declaration;
    const { opaque, tokens } = this.pattern;
    if (this.name !== undefined || !takesNext) return false;
    return method === 'ALL' || opaque || variablesOf(tokens).some(({ type }) => type === 'wildcard');
  }

  /** Converts the values in place. False if one fails its constraint. */
  convert(params: Record<string, unknown>): boolean {
    if (this.checks.size === 0) return true;
    for (const [name, check] of this.checks) {
      if (!Object.hasOwn(params, name) || params[name] === undefined) continue;
      // A `router.param` callback may have put something else than text there.
      const value = params[name];
      params[name] = check.convert(Array.isArray(value) ? value.map(String) : String(value));
      if (params[name] === undefined) return false;
    }
    return true;
  }

  /** The values that it reads from a path beneath the api, if they match and pass the constraints. */
  match(pathname: string): Params | undefined {
    const params = this.pattern.match(pathname);
    return params && this.convert({ ...params }) ? params : undefined;
  }

  /** A new row. Its schemas are frozen, since rows share them. */
  row(): RouteRow {
    const { method, checks, handler, order, source, title, query, body } = this.declaration;
    return {
      name: this.name ?? null,
      method,
      path: this.pattern.text,
      versions: [...(this.place.versions ?? [])],
      constraints: Object.fromEntries([...checks].map(([name, check]) => [name, check.shown])),
      handler,
      order,
      source,
      ...(title !== undefined && { title }),
      ...(query && { query }),
      ...(body && { body }),
    };
  }

  /** The entry in a message: its name, method, path and source. */
  toString(): string {
    const { method, source } = this.declaration;
    return `${this.name === undefined ? '' : `"${this.name}" at `}${method} ${this.pattern.text} (${source})`;
  }

  #sign(): string {
    const sign = (tokens: readonly Token[], sensitive: boolean): string =>
      tokens
        .map((token) => {
          if (token.type === 'text') return sensitive ? token.value : token.value.toLowerCase();
          if (token.type === 'group') return `{${sign(token.tokens, sensitive)}}`;
          return `<${token.type} ${token.pattern ?? ''} ${this.checks.get(token.name)?.key ?? ''}>`;
        })
        .join('');
    const { pieces } = this.pattern;
    const whole = pieces.map(({ tokens, text, options }) => (tokens ? sign(tokens, options.sensitive) : text)).join('');
    return pieces.at(-1)!.options.strict ? whole : whole.replace(/\/$/, '');
  }
}
