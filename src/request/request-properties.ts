import type { Request } from 'express';
import { WARNINGS } from '../errors/warnings';
import type { Where } from '../where';

type Property = `${'req' | 'res'}.${string}`;

/** Called where the api is about to replace a value that the app had put on `req` or `res`. */
export type OnTaken = (key: Property) => void;

/** Tells the app, once for each property. `source` is where the api was made. */
export function warnOfTaken(source: Where): OnTaken {
  const told = new Set<Property>();
  return (key) => {
    if (!told.has(key)) process.emitWarning(WARNINGS.propertyTaken(String(source), key));
    told.add(key);
  };
}

/**
 * Sets this package's properties on one request, and remembers their values: any other value there is the app's own.
 * Each is set by its name, since `req[key] = …` makes V8 give up the layout that it shares between requests.
 */
export class RequestProperties {
  #links: unknown;
  #namedRoutes: unknown;
  #valid: unknown;
  #routeName: unknown;
  #apiVersion: unknown;

  /** Without `onTaken`, a value of the app's own stays. */
  constructor(
    private readonly req: Request,
    private readonly onTaken: OnTaken | undefined,
  ) {}

  setLinks(links: Request['links'], namedRoutes: Request['namedRoutes']): void {
    const { req } = this;
    if (this.#takes('req.links', req.links, this.#links, links)) req.links = this.#links = links;
    if (this.#takes('req.namedRoutes', req.namedRoutes, this.#namedRoutes, namedRoutes)) {
      req.namedRoutes = this.#namedRoutes = namedRoutes;
    }
  }

  setValid(params: Record<string, unknown>): void {
    if (!this.#takes('req.valid', this.req.valid, this.#valid, undefined)) return;
    this.req.valid = this.#valid = { params, query: undefined, body: undefined };
  }

  setRouteName(name: string | undefined): void {
    const present = this.req.routeName;
    if (!this.#takes('req.routeName', present, this.#routeName, name)) return;
    if (present !== name) this.req.routeName = name;
    this.#routeName = name;
  }

  /** An api with no versions leaves the app's own value alone. */
  setApiVersion(version: string | undefined, hasVersions: boolean): void {
    const present = this.req.apiVersion;
    if (!hasVersions && present !== this.#apiVersion) return;
    if (!this.#takes('req.apiVersion', present, this.#apiVersion, version)) return;
    if (present !== version) this.req.apiVersion = version;
    this.#apiVersion = version;
  }

  /** Whether a property that has the value `present` is to be set. */
  #takes(key: Property, present: unknown, ours: unknown, next: unknown): boolean {
    if (present === undefined || present === ours || present === next) return true;
    if (present !== null) this.onTaken?.(key);
    return this.onTaken !== undefined;
  }
}
