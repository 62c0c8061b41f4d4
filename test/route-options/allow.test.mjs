import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { answer, echo, errorOf, expectProblem, serve } from '../support/apps.mjs';

describe('allow', () => {
  function guarded(allow, options) {
    const seen = { warnings: [], runs: 0 };
    const api = hateoas({ onWarning: ({ code }) => seen.warnings.push(code), ...options });
    api.delete('/items/:id', { name: 'Delete', params: { id: 'int' }, allow }, (_req, res) => res.json(++seen.runs));
    const built = ({ links }) => ({
      to: links.to('Delete', { id: 1 }),
      template: links.template('Delete', { id: 1 }),
      href: links.href('Delete', { id: 1 }),
    });
    api.get('/items', { links: { delete: 'Delete' } }, (req, res) => res.json([{ id: 1, ...built(req) }]));
    return { client: serve(api), seen };
  }

  it('is one rule for the request and for its links', async () => {
    const { client, seen } = guarded((req, { id }) => req.get('user') === 'ann' && id === 1);
    const [mine] = (await client.get('/api/items').set('user', 'ann')).body;
    expect([mine.to, mine.template, mine._links.delete]).to.eql(
      Array(3).fill({ href: '/api/items/1', method: 'DELETE' }),
    );
    expect((await client.get('/api/items')).body).to.eql([{ id: 1, href: '/api/items/1', _links: {} }]);
    expectProblem(await client.delete('/api/items/1'), 403, 'Forbidden');
    await client.delete('/api/items/1').set('user', 'ann').expect(200);
    expect(seen).to.eql({ warnings: [], runs: 1 });
  });

  const failing = {
    'gives a promise': [async () => true, 'INVALID_OPTION'],
    'gives a promise that rejects': [async () => expect.fail('on purpose'), 'INVALID_OPTION'],
    'gives another truthy value': [() => 'yes', 'INVALID_OPTION'],
    throws: [(req) => req.user.isAdmin, 'GUARD_FAILED'],
    'throws undefined': [
      () => {
        throw undefined;
      },
      'GUARD_FAILED',
    ],
    "throws 'route'": [
      () => {
        throw 'route';
      },
      'GUARD_FAILED',
    ],
  };
  for (const [what, [allow, code]] of Object.entries(failing)) {
    it(`fails closed if it ${what}`, async () => {
      const { client, seen } = guarded(allow);
      await client.delete('/api/items/1').expect(500);
      expect((await client.get('/api/items')).body).to.eql([{ id: 1, href: '/api/items/1', _links: {} }]);
      expect(seen).to.eql({ warnings: [code, code, code], runs: 0 });
    });
  }

  it('keeps the handlers from running even if onProblem goes on', async () => {
    const { client, seen } = guarded(() => false, { onProblem: (_problem, _req, _res, next) => next() });
    await client.delete('/api/items/1').expect(404);
    expect(seen.runs).to.equal(0);
  });

  it('gets the same params for a link as for the request', async () => {
    const asked = [];
    const options = { name: 'It', params: { org: 'int' }, allow: (_req, params) => asked.push(params) > 0 };
    const api = hateoas().use(
      '/v:version/:org',
      Router({ version: '2' }).get(
        '/:id',
        options,
        answer((req) => req.links.to('It', { id: 'a/b' })),
      ),
    );
    await serve(api).get('/api/v2/7/a%2Fb').expect(200);
    expect(asked).to.eql(Array(2).fill({ version: '2', org: 7, id: 'a/b' }));
  });

  it('runs after params and before, and before the schemas', async () => {
    const steps = [];
    const before = [(req, _res, next) => (steps.push(`before ${typeof req.valid.params.id}`), next())];
    const allow = (req) => (steps.push('allow'), req.query.ok === '1');
    const schemas = { query: { type: 'object', required: ['q'] }, body: { type: 'object', required: ['b'] } };
    const client = serve(hateoas().post('/:id', { params: { id: 'int' }, before, allow, ...schemas }, echo));
    await client.post('/api/x').expect(404);
    await client.post('/api/1').expect(403);
    expect(steps).to.eql(['before number', 'allow']);
    await client.post('/api/1?ok=1').expect(400);
    await client.post('/api/1?ok=1&q=1').expect(422);
    await client.post('/api/1?ok=1&q=1').send({ b: 1 }).expect(200);
  });
});

describe('allow is never silently off', () => {
  it('route(path, options) is refused', () => {
    const { message } = errorOf(() => hateoas().route('/a', { allow: () => false }), 'INVALID_OPTION');
    expect(message).to.include('route(path).get(options').and.include('allow.test.mjs:');
  });

  const refusals = { allow: { allow: () => false }, query: { query: { type: 'object', required: ['q'] } } };
  for (const [option, refusal] of Object.entries(refusals)) {
    it(`no verb of route(path) runs after its all() has refused for "${option}", whatever onProblem does`, async () => {
      const api = hateoas({ onProblem: (_problem, _req, _res, next) => next() });
      api
        .route('/items/:id')
        .all({ params: { id: 'int' }, ...refusal }, (_req, _res, next) => next())
        .get(echo)
        .put({ order: 1 }, echo);
      api.use((_req, res) => res.status(410).end());
      for (const method of ['GET', 'PUT']) {
        expect((await serve(api).raw('/api/items/1', { method })).status).to.equal(410);
      }
    });
  }

  it("a link's guard gets the params of the app's mount, as the request would with mergeParams", async () => {
    const seen = [];
    const allow = (req, params) => (seen.push(params), params.id !== undefined && req.get('user') === params.id);
    const api = hateoas({ mergeParams: true }).get(
      '/notes/:note',
      { name: 'Note', params: { note: 'int' }, allow },
      echo,
    );
    api.get('/', { links: { note: 'Note' } }, (_req, res) => res.json({ note: 5 }));
    const client = serve(api, { at: '/users/:id' });
    const { href } = (await client.get('/users/7').set('user', '7')).body._links.note;
    expect((await client.follow(href, { headers: { user: '7' } })).status).to.equal(200);
    expect(seen).to.eql([1, 2].map(() => ({ id: '7', note: 5 })));
    expect((await client.get('/users/7')).body._links).to.eql({});
  });
});
