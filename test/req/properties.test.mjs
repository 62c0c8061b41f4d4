import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, emittedBy, serve } from '../support/apps.mjs';

const pass = (_req, _res, next) => next();

describe("the app's own req.links, req.valid, req.routeName and req.apiVersion", () => {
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
      expect(emitted[0].message).to.include(`req.${key}`).and.include('properties.test.mjs:');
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
