import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { serve } from '../support/apps.mjs';

describe('the option version, with one set of names in three versions', () => {
  /** The routes of a category under `base`, with the names that `name` gives. */
  function addCategories(router, base, name = (word) => word) {
    const named = (word) => (name(word) ? { name: name(word) } : {});
    const links = name('Get') && {
      self: name('GetCategory'),
      update: name('UpdateCategory'),
      delete: name('DeleteCategory'),
    };
    const show = (req, res) => res.json({ id: req.valid.params.id, served: req.apiVersion ?? 'none' });
    const options = { params: { id: 'int' }, links };
    router.get(`${base}/:id`, { ...named('GetCategory'), ...options }, show);
    router.put(`${base}/:id`, { ...named('UpdateCategory'), ...options }, show);
    router.delete(`${base}/:id`, { ...named('DeleteCategory'), ...options }, show);
    return router.post(base, (_req, res) => res.createdAtRoute(name('GetCategory'), { id: 5 }, { id: 5 }));
  }

  function shop(none, one, two) {
    const api = addCategories(hateoas(), '/Categories', none);
    api.use('/v:version', addCategories(Router({ version: '1.0' }), '/Categories', one));
    api.use('/v:version', addCategories(Router({ version: '2.0' }), '/Categories', two));
    api.verify();
    return api;
  }

  async function expectWithin(api, base, served) {
    const client = serve(api);
    const created = await client.post(`${base}/Categories`).expect(201).expect('Location', `${base}/Categories/5`);
    const { body } = await client.get(created.headers.location);
    expect(body._links).to.eql(created.body._links).and.have.keys('self', 'update', 'delete');
    for (const { href, method } of Object.values(body._links)) {
      expect(href).to.equal(`${base}/Categories/5`);
      expect((await client.follow(href, { method })).body).to.include({ id: 5, served });
    }
  }

  it('starts, and keeps each response and Location within its own version', async () => {
    const api = shop();
    await expectWithin(api, '/api', 'none');
    await expectWithin(api, '/api/v1', '1.0');
    await expectWithin(api, '/api/v2', '2.0');
  });

  it('works with a name for each version', async () => {
    const api = shop(
      undefined,
      (word) => `${word}V1`,
      (word) => `${word}V2`,
    );
    await expectWithin(api, '/api/v1', '1.0');
    await expectWithin(api, '/api/v2', '2.0');
    const category = { id: 5, version: 'of the row' };
    const created = (values) => (_req, res) => res.createdAtRoute('GetCategoryV2', values, category);
    api.post('/v:version/given', { version: '1.0' }, created({ id: 5, version: '2.0' }));
    api.post('/v:version/row', { version: '1.0' }, created(category));
    for (const from of ['given', 'row']) {
      const { body } = await serve(api).post(`/api/v1/${from}`).expect('Location', '/api/v2/Categories/5');
      expect(body._links.update.href).to.equal('/api/v2/Categories/5');
    }
  });

  it('works with unnamed legacy routes', async () => {
    const api = shop(() => undefined);
    await expectWithin(api, '/api/v2', '2.0');
    expect((await serve(api).get('/api/Categories/5')).body).to.eql({ id: 5, served: 'none' });
  });

  it('works with one name on one path', async () => {
    const api = addCategories(hateoas({ version: ['1.0', '2.0'] }), '/v:version/Categories');
    await expectWithin(api, '/api/v1', '1.0');
    await expectWithin(api, '/api/v2', '2.0');
  });
});
