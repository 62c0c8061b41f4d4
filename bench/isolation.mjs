// Under load, no response has a link that belongs to another request.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import express from 'express';
import { hateoas, Router } from 'express-hypermedia';
import { inParallel, listen } from './loopback.mjs';
import { format, goal, printTable } from './measure.mjs';

const [CONNECTIONS, REQUESTS] = [100, 30_000];

const links = { self: 'GetOrder', cancel: 'CancelOrder', mine: (_order, { to }) => to('ListOrders') };
const isOwner = (req, { id }) => req.get('x-user') === `u${id % 3}`;

// The handlers wait before they build links, and between two links, so that requests overtake each other.
const orders = Router({ version: ['1.0', '2.0'] })
  .get('/orders', { name: 'ListOrders', links }, async (req, res) => {
    await setTimeout(req.query.id % 5);
    res.json([{ id: Number(req.query.id) }]);
  })
  .get('/orders/:id', { name: 'GetOrder', params: { id: 'int' }, links }, async (req, res) => {
    const { id } = req.valid.params;
    await setTimeout(id % 5);
    const mine = req.links.to('ListOrders');
    await setTimeout(id % 3);
    res.resource({ id }, { ...links, mine });
  })
  .delete('/orders/:id', { name: 'CancelOrder', params: { id: 'int' }, allow: isOwner }, (_req, res) => res.end());

const api = hateoas({ baseUrl: 'request', allowedHosts: ['*.example.com'] })
  .use('/v:version/tenants/:tenant', orders)
  .use('/tenants/:tenant', orders);
const loopback = await listen(express().use(['/api', '/internal'], api));
let connections = 0;
loopback.server.on('connection', () => connections++);

let wrong = 0;
await inParallel(CONNECTIONS, REQUESTS, async (id) => {
  // The moduli share no factor, so each mix comes up.
  const pick = (modulus, choices) => choices[(id % modulus) % choices.length];
  const [version, by, user] = [pick(7, [1, 2]), pick(11, ['path', 'query', 'header']), pick(13, [0, 1, 2])];
  const [host, isList] = [`h${id % 17}.example.com`, pick(19, [true, false])];
  const base = `${pick(23, ['/api', '/internal'])}${by === 'path' ? `/v${version}` : ''}/tenants/t${id % 29}/orders`;
  const query = by === 'query' ? `?api-version=${version}.0` : '';
  const path = isList ? `${base}${query || '?'}&id=${id}` : `${base}/${id}${query}`;
  const headers = { host, 'x-user': `u${user}`, ...(by === 'header' && { 'api-version': `${version}` }) };

  const { status, body } = await loopback.get(path, headers);
  assert.equal(status, 200);
  const href = `http://${host}${base}/${id}${query}`;
  const expected = {
    self: { href },
    ...(user === id % 3 && { cancel: { href, method: 'DELETE' } }),
    mine: { href: `http://${host}${base}${query}` },
  };
  if (!isDeepStrictEqual([JSON.parse(body)].flat()[0]._links, expected)) wrong++;
});
loopback.close();

printTable(
  ['Isolation', 'Connections', 'Responses', 'With a wrong link', 'Goal'],
  [
    [
      'Mixed tenants, versions, users and hosts',
      format(connections),
      format(REQUESTS),
      format(wrong),
      goal('0', !wrong),
    ],
  ],
);
if (wrong > 0) process.exitCode = 1;
