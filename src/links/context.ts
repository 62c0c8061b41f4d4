import type { Request } from 'express';
import type { HypermediaError } from '../errors';
import type { MountedRoute } from '../registry/mounted-route';
import type { MountedRouter } from '../registry/mounted-router';
import { type Asked, NOTHING_ASKED } from '../versions/read-version';
import type { Version } from '../versions/version';
import { NameResolver } from './urls/name-resolver';

/** The options of an api that links depend on. */
export interface LinkSettings {
  readonly dropQuery: readonly string[];
  /** `subject` is the same for warnings that need be shown only once. */
  readonly warn: (error: HypermediaError, subject: string) => void;
  /** What goes before the app's paths: empty, a path, or an absolute URL. It is escaped, and ends in no slash. */
  prefixOf(req: Request | undefined): string;
}

/** The values of the mounts that a request came through, by `Parameter.mountKey`. */
export type MountValues = Readonly<Record<string, unknown>>;

/** Where links are built from: a request as far as it has come, or a job outside one. */
export class LinkContext {
  /** The route that is being served. */
  route: MountedRoute | undefined = undefined;
  /** The route of the request, for warnings. For the body of `createdAtRoute`, `entry` is the `Location`'s. */
  requestRoute: MountedRoute | undefined = undefined;
  /** The values in the path of `entry`, as the URL has them. */
  params: Readonly<Record<string, unknown>> | undefined = undefined;
  mountValues: MountValues | undefined = undefined;
  /** With `mergeParams`, the values in the path at which the app mounts the api. */
  appParams: Readonly<Record<string, unknown>> | undefined = undefined;
  asked: Asked = NOTHING_ASKED;
  /** The version that the request reached by what its client sends again, so links need not carry it. */
  implied: Version | undefined = undefined;
  /** Whether the response depends on the version that the request named. */
  variesByVersion = false;
  /** The data of the link map whose function is running. */
  row: object | undefined = undefined;
  /** The link that a map is building, and the path of `linksAt` where it stands, for warnings. */
  relation: string | undefined = undefined;
  bodyPath = '';
  /** False while a `Location` is built, which neither a guard nor `visible` hides. */
  asksGuards = true;
  /** True while a link is built again, whose warnings have been given. */
  isQuiet = false;
  /** With the option `mountPath`: how the request entered the api, so that `self` can put that mount in its place. */
  entered: { mount: string; url: string } | undefined = undefined;
  #resolver: NameResolver | undefined;
  #prefix: string | undefined;
  #base: string | undefined;

  /** `mount` is the api's own mount, escaped. */
  constructor(
    readonly settings: LinkSettings,
    readonly req: Request | undefined,
    private readonly mount: string,
    public router: MountedRouter,
    public version: Version | undefined,
  ) {}

  get resolver(): NameResolver {
    const known = this.#resolver;
    if (known !== undefined && known.table === this.router.registry.table) return known;
    return (this.#resolver = NameResolver.of(this.router, this.version));
  }

  /** What goes before the app's paths. It is asked for late, as a `baseUrl` function may need middleware. */
  get prefix(): string {
    return (this.#prefix ??= this.settings.prefixOf(this.req));
  }

  /** What goes before the api's paths. */
  get base(): string {
    return (this.#base ??= this.prefix + this.mount);
  }

  /** Whether the route that is being served has no version. */
  get isNeutral(): boolean {
    return this.route !== undefined && this.route.place.versions === undefined;
  }

  moveTo(router: MountedRouter, version: Version | undefined, mountValues: MountValues | undefined): void {
    if (router !== this.router || version !== this.version) this.#resolver = undefined;
    this.router = router;
    this.version = version;
    this.mountValues = mountValues;
  }

  /** A context in which this request builds the links that another route would send. */
  at(
    route: MountedRoute,
    version: Version | undefined,
    params: LinkContext['params'],
    mountValues: MountValues,
  ): LinkContext {
    const context = new LinkContext(this.settings, this.req, this.mount, route.router, version);
    const { asked, implied, entered, appParams } = this;
    return Object.assign(context, {
      route,
      requestRoute: this.route,
      params,
      mountValues,
      asked,
      implied,
      entered,
      appParams,
    });
  }
}
