import { invalidOption, show } from '../checks';
import type { Finding } from '../errors';
import { append } from '../lists';
import type { Piece } from '../paths/declared-path';
import type { Version } from '../versions/version';
import type { Declaration } from './declared';
import { Place } from './mounted';
import { Entry } from './mounted-route';
import type { Table } from './registry';

/** Where an item stands among its router's: by run, then by order, then as declared. */
export interface Position {
  /** `use()` and `all()` end a run. */
  run: number;
  order: number;
  index: number;
}

/** A router beneath another. */
export interface Mount {
  readonly path: Piece;
  readonly node: RouterNode;
  readonly source: string;
}

/** What was declared on one router, wherever it is mounted. */
export class RouterNode {
  readonly items = new Map<Declaration | Mount, Position>();
  /** One for each way from an api to this router. It is also an api of its own. */
  readonly scopes: Scope[] = [];
  /** About calls that declared no route. */
  readonly advice: Finding[] = [];

  constructor(
    readonly versions: readonly Version[] | undefined,
    readonly namePrefix: string,
  ) {}

  /**
   * Adds routes or mounts to every table that this router is in. If one is refused, or `register` throws,
   * nothing is changed. `register` gives the items to Express, and says where each then stands.
   */
  add(items: readonly (Declaration | Mount)[], register: () => Position[]): void {
    const growth = new Growth();
    for (const item of items) {
      if ('node' in item && this.#isWithin(item.node)) {
        throw invalidOption(item.source, 'a router cannot be mounted beneath itself. Mount another router.');
      }
      for (const scope of this.scopes) growth.plan(scope, item);
    }
    growth.check();
    register().forEach((position, index) => this.items.set(items[index]!, position));
    growth.commit();
  }

  #isWithin(node: RouterNode): boolean {
    return this.scopes.some((scope) => scope.table.root.node === node);
  }
}

/** A router as one api reaches it, through one chain of mounts. */
export class Scope {
  readonly place: Place;
  readonly namePrefix: string;
  /** The api's own scope first, this one last. */
  readonly chain: readonly Scope[];
  readonly children = new Map<Mount, Scope>();
  /** One entry for each path of a declaration that can be reached here. */
  readonly entries = new Map<Declaration, Entry[]>();

  constructor(
    readonly table: Table,
    readonly node: RouterNode,
    parent?: Scope,
    mount?: Mount,
  ) {
    const where = `The router mounted at ${show(mount?.path.text || '/')} (${mount?.source})`;
    this.place = new Place(parent?.place, mount?.path, node.versions, table.policy, where);
    this.namePrefix = (parent?.namePrefix ?? '') + node.namePrefix;
    this.chain = [...(parent?.chain ?? []), this];
  }
}

/** The scopes and entries that one call would add. */
class Growth {
  readonly #entries = new Map<Table, Entry[]>();
  readonly #steps: (() => void)[] = [];

  plan(scope: Scope, item: Declaration | Mount): void {
    if ('node' in item) {
      const child = new Scope(scope.table, item.node, scope, item);
      this.#steps.push(() => {
        scope.children.set(item, child);
        item.node.scopes.push(child);
        scope.table.add([]);
      });
      for (const inner of item.node.items.keys()) this.plan(child, inner);
    } else {
      const entries = createEntries(item, scope);
      for (const entry of entries) append(this.#entries, scope.table, entry);
      this.#steps.push(() => {
        scope.entries.set(item, entries);
        scope.table.add(entries);
      });
    }
  }

  check(): void {
    // The outermost api knows the whole paths, and sees every clash that an inner router sees.
    for (const [table, entries] of [...this.#entries].reverse()) table.claims.check(entries);
  }

  commit(): void {
    for (const step of this.#steps) step();
  }
}

function createEntries(declaration: Declaration, scope: Scope): Entry[] {
  const entries: Entry[] = [];
  for (const path of declaration.paths) {
    const where = `${declaration.method} ${path.text || '/'} (${declaration.source})`;
    const place = new Place(scope.place, path, declaration.versions, scope.table.policy, where);
    // A 2.0 route can't be reached through a mount at /v1.
    if (place.versions?.length === 0) continue;
    const entry = new Entry(declaration, scope, place);
    const first = entries[0];
    entry.name = first ? first.name : nameOf(entry);
    entry.isAlias = first !== undefined && !bringsVersion(entry, entries);
    entries.push(entry);
  }
  return entries;
}

/** In `['/v1/a', '/v2/a']` the second path is the only one that has 2.0, so links need it. */
function bringsVersion({ place, pattern }: Entry, earlier: readonly Entry[]): boolean {
  const isNew = (version: Version): boolean => earlier.every((entry) => !entry.place.versions!.includes(version));
  return (place.versions?.some(isNew) ?? false) && pattern.whyUnlinkable() === undefined;
}

function nameOf(entry: Entry): string | undefined {
  const { declaration, scope, pattern } = entry;
  const { naming } = scope.table;
  if (declaration.name === undefined && naming === undefined) return undefined;
  const unlinkable = pattern.whyUnlinkable();
  if (declaration.name !== undefined) {
    if (unlinkable === undefined) return scope.namePrefix + declaration.name;
    throw invalidOption(`"${declaration.name}" at ${entry}`, `${unlinkable}, or leave the route unnamed.`);
  }
  const name: unknown = unlinkable === undefined ? naming!(entry.row()) : undefined;
  if (name === undefined || name === null) return undefined;
  if (typeof name === 'string' && name !== '') return scope.namePrefix + name;
  throw invalidOption(String(entry), `"naming" gave ${show(name)}. Give a name, or undefined.`);
}
