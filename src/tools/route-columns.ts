import type { RouteRow } from '../types/route-row';

/** The route table for a person: each column's heading, and its text for a row. */
export const ROUTE_COLUMNS = {
  Method: (row) => row.method,
  Path: (row) => row.path,
  Name: (row) => row.name ?? '',
  Versions: (row) => row.versions.join(', '),
  Checks: ({ constraints, query, body }) =>
    [
      ...Object.entries(constraints).map(([name, rule]) => `${name}: ${typeof rule === 'string' ? rule : 'schema'}`),
      ...(query ? ['query'] : []),
      ...(body ? ['body'] : []),
    ].join(', '),
  Order: (row) => (row.order === 0 ? '' : String(row.order)),
  Handler: (row) => row.handler ?? '',
  Source: (row) => row.source,
} satisfies Record<string, (row: RouteRow) => string>;
