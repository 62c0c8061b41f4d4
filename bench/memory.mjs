// No cache grows with what clients send.
import assert from 'node:assert/strict';
import express from 'express';
import { hal, halForms, hateoas, Router, siren } from 'express-hypermedia';
import { inParallel, listen } from './loopback.mjs';
import { format, goal, printTable } from './measure.mjs';

const [LINKS, REQUESTS, MOST_MB] = [1_000_000, 100_000, 5];

const api = hateoas({
  baseUrl: 'request',
  allowedHosts: ['*.example.com'],
  forwarded: true,
  formats: [hal, halForms, siren],
  versioning: { deprecated: { '1.0': { since: '2026-06-01' } } },
});
const router = Router({ version: ['1.0', '2.0'] }).get('/items/:id', { name: 'Item' }, (req, res) =>
  res.resource({ id: req.params.id }, { ...req.links.page({ page: 1, size: 1, total: 2 }), item: 'Item' }),
);
api.use('/v:version/:tenant', router).use('/:tenant', router);
const server = await listen(express().set('trust proxy', 'loopback').use('/:mount', api));
const links = api.links({ version: '2.0' });

/** Every path, host and `Accept` is new. Two requests in three name a new version too, which is refused. */
function send(index) {
  const kind = index % 6;
  const version = kind < 2 ? `${kind + 1}` : `3.${index}`;
  return server.get(`/m${index}${kind % 2 ? `/v${version}` : ''}/t${index}/items/i${index}?q=${index}`, {
    host: `h${index}.example.com`,
    accept: `text/x-${index}, application/hal+json;q=0.${index}${kind === 2 ? `;v=${version}` : ''}`,
    'api-version': version,
    'x-forwarded-prefix': `/p${index}`,
  });
}

async function load(first, linkCount, requestCount) {
  for (let index = first; index < first + linkCount; index++) {
    links.to('Item', { tenant: `t${index}`, id: `é ${index}`, [`key${index % 1000}`]: index });
  }
  await inParallel(10, requestCount, async (index) => {
    assert.equal((await send(first + index)).status === 200, (first + index) % 6 < 2);
  });
  globalThis.gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

const before = await load(0, 1000, 1000);
const after = await load(1000, LINKS, REQUESTS);
server.close();

const work = `${format(LINKS)} links and ${format(REQUESTS)} distinct requests`;
const sizes = [before, after, after - before].map((size) => format(size, 1));
printTable(
  ['Heap (MB)', 'Before', 'After', 'Growth', 'Goal'],
  [[work, ...sizes, goal(`≤ ${MOST_MB}`, after - before <= MOST_MB)]],
);
