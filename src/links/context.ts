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
  /** `subject` is the same for warnings that need be shown only once. */
  readonly warn: (error: HypermediaError, subject: string) => void;
  /** What goes before the app's paths: empty, a path, or an absolute URL. It is escaped, and ends in no slash. */
  prefixOf(req: Request | undefined): string;
  /** The host that a request's client named, with any port. */
  hostOf(req: Request): string;
  createBuilder(context: LinkContext): LinkBuilder;
}

type PathParams = Readonly<Record<string, unknown>>;

/** The values of the mounts that a request came through, by `Parameter.mountKey`. Links to those mounts reuse them. */
export type MountValues = PathParams;

/** Where links are built from: a request as far as it has come, or a job outside one. */
export class LinkContext {
  /** The innermost router that the request is in. Of two mounts of one route, a link takes the nearer. */
  router: Mounted;
  mountValues: MountValues | undefined = undefined;
  /** The route that is being served. */
  route: MountedRoute | undefined = undefined;
  /** The values in the path of `route`, as the URL has them. */
  params: PathParams | undefined = undefined;
  /** With `mergeParams`, the values in the path at which the app mounts the api. */
  appParams: PathParams | undefined = undefined;
  /** With the option `mountPath`: how the request entered the api, so that `self` can put that mount in its place. */
  entered: { mount: string; url: string } | undefined = undefined;
  /** The route of the request, for warnings. For the body of `createdAtRoute`, `route` is the `Location`'s. */
  requestRoute: MountedRoute | undefined = undefined;
  /** The data of the link map whose function is running. */
  row: object | undefined = undefined;
  /** The link that a map is building, and the path of `linksAt` where it stands, for warnings. */
  relation: string | undefined = undefined;
  bodyPath = '';
  /** False while a `Location` is built, which neither a guard nor `visible` hides. */
  asksGuards = true;
  /** True while a link is built again, whose warnings have been given. */
  isQuiet = false;
  #builder: LinkBuilder | undefined;
  #resolver: NameResolver | undefined;
  #prefix: string | undefined;
  #base: string | undefined;

  /** `mount` is the api's own mount. With `otherVersion`, names resolve in that and not in the request's. */
  constructor(
    readonly settings: LinkSettings,
    readonly req: Request | undefined,
    readonly version: RequestVersion,
    private readonly mount: string,
    private readonly otherVersion?: Version,
  ) {
    this.router = settings.registry.root;
  }

  /** `req.links`, and what a link map's functions get. */
  get builder(): LinkBuilder {
    return (this.#builder ??= this.settings.createBuilder(this));
  }

  /** What names mean here. */
  get resolver(): NameResolver {
    const { table } = this.settings.registry;
    const version = this.otherVersion ?? this.version.current;
    const known = this.#resolver;
    if (known !== undefined && known.router === this.router && known.version === version && known.table === table) {
      return known;
    }
    return (this.#resolver = NameResolver.of(table, this.router, version));
  }

  /** What goes before the app's paths. It is asked for late, as a `baseUrl` function may need middleware. */
  get prefix(): string {
    return (this.#prefix ??= this.settings.prefixOf(this.req));
  }

  /** What goes before the api's paths. */
  get base(): string {
    return (this.#base ??= this.prefix + keepOnHost(escapePath(this.mount)));
  }

  /** Whether the route that is being served has no version. */
  get isNeutral(): boolean {
    return this.route !== undefined && this.route.versions === undefined;
  }

  /** A context in which this request builds the links that another route would send, as for `createdAtRoute`. */
  at(route: MountedRoute, version: Version | undefined, params: PathParams, mountValues: MountValues): LinkContext {
    const context = new LinkContext(this.settings, this.req, this.version, this.mount, version);
    context.router = route.router;
    context.mountValues = mountValues;
    context.route = route;
    context.params = params;
    context.appParams = this.appParams;
    context.entered = this.entered;
    context.requestRoute = this.route;
    return context;
  }
}
