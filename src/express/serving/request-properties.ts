import type { Request } from 'express';
import { WARNINGS } from '../../errors/warnings';

type Property = 'links' | 'namedRoutes' | 'valid' | 'routeName' | 'apiVersion';

/** What this package has put on one request. Any other value there is the app's own. */
export type OwnValues = { [Key in Property]: Request[Key] | undefined };

export function noOwnValues(): OwnValues {
  return { links: undefined, namedRoutes: undefined, valid: undefined, routeName: undefined, apiVersion: undefined };
}

/** Sets the properties of `req` for one api, and tells the app, once for each, if that replaces a value of its own. */
export class RequestProperties {
  readonly #told = new Set<Property>();

  /** `source` is where the api was made. */
  constructor(private readonly source: string) {}

  set<Key extends Property>(req: Request, ownValues: OwnValues, key: Key, value: Request[Key]): void {
    const present = req[key];
    if (present !== value) {
      if (present !== undefined && present !== null && present !== ownValues[key]) this.#tell(key);
      req[key] = value;
    }
    ownValues[key] = value as OwnValues[Key];
  }

  #tell(key: Property): void {
    if (this.#told.has(key)) return;
    this.#told.add(key);
    process.emitWarning(WARNINGS.propertyTaken(this.source, key));
  }
}

// Express swaps the prototypes of `req` and `res`. Before V8 13 (Node 24) such an object then gets a hidden class
// of its own with each property that is added, so each one costs a copy and makes every later access miss its cache.
const hasCostlyProperties = Number.parseInt(process.versions.v8) < 13;

/**
 * Readies `req` or `res` for more properties, by deleting one that it has and putting it back as it was.
 * V8 then keeps them in a hash table. `docs/performance.md` has the figures.
 */
export function readyToExtend<Holder extends object>(object: Holder, key: keyof Holder): void {
  const property = hasCostlyProperties && Object.getOwnPropertyDescriptor(object, key);
  if (property && Reflect.deleteProperty(object, key)) Object.defineProperty(object, key, property);
}
