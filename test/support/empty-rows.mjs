// A process of its own, for a small heap: posts 99 KB of `{}` to rows of each library, and prints what came back.
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import * as v from 'valibot';
import { z } from 'zod';
import { startServer, stopServer } from './apps.mjs';
import { posterFor } from './verdicts.mjs';

const fields = (schema, prefix = 'field') =>
  Object.fromEntries(Array.from({ length: 20 }, (_, index) => [prefix + index, schema]));
const rows = (length, row = {}) => Array(length).fill(row);
const row = z.object(fields(z.string()));
const all = rows(33_000);

const CASES = {
  Zod: [z.array(row), all],
  Valibot: [toStandardJsonSchema(v.array(v.object(fields(v.string())))), all],
  ArkType: [type(fields('string')).array(), all],
  'rows of a union': [z.array(z.union([row, z.object(fields(z.string(), 'other'))])), all],
  'one row or many': [z.union([row, z.array(row)]), all],
  'after rows that are caught': [
    z.object({ lenient: z.array(row.catch(null)), strict: z.array(row).min(20_000) }),
    { lenient: rows(500), strict: rows(32_000) },
  ],
  'beside _links': [z.object({ rows: z.array(row), meta: z.unknown() }), { rows: all, meta: { _links: {} } }],
  'within rows': [z.array(z.object({ a: row })), rows(11_000, { a: {} })],
  'in a record': [z.record(z.string(), row), { ...rows(9000) }],
};

await startServer();
const results = {};
for (const [name, [schema, body]] of Object.entries(CASES)) {
  const post = posterFor(schema);
  const start = performance.now();
  const { status, body: problem } = await post(body);
  results[name] = { status, detail: problem.detail, errors: problem.errors?.length, ms: performance.now() - start };
}
stopServer();
console.log(JSON.stringify(results));
