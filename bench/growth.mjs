// What ten times the routes, or ten times the rows, cost.
import assert from 'node:assert/strict';
import express from 'express';
import { hateoas, Router } from 'express-hypermedia';
import { namedRoutes, productsOf } from './apps.mjs';
import { connect } from './connection.mjs';
import { format, goal, median, printTable, ratiosOf, sampleRounds, time } from './measure.mjs';

const handler = (_req, res) => res.end();

/** Four routes for each kind of resource, with no version and in four, with constraints and link maps. */
function declare(count) {
  const api = hateoas();
  for (const version of ['1.0', '2.0', undefined, '3.0', '4.0']) {
    const router = Router({ version });
    api.use(version ? '/v:version' : '/', router);
    for (let kind = 0; kind < count / 20; kind++) {
      const links = { self: `Get${kind}`, update: `Update${kind}`, collection: `List${kind}` };
      const params = { id: 'int' };
      router.get(`/things${kind}`, { name: `List${kind}`, links }, handler);
      router.post(`/things${kind}`, { name: `Create${kind}` }, handler);
      router.get(`/things${kind}/:id`, { name: `Get${kind}`, params, links }, handler);
      router.put(`/things${kind}/:id`, { name: `Update${kind}`, params, links }, handler);
    }
  }
  api.verify();
  return api;
}

function rowOf(work, { small, large }, most, digits) {
  const growth = median(ratiosOf(large, small));
  return [
    work,
    ...[small, large].map((samples) => format(median(samples), digits)),
    format(growth, 2),
    goal(`≤ ${most}`, growth <= most),
  ];
}

const SIZES = { small: 1000, large: 10_000 };
const forEachSize = (make) => ({ small: make(SIZES.small), large: make(SIZES.large) });

// The small table is declared ten times, and all ten are kept, so that both sizes pay for their garbage.
const declaring = await sampleRounds(7, SIZES, (count) => {
  globalThis.gc();
  const length = SIZES.large / count;
  return time(() => Array.from({ length }, () => declare(count))) / length;
});

const chaining = await sampleRounds(7, SIZES, (count) => {
  const route = hateoas().route('/things');
  return time(() => {
    for (let call = 0; call < count; call++) route.all(handler);
  });
});

const CALLS = 500_000;
const builders = forEachSize((count) => {
  const api = declare(count);
  assert.equal(api.routes().length, count);
  const links = api.links({ version: '2.0' });
  const names = Array.from({ length: 50 }, (_, index) => `Get${(index * count) / 1000}`);
  assert.equal(links.href(names[0], { id: 7 }), '/v2/things0/7');
  return (call) => links.href(names[call % 50], { id: call });
});
const linking = await sampleRounds(15, builders, (build) => {
  const took = time(() => {
    for (let call = 0; call < CALLS; call++) build(call);
  });
  return (took * 1e6) / CALLS;
});

const app = express();
let sending;
app.use((_req, _res, next) => (sending = time(next)));
for (const count of Object.values(SIZES)) app.use(`/${count}`, namedRoutes(hateoas(), productsOf(count)));
const connection = connect(app);
const rows = await sampleRounds(41, SIZES, async (count) => {
  const { body } = await connection.read({ url: `/${count}/products` });
  assert.equal(JSON.parse(body).length, count);
  return sending;
});

printTable(
  ['Growth', '1,000', '10,000', 'Factor', 'Goal'],
  [
    rowOf('Routes: declare and verify (ms)', declaring, 15, 0),
    rowOf('Calls of `all()` on one `route()` (ms)', chaining, 15, 0),
    rowOf('Routes: one link among them (ns)', linking, 1.1, 0),
    rowOf('Rows: `res.json` with 4 links each (ms)', rows, 12, 1),
  ],
);
