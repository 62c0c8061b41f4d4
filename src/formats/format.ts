import type { Request } from 'express';
import type { Resource } from '../links/resources/resource';

/** A way to write a resource. */
export interface Format {
  /** The types that it writes, without parameters. The one that `Accept` chose is the `Content-Type`. */
  readonly mediaTypes: readonly string[];
  /** A string or a Buffer to send as it is, a JSON value, or `undefined` to decline in favour of the next format. */
  render(resource: Resource, req: Request): string | number | boolean | object | null | undefined;
}
