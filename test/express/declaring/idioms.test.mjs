// Habits of existing Express apps, and what they must not do to links and versions.
import { expect } from 'chai';
import express from 'express';
import { hateoas, Router } from 'express-hypermedia';
import { answer, clientOf, echo, emittedBy, errorOf, expectProblem, path, serve } from '../../support/apps.mjs';

const pass = (_req, _res, next) => next();
const send405 = (_req, res) => res.sendStatus(405);
const EVERYTHING = path('/*rest', '/*');

describe('the verbs of one router.route()', () => {
  const pairs = [
    ['all', 'post'],
    ['all', 'get'],
    ['get', 'all'],
    ['get', 'head'],
    ['head', 'get'],
  ];
  for (const [first, second] of pairs) {
    it(`are each reached in their own version: ${first}, then ${second}`, async () => {
      const api = hateoas();
      const says = (req, res) => res.set('x-route', req.routeName).end();
      const route = api.route('/a');
      route[first]({ name: 'Old', version: '1' }, says);
      route[second]({ name: 'New', version: '2' }, says);
      api.verify();
      for (const name of ['Old', 'New']) {
        const { href, method } = api.links({ mountPath: '/api' }).to(name);
        expect((await serve(api).follow(href, { method })).headers['x-route']).to.equal(name);
      }
    });
  }

  it('are each reached where the path narrows the first to one version', async () => {
    const api = hateoas({ version: ['1', '2'] });
    api.route('/v1').get(echo).get({ name: 'New', version: '2' }, echo);
    expect((await serve(api).follow(api.links({ mountPath: '/api' }).href('New'))).body.route).to.equal('New');
  });

  it('leave a request that fails a constraint to the next route, not to their 405', async () => {
    const api = hateoas();
    api
      .route('/items/:id')
      .get({ name: 'ById', params: { id: 'int' } }, echo)
      .all(send405);
    api.get('/items/:slug', { name: 'BySlug' }, echo).verify();
    const href = api.links({ mountPath: '/api' }).href('BySlug', { slug: 'tea' });
    expect((await serve(api).follow(href)).body.route).to.equal('BySlug');
    expect((await serve(api).put('/api/items/7')).status).to.equal(405);
  });
});

describe('middleware in all()', () => {
  it('does not turn off the version problems, nor cause one', async () => {
    const api = hateoas().all(EVERYTHING, pass).all(EVERYTHING, { version: '1' }, pass);
    api.route('/a').all(pass).get({ version: '2' }, echo);
    api.route('/b').get({ version: '2' }, echo).all(send405);
    for (const at of ['/a', '/b']) {
      expectProblem(await serve(api).get(`/api${at}?api-version=3`), 400, 'UnsupportedApiVersion');
    }
    expect((await serve(api).get('/api/c?api-version=2')).body).to.eql({ appNotFound: true });
  });

  it('is no rival of a link, but an unnamed route is, though it takes next', () => {
    const api = hateoas().all(EVERYTHING, pass).get('/users/:id', pass);
    api.get('/users/:id', { name: 'User' }, echo).get('/posts/:id', pass).get('/posts/new', { name: 'New' }, echo);
    expect(api.links().href('User', { id: 1 })).to.equal('/users/1');
    errorOf(() => api.links().href('New'), 'INVALID_VALUE');
  });
});

describe('a router.param callback that rewrites req.params', () => {
  it('changes no link', async () => {
    const api = hateoas({ versioning: { deprecated: { 1: { since: '2026-01-01' } } } });
    const shop = Router({ version: ['1', '2'] });
    api.param('tenant', (req, _res, next) => ((req.params.tenant = 42), next()));
    shop.param('id', (req, _res, next, id) => ((req.params.id = parseInt(id, 36)), next()));
    shop.get('/:id', { name: 'Item' }, (req, res) => res.json([req.valid.params, req.links.href('Item', { id: 1 })]));
    const { body, headers } = await serve(api.use('/v:version/:tenant', shop)).get('/api/v1/acme/zz');
    expect(body).to.eql([{ version: '1', tenant: 42, id: 1295 }, '/api/v1/acme/1']);
    expect(headers.link).to.equal('</api/v2/acme/zz>; rel="successor-version"');
  });

  it('may put a model there', async () => {
    const api = hateoas().get('/:user', { params: { user: 'int' } }, echo);
    api.param('user', (req, _res, next, id) => ((req.params.user = { id }), next()));
    expect((await serve(api).get('/api/5')).body.params).to.eql({ user: 5 });
  });
});

describe('an existing app', () => {
  it('gets the version from the path of a route that it serves itself', async () => {
    const api = hateoas().define('Report', '/v:version/report', { version: ['1', '2'] });
    const show = answer((req) => [req.apiVersion, req.links.href('Report')]);
    const app = express().use('/api', api).get('/api/v:version/report', show);
    expect((await clientOf(app).get('/api/v2/report')).body.result).to.eql(['2.0', '/api/v2/report']);
  });

  it("gets the parameters of the api's own mount under mergeParams", async () => {
    const api = hateoas({ mergeParams: true }).get('/:id', echo);
    expect((await serve(api, { at: '/:tenant' }).get('/acme/1')).body.params).to.eql({ tenant: 'acme', id: '1' });
  });

  it("keeps the version's headers beside those given to res.writeHead", async () => {
    const api = hateoas().get('/', { version: '1' }, (_req, res) => res.writeHead(200, { Vary: 'Origin' }).end());
    expect((await serve(api).get('/api')).headers.vary).to.equal('Origin, api-version, Accept, Content-Type');
  });

  it('keeps the headers given to res.writeHead, in each form that Node takes', async () => {
    const forms = [
      { 'X-A': ['1', '2'] },
      ['X-A', '1', 'x-a', '2'],
      [
        ['X-A', '1'],
        ['X-A', '2'],
      ],
    ];
    for (const args of forms.flatMap((headers) => [
      [headers],
      [undefined, headers],
      [null, headers],
      ['Fine', headers],
    ])) {
      const api = hateoas().get('/', { version: '1' }, (_req, res) =>
        res
          .set('X-A', '0')
          .writeHead(202, ...args)
          .end(),
      );
      const { status, headers, res } = await serve(api).get('/api');
      expect([status, headers['x-a'], headers['api-supported-versions']]).to.eql([202, '1, 2', '1.0']);
      expect(res.statusMessage).to.equal(args[0] === 'Fine' ? 'Fine' : 'Accepted');
    }
  });

  it("does not get one route's links on another's body when it dispatches again", async () => {
    const api = hateoas().get('/plain', (_req, res) => res.json({}));
    api.get('/old', { name: 'Old', links: { self: 'Old' } }, (req, res, next) => {
      req.url = '/plain';
      api.handle(req, res, next);
    });
    expect((await serve(api).get('/api/old')).body).to.eql({});
  });

  it('leaks no field into Location from a row that it also sends as a resource', async () => {
    const row = { id: 1, password: 'secret' };
    const api = hateoas().get('/:id', { name: 'User' }, echo);
    api.post('/', (req, res) => res.createdAtRoute('User', row, req.links.resource(row)));
    expect((await serve(api).post('/api')).headers.location).to.equal('/api/1');
  });

  it("is never refused on a neutral route for a version that a link map's function lacks", async () => {
    const codes = [];
    const api = hateoas({ onWarning: ({ code }) => codes.push(code) });
    api.get('/old', { name: 'Old', version: ['1', '2'] }, echo).get('/new', { version: '3' }, echo);
    api.get('/', { links: { old: (_data, { to }) => to('Old') } }, (_req, res) => res.json({}));
    expect([(await serve(api).get('/api?api-version=3')).body, codes]).to.eql([{ _links: {} }, ['UNKNOWN_VERSION']]);
  });

  it('is told that use() takes no options', () => {
    const { message } = errorOf(() => hateoas().use('/a', { version: '1' }, Router()), 'INVALID_OPTION');
    expect(message).to.include('Router({ version })');
  });
});

describe("the app's own values on req", () => {
  const setting = (values) => (req, _res, next) => (Object.assign(req, values), next());

  it('keep apiVersion in an api with no versions', async () => {
    const api = hateoas().use('/a', Router().get('/', { name: 'A' }, pass), Router().get('/', echo));
    const emitted = await emittedBy(async () => {
      for (const router of [api, Router().get('/a', echo), hateoas().use(setting({ apiVersion: 2 }), api)]) {
        const { body } = await serve(router, { setUp: (app) => app.use(setting({ apiVersion: 2 })) }).get('/api/a');
        expect(body.version).to.equal(2);
      }
    });
    expect(emitted).to.eql([]);
  });

  for (const key of ['links', 'valid', 'routeName', 'apiVersion']) {
    it(`are replaced with one PROPERTY_TAKEN: ${key}`, async () => {
      const api = hateoas({ version: '1' }).get('/', { name: 'Root' }, echo);
      const client = serve(api, { setUp: (app) => app.use(setting({ [key]: 'own' })) });
      const emitted = await emittedBy(async () => [await client.get('/api'), await client.get('/api')]);
      expect(emitted.map(({ code }) => code)).to.eql(['PROPERTY_TAKEN']);
      expect(emitted[0].message).to.include(`req.${key}`).and.include('idioms.test.mjs:');
    });
  }

  it('are told from those that another api or an earlier route set', async () => {
    const inner = hateoas({ version: '2' }).get('/', { name: 'Inner' }, pass);
    const outer = hateoas().get('/', { name: 'First' }, pass).use(inner).get('/', echo);
    expect(
      await emittedBy(async () => expect((await serve(outer).get('/api')).body).to.not.have.property('version')),
    ).to.eql([]);
  });
});
