// Requests a second through whole Express apps, over loopback.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import autocannon from 'autocannon';
import { WORKS } from './apps.mjs';
import { interleave, printTable, ratioRows } from './measure.mjs';

const ROUNDS = 41;
const SECONDS = 0.25;

async function start(work, contender) {
  const child = fork(new URL('server.mjs', import.meta.url), [work, contender], { execArgv: [] });
  const [port] = await once(child, 'message');
  return { child, url: `http://127.0.0.1:${port}${WORKS[work].path}` };
}

/** The body, with the links of express-hateoas-links put as HAL has them. */
async function bodyOf({ url }) {
  const text = await (await fetch(url)).text();
  const { links, ...data } = JSON.parse(text);
  if (!links) return text;
  return JSON.stringify({ ...data, _links: Object.fromEntries(links.map(({ rel, ...link }) => [rel, link])) });
}

async function rateOf({ url }, duration) {
  const result = await autocannon({ url, connections: 10, duration, sampleInt: 50 });
  assert.equal(result.errors + result.non2xx, 0);
  return (result['2xx'] * 1000) / (result.finish - result.start);
}

const rows = [];
for (const [work, { contenders, goals }] of Object.entries(WORKS)) {
  const servers = {};
  for (const contender of Object.keys(contenders)) servers[contender] = await start(work, contender);
  assert.equal(new Set(await Promise.all(Object.values(servers).map(bodyOf))).size, 1, `${work}: the bodies differ`);
  for (const server of Object.values(servers)) await rateOf(server, 3);
  rows.push(...ratioRows(work, await interleave(ROUNDS, servers, (server) => rateOf(server, SECONDS)), goals));
  for (const { child } of Object.values(servers)) child.disconnect();
}
printTable(['Requests a second', 'Ours', 'Beside', 'Theirs', 'Ratio', 'Goal'], rows);
