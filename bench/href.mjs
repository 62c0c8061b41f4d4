// One URL from two values.
import assert from 'node:assert/strict';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import NamedRoutes from 'named-routes';
import { compile } from 'path-to-regexp';
import { interleave, OURS, printTable, ratioRows, time } from './measure.mjs';

const CALLS = 500_000;

const handler = (_req, res) => res.end();
const links = hateoas().get('/users/:user/posts/:id', { name: 'GetPost' }, handler).links({ mountPath: '/api' });
const compiled = compile('/api/users/:user/posts/:id');
const app = express();
new NamedRoutes().extendExpress(app);
app.get('/api/users/:user/posts/:id', 'GetPost', handler);

const contenders = {
  [OURS]: (values) => links.href('GetPost', values),
  "path-to-regexp's `compile`": (values) => compiled(values),
  'a template literal': ({ user, id }) => `/api/users/${encodeURIComponent(user)}/posts/${encodeURIComponent(id)}`,
  'named-routes': (values) => app.namedRoutes.build('GetPost', values),
};

// Both values are text, since `compile` takes nothing else.
const valuesOf = (user) => Array.from({ length: 1024 }, (_, index) => ({ user: user + index, id: `${index * 97}` }));

async function compare(work, inputs, goals) {
  for (const values of inputs) assert.equal(new Set(Object.values(contenders).map((build) => build(values))).size, 1);
  const rates = await interleave(15, contenders, (build) => {
    let length = 0;
    const took = time(() => {
      for (let call = 0; call < CALLS; call++) length += build(inputs[call & 1023]).length;
    });
    assert(length > CALLS);
    return CALLS / took / 1000;
  });
  return ratioRows(work, rates, goals, 1);
}

printTable(
  ['Million links a second', 'Ours', 'Beside', 'Theirs', 'Ratio', 'Goal'],
  [
    ...(await compare('`href` with two values', valuesOf('alice'), {
      "path-to-regexp's `compile`": 1.2,
      'a template literal': 1,
    })),
    ...(await compare('The same, one needing escapes', valuesOf('zoë k/'))),
  ],
);
