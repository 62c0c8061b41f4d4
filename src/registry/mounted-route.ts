import type { HypermediaError } from '../errors/error';
import type { DeclaredPath } from '../paths/declared-path';
import type { Params } from '../paths/syntax';
import { type Token, variablesOf } from '../paths/tokens';
import type { RouteRow } from '../types/route-row';
import type { Versioning } from '../versions/versioning';
import { convertParams, type PreparedConstraint, VERSION_CONSTRAINT, withInner, withWarnings } from './constraints';
import { covers, type DeclaredRoute, type PreparedResponses } from './declared';
import { Mounted } from './mounted';

/** The options of an api that its routes depend on. */
export interface RegistryOptions {
  readonly versioning: Versioning;
  /** False for a `Router`, whose neutral routes may yet get versions from the api that it is mounted on. */
  readonly isApi: boolean;
  readonly naming: ((route: RouteRow) => string | null | undefined) | undefined;
  /** `subject` is the same for warnings that need be shown only once. */
  readonly warn: (error: HypermediaError, subject: string) => void;
  /** Set where a framework serves the routes, and the api is only their table. */
  readonly host?: HostRules;
}

/** What a framework that serves an api's routes has to say on its links. */
export interface HostRules {
  /** For each name that a route would have had, why it has none and the cure. */
  readonly withheldNames: ReadonlyMap<string, string>;
  /** Throws for data that must not be sent as a resource. */
  checkData(data: unknown): void;
}

/** A router, with what it and the routers around it give to each route beneath. */
interface OuterRouter extends Mounted {
  readonly constraints: ReadonlyMap<string, PreparedConstraint>;
  readonly responses: PreparedResponses | undefined;
}

/** The inner `response` wins, status by status. */
export function mergeResponses(
  outer: PreparedResponses | undefined,
  inner: PreparedResponses | undefined,
): PreparedResponses | undefined {
  return outer && inner ? new Map([...outer, ...inner]) : (outer ?? inner);
}

/** A route at one whole path beneath an api. It is what the route table lists, and what a link leads to. */
export class MountedRoute extends Mounted {
  name: string | undefined;
  /** A later path of an array. It is served, but not listed or linked. */
  isAlias = false;
  /** Its own `response`, over that of its routers. */
  readonly responses: PreparedResponses | undefined;
  /** What it and its routers declare in `params`. */
  readonly declaredConstraints: ReadonlyMap<string, PreparedConstraint>;
  /** Those, and the constraint of `v:version`. */
  readonly constraints: ReadonlyMap<string, PreparedConstraint>;
  #signature: string | undefined;
  #requestKey: string | undefined;

  constructor(
    readonly declared: DeclaredRoute,
    readonly router: OuterRouter,
    path: DeclaredPath,
    { versioning, warn }: RegistryOptions,
  ) {
    super(
      router,
      path,
      declared.versions,
      versioning,
      () => `${declared.method} ${path.text || '/'} (${declared.source})`,
    );
    this.responses = mergeResponses(router.responses, declared.responses);
    const own = withWarnings(withInner(router.constraints, declared.constraints, this), this, warn);
    this.declaredConstraints = own;
    this.constraints = this.hasVersionParam ? new Map([['version', VERSION_CONSTRAINT], ...own]) : own;
  }

  /** The same for two routes that match the same paths. */
  get signature(): string {
    return (this.#signature ??= this.#sign());
  }

  /** The same for two routes that Express could not tell apart, but for their versions. */
  get requestKey(): string {
    return (this.#requestKey ??= `${this.declared.method} ${this.declared.order} ${this.signature}`);
  }

  /** Whether Express gives it requests of this method. */
  serves(method: string): boolean {
    const { method: own, preempted } = this.declared;
    return covers(own, method) && !preempted.some((taken) => covers(taken, method));
  }

  /** Whether it is taken for middleware: it has no name, takes `next`, and is for all methods or a wildcard. */
  get isMiddleware(): boolean {
    const { method, takesNext } = this.declared;
    const { opaque, tokens } = this.wholePath;
    if (this.name !== undefined || !takesNext) return false;
    return method === 'ALL' || opaque || variablesOf(tokens).some(({ type }) => type === 'wildcard');
  }

  /** Converts the values in place. False if one fails its constraint. */
  convert(params: Record<string, unknown>): boolean {
    return this.constraints.size === 0 || convertParams(this.constraints, params);
  }

  /** The values that it reads from a path beneath the api, if they match and pass the constraints. */
  match(pathname: string): Params | undefined {
    const params = this.wholePath.match(pathname);
    return params && this.convert({ ...params }) ? params : undefined;
  }

  /** A new row. Its schemas are frozen, since rows share them. */
  row(): RouteRow {
    const { method, handler, order, source, title, query, body } = this.declared;
    return {
      name: this.name ?? null,
      method,
      path: this.wholePath.text,
      versions: [...(this.versions ?? [])],
      constraints: Object.fromEntries([...this.declaredConstraints].map(([name, { shown }]) => [name, shown])),
      handler,
      order,
      source: String(source),
      ...(title !== undefined && { title }),
      ...(query && { query }),
      ...(body && { body }),
    };
  }

  /** The route in a message: its name, method, path and source. */
  override toString(): string {
    const { method, source } = this.declared;
    return `${this.name === undefined ? '' : `"${this.name}" at `}${method} ${this.wholePath.text} (${source})`;
  }

  #sign(): string {
    const sign = (tokens: readonly Token[], sensitive: boolean): string =>
      tokens
        .map((token) => {
          if (token.type === 'text') return sensitive ? token.value : token.value.toLowerCase();
          if (token.type === 'group') return `{${sign(token.tokens, sensitive)}}`;
          return `<${token.type} ${token.pattern ?? ''} ${this.constraints.get(token.name)?.key ?? ''}>`;
        })
        .join('');
    const { declaredPaths } = this.wholePath;
    const whole = declaredPaths
      .map(({ tokens, text, options }) => (tokens ? sign(tokens, options.sensitive) : text))
      .join('');
    return declaredPaths.at(-1)!.options.strict ? whole : whole.replace(/\/$/, '');
  }
}
