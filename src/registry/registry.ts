import type { HypermediaError } from '../errors';
import type { RouteRow } from '../types/route-row';
import type { Versioning } from '../versions/versioning';
import { ClashIndex } from './clashes';
import type { MountedRoute } from './mounted-route';
import { type DeclaredRouter, MountedRouter } from './mounted-router';
import { RouteTable } from './route-table';

/** The routes of one api. It grows as routes are declared. */
export class Registry {
  readonly root: MountedRouter;
  readonly claims = new ClashIndex();
  #table: RouteTable | undefined;

  constructor(
    declaredRouter: DeclaredRouter,
    readonly versioning: Versioning,
    readonly naming: ((route: RouteRow) => string | null | undefined) | undefined,
    readonly warn: (error: HypermediaError, subject: string) => void,
  ) {
    this.root = new MountedRouter(this, declaredRouter);
    declaredRouter.scopes.push(this.root);
  }

  /** The table as it stands. Whatever is cached by catalog is forgotten when the table grows. */
  get table(): RouteTable {
    return (this.#table ??= new RouteTable(this.root, this.versioning));
  }

  add(routes: readonly MountedRoute[]): void {
    for (const route of routes) this.claims.add(route);
    this.#table = undefined;
  }
}
