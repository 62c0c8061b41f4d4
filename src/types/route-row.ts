import type { Keywords } from '../schemas/schema';

/** One route of the table, as plain data. */
export interface RouteRow {
  name: string | null;
  /** Upper case, or `ALL`. */
  method: string;
  /** The whole path beneath the api. */
  path: string;
  /** Empty for a neutral route. */
  versions: string[];
  /** By parameter: `'int'`, `'uuid'`, a RegExp as text, or a JSON Schema. */
  constraints: Record<string, string | Keywords>;
  /** The function name of the last handler. */
  handler: string | null;
  order: number;
  /** Where it was declared: `file:line`, relative to the working directory. */
  source: string;
  title?: string;
  query?: Keywords;
  body?: Keywords;
}
