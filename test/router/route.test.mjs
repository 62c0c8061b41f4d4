import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';

const send405 = (_req, res) => res.sendStatus(405);
const says = (text) => (_req, res) => res.json(text);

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

describe('router.route()', () => {
  it('gives each verb of router.route() its own options', async () => {
    const api = hateoas().get('/:any', { version: '3.0' }, says('any')).put('/:any', says('any'));
    api
      .route('/x')
      .get({ version: '1.0' }, says('one'))
      .get({ version: '2.0' }, says('two'))
      .put({ order: -1 }, says('put'))
      .all((_req, res) => res.sendStatus(405));
    const client = serve(api);
    expect((await client.get('/api/x')).body).to.equal('one');
    expect((await client.get('/api/x?api-version=2')).body).to.equal('two');
    expect((await client.put('/api/x')).body).to.equal('put');
    await client.post('/api/x').expect(405);
  });

  it('keeps router.route() one route of Express', async () => {
    const api = hateoas();
    api
      .route('/x')
      .all((req, _res, next) => next(req.query.skip && 'route'))
      .get({ name: 'Get' }, says('get'));
    api
      .route('/y')
      .get({ name: 'Y' }, says('get'))
      .head({ name: 'Peek' }, (_req, res) => res.sendStatus(204));
    api.verify();
    await serve(api).get('/api/x').expect(200);
    await serve(api).get('/api/x?skip=1').expect(404);
    await serve(api)
      .head(api.links({ mountPath: '/api' }).href('Peek'))
      .expect(204);
  });
});
