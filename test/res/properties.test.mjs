import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { echo, emittedBy, serve } from '../support/apps.mjs';

describe('the methods that are added to res', () => {
  const places = {
    middleware: (name) => (app) => app.use((_req, res, next) => ((res[name] = () => {}), next())),
    'app.response': (name) => (app) => (app.response[name] = () => {}),
  };
  for (const [place, setUpFor] of Object.entries(places)) {
    it(`warn once where they replace one from ${place}`, async () => {
      for (const name of ['resource', 'createdAtRoute', 'acceptedAtRoute', 'redirectToRoute', 'linkHeader']) {
        const client = serve(hateoas().get('/', echo), { setUp: setUpFor(name) });
        const emitted = await emittedBy(async () => [await client.get('/api'), await client.get('/api')]);
        expect(emitted.map(({ code }) => code)).to.eql(['PROPERTY_TAKEN']);
        expect(emitted[0].message).to.include(`res.${name}`);
      }
    });
  }

  it('do not warn of those of an earlier api', async () => {
    const client = serve([hateoas().get('/other', echo), hateoas().get('/', echo)]);
    expect(await emittedBy(() => client.get('/api').expect(200))).to.eql([]);
  });
});
