import { EventEmitter, once } from 'node:events';
import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { createMocks } from 'node-mocks-http';
import { z } from 'zod';

const TEA = { type: 'object', properties: { name: { type: 'string' } }, required: ['name'] };

/** The mock's response, when `respond` has answered a POST on a router. */
async function post(respond, { options = {}, apiOptions = { mountPath: '/api' }, ...request } = {}) {
  const teas = Router().post('/', options, (req, res) => respond(res, req));
  const api = hateoas(apiOptions).use('/teas', teas).define('Tea', '/teas/:id');
  const { req, res } = createMocks({ method: 'POST', url: '/teas', ...request }, { eventEmitter: EventEmitter });
  const ended = once(res, 'end');
  api(req, res, (error) => res.emit('error', error ?? new Error('No route answered.')));
  await ended;
  return res;
}

describe('an api that node-mocks-http drives', () => {
  const LINKED = { id: 1, _links: { self: { href: '/api/teas/1' } } };

  it('sends links, by each method of res', async () => {
    const links = { self: 'Tea' };
    for (const [status, respond, options] of [
      [201, (res) => res.createdAtRoute('Tea', { id: 1 }, { id: 1 })],
      [202, (res) => res.acceptedAtRoute('Tea', { id: 1 }, { id: 1 })],
      [201, (res) => res.status(201).resource({ id: 1 }, links)],
      [201, (res) => res.status(201).json({ id: 1 }), { links }],
    ]) {
      const res = await post(respond, { options });
      expect([res.statusCode, res.getHeader('Location'), res._getJSONData()]).to.eql([status, '/api/teas/1', LINKED]);
    }
  });

  it('redirects', async () => {
    const res = await post((given) => given.redirectToRoute('Tea', { id: 1 }));
    expect([res.statusCode, res._getRedirectUrl()]).to.eql([303, '/api/teas/1']);
  });

  it('checks the body, with or without headers', async () => {
    for (const schema of [TEA, z.object({ name: z.string() })]) {
      for (const headers of [{}, { 'content-type': 'application/json' }]) {
        const send = (body) =>
          post((res, req) => res.json(req.valid.body), { options: { body: schema }, body, headers });
        expect((await send({ name: 'Sencha' }))._getJSONData()).to.eql({ name: 'Sencha' });
        for (const body of [{ name: 1 }, undefined]) expect((await send(body)).statusCode).to.equal(422);
      }
    }
  });

  it('checks the query, in a version', async () => {
    const options = { version: '2.0', query: { type: 'object', properties: { page: { type: 'integer' } } } };
    const res = await post((given, req) => given.json(req.valid.query), { options, url: '/teas?page=2' });
    expect([res.statusCode, res._getJSONData()]).to.eql([200, { page: 2 }]);
  });

  it("takes a baseUrl that the test gives for its mount, but not the mock's URL", async () => {
    const create = (res) => res.createdAtRoute('Tea', { id: 1 });
    for (const [request, location] of [
      [{}, '/teas/1'],
      [{ url: '/teas?a=1' }, '/teas/1'],
      [{ baseUrl: '/api' }, '/api/teas/1'],
      [{ baseUrl: '/teas', originalUrl: '/teas/teas' }, '/teas/teas/1'],
    ]) {
      expect((await post(create, { apiOptions: {}, ...request })).getHeader('Location')).to.equal(location);
    }
  });
});
