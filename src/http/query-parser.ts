import type { Request } from 'express';

/** How many pairs of a query Express's parsers read. */
export const MAX_QUERY_PAIRS = 1000;

/** Whether the app's `query parser` is the simple or the extended one, and not its own function or none. */
export function usesExpressParser(req: Request): boolean {
  const setting: unknown = (req.app as Request['app'] | undefined)?.get('query parser');
  return Boolean(setting) && typeof setting !== 'function';
}
