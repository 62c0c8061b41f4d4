// Requests a second through whole Express apps, over loopback.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import autocannon from 'autocannon';
import { WORKS } from './apps.mjs';
import { interleave, median, printTable, ratioRows } from './measure.mjs';

// One process can come out luckier than the next, so each contender is started several times.
const STARTS = 3;
const ROUNDS = 15;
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

async function compare(work, names) {
  const servers = {};
  for (const name of names) servers[name] = await start(work, name);
  assert.equal(new Set(await Promise.all(Object.values(servers).map(bodyOf))).size, 1, `${work}: the bodies differ`);
  for (const server of Object.values(servers)) await rateOf(server, 3);
  const rates = await interleave(ROUNDS, servers, (server) => rateOf(server, SECONDS));
  for (const { child } of Object.values(servers)) child.disconnect();
  return rates;
}

const rows = [];
for (const [work, { contenders, goals }] of Object.entries(WORKS)) {
  const names = Object.keys(contenders);
  const runs = [];
  while (runs.length < STARTS) runs.push(await compare(work, names));
  const rates = Object.fromEntries(names.map((name) => [name, median(runs.map((run) => run[name]))]));
  rows.push(...ratioRows(work, rates, goals));
}
printTable(['Requests a second', 'Ours', 'Beside', 'Theirs', 'Ratio', 'Goal'], rows);
