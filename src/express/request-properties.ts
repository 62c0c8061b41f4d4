import type { Request } from 'express';
import { HypermediaError } from '../errors';

type Property = 'links' | 'namedRoutes' | 'valid' | 'routeName' | 'apiVersion';

/** What this package has put on one request. Any other value there is the app's own. */
export type Written = { [Key in Property]: Request[Key] | undefined };

export function nothingWritten(): Written {
  return { links: undefined, namedRoutes: undefined, valid: undefined, routeName: undefined, apiVersion: undefined };
}

/** Sets the properties of `req` for one api, and tells the app, once for each, if that replaces a value of its own. */
export class RequestProperties {
  readonly #told = new Set<Property>();

  /** `source` is where the api was made. */
  constructor(private readonly source: string) {}

  set<Key extends Property>(req: Request, written: Written, key: Key, value: Request[Key]): void {
    const present = req[key];
    if (present !== value) {
      if (present !== undefined && present !== null && present !== written[key]) this.#tell(key);
      req[key] = value;
    }
    written[key] = value as Written[Key];
  }

  #tell(key: Property): void {
    if (this.#told.has(key)) return;
    this.#told.add(key);
    const cause = `The api of ${this.source} has replaced the value that the app had put in req.${key}.`;
    process.emitWarning(
      new HypermediaError('PROPERTY_TAKEN', `${cause} Keep yours under another name, or in res.locals.`),
    );
  }
}
