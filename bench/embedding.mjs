// What a request with embedded parts costs, beside the requests that it replaces. The server is a process of its own.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { setTimeout } from 'node:timers/promises';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import { inParallel } from './loopback.mjs';
import { format, goal, median, printTable, ratiosOf, sampleRounds } from './measure.mjs';

const [PARTS, ROUND_TRIP_MS, REQUESTS, MOST_MB] = [20, 50, 10_000, 1];

/** The heap's requests have fewer parts, which saves most of a minute, unless `--full` is given. */
const PARTS_FOR_HEAP = process.argv.includes('--full') ? PARTS : 4;

/** As many connections as a browser opens to one host over HTTP/1.1. */
const CONNECTIONS = 6;

async function serve() {
  const api = hateoas({ embedding: { max: PARTS * 10 } });
  const links = { self: 'Issue', author: { route: 'User', fields: { id: 'authorId' } } };
  api.get('/issues', { linksAt: { items: links }, embed: ['author'] }, ({ query: { first, count } }, res) => {
    const ids = Array.from({ length: Number(count) }, (_, index) => Number(first) + index);
    res.json({ items: ids.map((id) => ({ id, title: `Issue ${id}`, state: 'open', authorId: id })) });
  });
  api.get('/issues/:id', { name: 'Issue' }, (_req, res) => res.end());
  api.get('/users/:id', { name: 'User', links: { self: 'User' } }, ({ params: { id } }, res) =>
    res.json({ id, name: `User ${id}`, email: `user${id}@example.com` }),
  );
  const server = express().use('/api', api).listen(0, '127.0.0.1');
  await once(server, 'listening');
  process.on('message', (asked) => {
    if (asked === 'heap') globalThis.gc();
    const { user, system } = process.cpuUsage();
    process.send(asked === 'heap' ? process.memoryUsage().heapUsed / 2 ** 20 : (user + system) / 1000);
  });
  process.on('disconnect', () => process.exit());
  process.send(server.address().port);
}

async function measure() {
  const child = fork(new URL(import.meta.url), ['serve'], { execArgv: ['--expose-gc'] });
  const [port] = await once(child, 'message');
  const ask = async (what) => (child.send(what), (await once(child, 'message'))[0]);
  const agent = new http.Agent({ keepAlive: true });

  async function get(path, roundTrip) {
    if (roundTrip) await setTimeout(roundTrip);
    const [response] = await once(http.get({ host: '127.0.0.1', port, path, agent }), 'response');
    assert.equal(response.statusCode, 200);
    return JSON.parse(Buffer.concat(await response.toArray()));
  }

  async function embedding({ first = 0, count = PARTS, roundTrip } = {}) {
    const { items } = await get(`/api/issues?first=${first}&count=${count}&embed=author`, roundTrip);
    assert.equal(items.filter((item) => item._embedded).length, count);
    return items;
  }

  async function following({ width = CONNECTIONS, roundTrip } = {}) {
    const { items } = await get(`/api/issues?first=0&count=${PARTS}`, roundTrip);
    await inParallel(width, PARTS, async (index) => {
      items[index]._embedded = { author: await get(items[index]._links.author.href, roundTrip) };
    });
    return items;
  }

  async function waitFor(action, times = 1) {
    const start = performance.now();
    await inParallel(1, times, () => action());
    return (performance.now() - start) / times;
  }

  assert.deepEqual(await embedding(), await following());
  for (const action of [embedding, following]) await waitFor(action, 800);

  const cpu = await sampleRounds(15, { embedding, following }, async (action) => {
    const before = await ask('cpu');
    await waitFor(action, 20);
    return ((await ask('cpu')) - before) / 20;
  });

  const roundTrip = ROUND_TRIP_MS;
  const clients = {
    embedding: () => embedding({ roundTrip }),
    browser: () => following({ roundTrip }),
    atOnce: () => following({ roundTrip, width: PARTS }),
  };
  const waits = await sampleRounds(3, clients, waitFor);

  // Both sizes fetch as many parts in a sample, so that each pays for its garbage.
  const sizes = await sampleRounds(15, { small: PARTS, large: PARTS * 10 }, (count) =>
    waitFor(() => embedding({ count }), 400 / count),
  );

  const before = await ask('heap');
  await inParallel(4, REQUESTS, (index) => embedding({ first: index * PARTS, count: PARTS_FOR_HEAP }));
  const after = await ask('heap');
  agent.destroy();
  child.disconnect();

  const row = (work, ours, others, digits, most) => {
    const ratio = median(ratiosOf(ours, others));
    const met = most === undefined ? '' : goal(`≤ ${most}`, ratio <= most);
    return [work, format(median(ours), digits), format(median(others), digits), format(ratio, 2), met];
  };
  const waiting = `Client's wait with ${ROUND_TRIP_MS} ms a round trip`;
  printTable(
    [`A list and ${PARTS} authors (ms)`, 'Embedded', `${PARTS + 1} requests`, 'Ratio', 'Goal'],
    [
      row("Server's CPU", cpu.embedding, cpu.following, 2, 1),
      row(`${waiting}, ${CONNECTIONS} connections`, waits.embedding, waits.browser, 0),
      row(`${waiting}, all at once`, waits.embedding, waits.atOnce, 0),
    ],
  );
  printTable(
    ['Growth', `${PARTS * 10} parts`, `${PARTS} parts`, 'Factor', 'Goal'],
    [row('One request (ms)', sizes.large, sizes.small, 1, 12)],
  );
  const heap = [before, after, after - before].map((size) => format(size, 1));
  printTable(
    ['Heap (MB)', 'Before', 'After', 'Growth', 'Goal'],
    [
      [
        `${format(REQUESTS)} requests of ${PARTS_FOR_HEAP} new parts`,
        ...heap,
        goal(`≤ ${MOST_MB}`, after - before <= MOST_MB),
      ],
    ],
  );
}

await (process.argv[2] === 'serve' ? serve() : measure());
