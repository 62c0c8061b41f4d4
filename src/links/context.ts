import type { Request } from 'express';
import type { HypermediaError } from '../errors/error';
import { escapePath, keepOnHost } from '../http/urls';
import type { Mounted } from '../registry/mounted';
import type { MountedRoute } from '../registry/mounted-route';
import type { Registry } from '../registry/registry';
import type { LinkBuilder } from '../types/link-builder';
import type { RequestVersion } from '../versions/request-version';
import type { Version } from '../versions/version';
import { NameResolver } from './urls/name-resolver';

/** What the links of one api share. */
export interface LinkSettings {
  readonly registry: Registry;
  readonly dropQuery: readonly string[];
  /** Outside a request, what `signingScope` would give. */
  readonly scope?: string;
  /** `subject` is the same for warnings that need be shown only once. */
  readonly warn: (error: HypermediaError, subject: string) => void;
  /** What goes before the app's paths: empty, a path, or an absolute URL. It is escaped, and ends in no slash. */
  prefixOf(req: Request | undefined): string;
  /** The host that a request's client named, with any port. */
  hostOf(req: Request): string;
  createBuilder(origin: LinkOrigin): LinkBuilder;
}

/** Path values by parameter. */
export type MatchedParams = Readonly<Record<string, unknown>>;

/** Where in an api links are built from. A request that moves on gets another. */
export interface Position {
  /** The innermost router. Of two mounts of one route, a link takes the nearer. */
  readonly router: Mounted;
  /** The values of the mounts around it, by `Parameter.mountKey`. Links to those mounts reuse them. */
  readonly mountValues: MatchedParams | undefined;
  readonly route: MountedRoute | undefined;
  /** The values in the path of `route`, as the URL has them. */
  readonly params: MatchedParams | undefined;
  /** The version in which names resolve, where that is not the request's. */
  readonly version: Version | undefined;
}

/** How a request came into an api. */
export interface Entrance {
  /** The api's mount as the request has it, and the URL beneath that. */
  readonly mount: string;
  readonly url: string;
  /** With `mergeParams`, the values in the path at which the app mounts the api. */
  readonly params: MatchedParams | undefined;
}

/** Who links are built for: a request, or a job outside one. It owns the position. */
export class LinkOrigin {
  #position: Position;
  #context: LinkContext | undefined = undefined;
  #ofRunningFunction: LinkContext | undefined = undefined;
  #builder: LinkBuilder | undefined = undefined;
  #prefix: string | undefined = undefined;
  #base: string | undefined = undefined;

  /** `mountPath` is the api's mount as the program gave it, which wins over that of the `entrance`. */
  constructor(
    readonly settings: LinkSettings,
    readonly version: RequestVersion,
    readonly mountPath: string | undefined,
    resolvesIn: Version | undefined,
    readonly req?: Request,
    readonly entrance?: Entrance,
  ) {
    const router = settings.registry.root;
    this.#position = { router, mountValues: undefined, route: undefined, params: undefined, version: resolvesIn };
  }

  get position(): Position {
    return this.#position;
  }

  /** The context of links that are built here and now. */
  get context(): LinkContext {
    return (this.#context ??= new LinkContext(this, this.#position));
  }

  /** `req.links`, and what a link map's functions get. */
  get builder(): LinkBuilder {
    return (this.#builder ??= this.settings.createBuilder(this));
  }

  /** The context of a call of the builder. While a link map's function runs, it is that of the function's link. */
  get contextOfCall(): LinkContext {
    return this.#ofRunningFunction ?? this.context;
  }

  /** What goes before the app's paths. It is asked for late, as a `baseUrl` function may need middleware. */
  get prefix(): string {
    return (this.#prefix ??= this.settings.prefixOf(this.req));
  }

  /** The api's mount as links write it. */
  get mount(): string {
    return keepOnHost(escapePath(this.mountPath ?? this.entrance?.mount ?? ''));
  }

  /** What goes before the api's paths. */
  get base(): string {
    return (this.#base ??= this.prefix + this.mount);
  }

  /** Runs a link map's function. It may build by `req.links` in place of its argument, so both must know its row. */
  runFunction(context: LinkContext, run: (data: object, builder: LinkBuilder) => unknown): unknown {
    const outer = this.#ofRunningFunction;
    this.#ofRunningFunction = context;
    try {
      return run(context.scope.row!, this.builder);
    } finally {
      this.#ofRunningFunction = outer;
    }
  }

  protected moveTo(position: Position): void {
    this.#position = position;
    this.#context = undefined;
  }
}

/** Which link is being built, and what for. */
interface Scope {
  /** The path of `linksAt` where it stands, and its relation in the map there. Both are for warnings. */
  readonly bodyPath: string;
  readonly relation: string | undefined;
  /** The data of the link map whose function is building it. */
  readonly row: object | undefined;
  /** False for a `Location`, which neither a guard nor `visible` hides, unless the link itself grants access. */
  readonly asksGuards: boolean;
  /** True for a link that is built again, whose warnings have been given. */
  readonly isQuiet: boolean;
}

const USUAL: Scope = { bodyPath: '', relation: undefined, row: undefined, asksGuards: true, isQuiet: false };

/** All that a link is built from, but for its name and values. It never changes: a variant is another context. */
export class LinkContext {
  /** Whether the app has a `json replacer`, once that has been looked up for a resource. */
  hasReplacer: boolean | undefined = undefined;
  #resolver: NameResolver | undefined = undefined;

  constructor(
    readonly origin: LinkOrigin,
    readonly position: Position,
    readonly scope: Scope = USUAL,
  ) {}

  /** What names mean here. */
  get resolver(): NameResolver {
    const { origin, position } = this;
    const { table } = origin.settings.registry;
    if (this.#resolver?.table === table) return this.#resolver;
    return (this.#resolver = NameResolver.of(table, position.router, position.version ?? origin.version.current));
  }

  /** Whether the route that is being served has no version. */
  get isNeutral(): boolean {
    const { route } = this.position;
    return route !== undefined && route.versions === undefined;
  }

  /** Whether a guard or `visible` has a say on a link. Outside a request there is nobody to ask about. */
  asksGuards(target: { grantsAccess: boolean }): boolean {
    return (this.scope.asksGuards || target.grantsAccess) && this.origin.req !== undefined;
  }

  with(changes: Partial<Scope>): LinkContext {
    const context = new LinkContext(this.origin, this.position, { ...this.scope, ...changes });
    context.#resolver = this.#resolver;
    return context;
  }
}
