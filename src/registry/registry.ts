import type { HypermediaError } from '../errors';
import type { RouteRow } from '../types/route-row';
import type { Policy } from '../versions/versioning';
import { Claims } from './clashes';
import type { Entry } from './mounted-route';
import { type RouterNode, Scope } from './mounted-router';
import { Catalog } from './route-table';

/** The routes of one api. It grows as routes are declared. */
export class Table {
  readonly root: Scope;
  readonly claims = new Claims();
  #catalog: Catalog | undefined;

  constructor(
    node: RouterNode,
    readonly policy: Policy,
    readonly naming: ((route: RouteRow) => string | null | undefined) | undefined,
    readonly warn: (error: HypermediaError, subject: string) => void,
  ) {
    this.root = new Scope(this, node);
    node.scopes.push(this.root);
  }

  /** The table as it stands. Whatever is cached by catalog is forgotten when the table grows. */
  get catalog(): Catalog {
    return (this.#catalog ??= new Catalog(this.root, this.policy));
  }

  add(entries: readonly Entry[]): void {
    for (const entry of entries) this.claims.add(entry);
    this.#catalog = undefined;
  }
}
