// Usage: node bench/types.mjs
// The CPU time of `tsc` on an app of 300 routes, with the file from `types` and with that from `types --strict`.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { projectWith, writeFiles } from '../test/support/packed.mjs';
import { format, goal, median, printTable } from './measure.mjs';

const RESOURCES = 60; // Each has five routes.
const ROUNDS = 3;

const SCHEMAS = [
  (n) =>
    `z.object({ id: z.int(), title${n}: z.string(), createdAt: z.string(), owner: z.object({ name: z.string() }) })`,
  (n) =>
    `Type.Object({ id: Type.Integer(), title${n}: Type.String(), createdAt: Type.String(), owner: Type.Object({ name: Type.String() }) })`,
  (n) => `{
    type: 'object',
    required: ['id', 'title${n}'],
    properties: {
      id: { type: 'integer' },
      title${n}: { type: 'string' },
      createdAt: { type: 'string' },
      owner: { type: 'object', properties: { name: { type: 'string' } } },
    },
  } as const`,
];

const COMMON = `
import type { Response } from 'express';
export interface User { id: number; name: string; email: string; manager?: User }
export const problem = { type: 'object', required: ['detail'], properties: { detail: { type: 'string' } } } as const;
export const notFound = (res: Response) => res.status(404).json({ detail: 'There is none.' });
export const find = <Row>(..._ids: number[]) => undefined as Row | undefined;
`;

// No two resources share a type or the name of a parameter, so that little can be reused.
function resource(n) {
  const next = (n + 1) % RESOURCES;
  return `
import { Type } from '@sinclair/typebox';
import { type LinkMap, Router } from 'express-hypermedia';
import { z } from 'zod';
import { find, notFound, problem, type User } from './common';

interface Row {
  id: number;
  title${n}: string;
  createdAt: Date;
  nextId: number;
  owner: User;
  parts: { id: number; note${n}: string }[];
}
const schema = ${SCHEMAS[n % SCHEMAS.length](n)};
const page = { type: 'object', required: ['total'], properties: { total: { type: 'integer' }, items${n}: { type: 'array' } } } as const;
const query = z.object({ q${n}: z.string().optional(), page: z.int().default(1) });
const params = { id${n}: 'int' } as const;
const links: LinkMap<Row> = {
  self: { route: 'Get${n}', fields: { id${n}: 'id' } },
  next: { route: 'Get${next}', fields: { id${next}: 'nextId' }, when: (row) => row.nextId > 0 },
  similar: { route: 'List${n}', fields: { q${n}: 'owner.name' }, values: { page: 1 } },
  create: 'Create${n}',
};

export const router = Router({ params: { tenant: 'int' }, response: { 404: problem } });
router.get('/', { name: 'List${n}', query, linksAt: { items${n}: links }, response: { 200: page } }, (req, res) => {
  res.location(req.links.href('List${n}', { page: req.valid.query.page + 1 })).json({ total: 0, items${n}: [] });
});
router.post('/', { name: 'Create${n}', body: schema, links, response: { 201: schema } }, (req, res) => {
  res.createdAtRoute('Get${n}', { id${n}: req.valid.body.id }, req.valid.body);
});
router.get('/:id${n}', { name: 'Get${n}', params, links, response: { 200: schema } }, (req, res) => {
  const row = find<Row>(req.valid.params.tenant, req.valid.params.id${n});
  return row ? res.json(row) : notFound(res);
});
router.put('/:id${n}', { name: 'Put${n}', params, body: schema, response: { 200: schema, 409: problem } }, (req, res) => {
  const row = find<Row>(req.valid.params.id${n});
  return row ? res.resource(row, links) : res.status(409).json({ detail: 'It has changed.' });
});
router.delete('/:id${n}', { name: 'Delete${n}', params, links: { up: { route: 'List${n}', values: { page: 1 } } }, response: { 204: null } }, (req, res) =>
  find<Row>(req.valid.params.id${n}) ? res.sendStatus(204) : notFound(res),
);
`;
}

const numbers = [...Array(RESOURCES).keys()];
const { folder, command } = projectWith(5, {}, ['zod', '@sinclair/typebox']);
writeFiles(folder, {
  ...Object.fromEntries(numbers.map((n) => [`resource${n}.ts`, resource(n)])),
  'common.ts': COMMON,
  'api.ts': [
    "import { hateoas } from 'express-hypermedia';",
    ...numbers.map((n) => `import { router as router${n} } from './resource${n}';`),
    'export const api = hateoas();',
    ...numbers.map((n) => `api.use('/:tenant/things${n}', router${n});`),
  ].join('\n'),
  'cpu.cjs': `process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    require('fs').writeSync(2, JSON.stringify({ seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 }));
  });`,
});

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  assert.equal(status, 0, stdout + stderr);
  return stderr;
}

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const OPTIONS = '--noEmit --strict --skipLibCheck --module node16 --target es2022 --types node'.split(' ');
const modes = [[], ['--strict']].map((flags, index) => ({ flags, file: `names${index}.d.ts`, samples: [] }));

for (const { flags, file } of modes) node(command, 'types', 'api.ts', '--out', file, ...flags);
for (let round = 0; round < ROUNDS; round++) {
  for (const { file, samples } of modes) {
    samples.push(JSON.parse(node('--require', './cpu.cjs', tsc, ...OPTIONS, 'api.ts', file)));
  }
}

const [loose, strict] = modes.map(({ samples }) => ({
  seconds: median(samples.map(({ seconds }) => seconds)),
  megabytes: median(samples.map(({ megabytes }) => megabytes)),
}));
const ratio = strict.seconds / loose.seconds;
printTable(
  [`tsc on ${RESOURCES * 5} routes`, 'CPU (s)', 'Peak memory (MB)', 'Time, against types'],
  [
    ['types', format(loose.seconds, 1), format(loose.megabytes), '1.00'],
    [
      'types --strict',
      format(strict.seconds, 1),
      format(strict.megabytes),
      goal(`${format(ratio, 2)} (at most 2)`, ratio <= 2),
    ],
  ],
);
