import type { Pattern } from '../paths/pattern';
import type { Piece } from '../paths/piece';
import type { Params } from '../paths/syntax';
import { type Token, variablesOf } from '../paths/tokens';
import type { PreparedSchema } from '../schemas/prepare';
import type { Keywords } from '../schemas/schema';
import type { Version } from '../versions/version';
import { type ParamCheck, VERSION_CHECK, withWarnings } from './constraints';
import type { Place } from './place';
import type { Scope } from './tree';

/** One route of the table, as plain data. */
export interface RouteRow {
  name: string | null;
  /** Upper case, or `ALL`. */
  method: string;
  /** The whole path beneath the api. */
  path: string;
  /** Empty for a neutral route. */
  versions: string[];
  /** By parameter: `'int'`, `'uuid'`, a RegExp as text, or a JSON Schema. */
  constraints: Record<string, string | Keywords>;
  /** The function name of the last handler. */
  handler: string | null;
  order: number;
  /** Where it was declared: `file:line`, relative to the working directory. */
  source: string;
  title?: string;
  query?: Keywords;
  body?: Keywords;
}

/** The link maps of a route by where they stand in a body: `links` at the top, and `linksAt` beneath it. */
export interface MapTree {
  /** The dotted path to here. It is empty at the top. */
  readonly path: string;
  readonly map: object | undefined;
  readonly children: ReadonlyMap<string, MapTree>;
}

/** One call of a verb method, or of `define`. */
export interface Declaration {
  readonly method: string;
  readonly paths: readonly Piece[];
  readonly name: string | undefined;
  readonly versions: readonly Version[] | undefined;
  readonly checks: ReadonlyMap<string, ParamCheck>;
  readonly order: number;
  readonly title: string | undefined;
  readonly links: object | undefined;
  readonly linksAt: ReadonlyMap<string, object>;
  readonly paging: ((body: unknown, req: object) => unknown) | undefined;
  readonly locationAt: string | undefined;
  /** `undefined` if the route adds no links to what it sends. */
  readonly maps: MapTree | undefined;
  readonly allow: ((req: object, params: Record<string, unknown>) => unknown) | undefined;
  /** The query and the body as JSON Schemas, which is what describes them to clients. */
  readonly query: Keywords | undefined;
  readonly body: Keywords | undefined;
  /** What checks them, with each schema as it was given. */
  readonly schemas: { readonly query: PreparedSchema | undefined; readonly body: PreparedSchema | undefined };
  readonly handler: string | null;
  /** Whether the last handler takes `next`, and so may pass a request on. */
  readonly takesNext: boolean;
  /** The methods that an `all()` on `router.route(path)` never gets, as an earlier verb there answers or skips it. */
  readonly preempted: string[];
  /** Whether something else serves it. */
  readonly isDefined: boolean;
  /** The same object for the verbs of one `router.route(path)`. */
  readonly sharedRoute: object | undefined;
  /** The options as they were written, for advice. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly source: string;
  /** Lower for an earlier call. */
  readonly serial: number;
}

/** Whether Express gives a route of the method `own` the requests of `method`. */
export function covers(own: string, method: string): boolean {
  return own === method || own === 'ALL' || (own === 'GET' && method === 'HEAD');
}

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
