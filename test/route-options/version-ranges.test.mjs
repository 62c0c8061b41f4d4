import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { answer, echo, errorOf, expectProblem, path, serve } from '../support/apps.mjs';

const says = (text) => (_req, res) => res.json(text);
const pass = (_req, _res, next) => next();
const rowsOf = (api) => api.routes().map(({ path, versions }) => `${path} ${versions.join()}`);

function shopRouter() {
  return Router({ version: '1.0+' })
    .get(
      '/categories',
      { name: 'Categories' },
      answer((req) => req.links.href('Reviews')),
    )
    .get('/products/:id', { name: 'Product' }, says('old'))
    .get('/products/:id', { name: 'Product', version: '2.0+' }, says('new'))
    .get('/reviews', { name: 'Reviews', version: '3.0+' }, echo);
}

describe('a range in the option version', () => {
  it('has each later version of the api, until a later route begins', async () => {
    const api = hateoas({ versioning: { versions: ['4'] } }).use('/v:version', shopRouter());
    api.verify({ strict: true });
    expect(api.routes().map(({ versions }) => versions.join())).to.eql([
      '1.0,2.0,3.0,4.0',
      '1.0',
      '2.0,3.0,4.0',
      '3.0,4.0',
    ]);
    const client = serve(api);
    for (const [version, body] of [
      [1, 'old'],
      [2, 'new'],
      [4, 'new'],
    ]) {
      await client.get(`/api/v${version}/products/7`).expect(200, JSON.stringify(body));
    }
    expectProblem(await client.raw('/api/v2.5/products/7'), 404, 'UnsupportedApiVersion');
  });

  it('counts as its start where a name has only that route, so a new version breaks no link', async () => {
    const client = serve(hateoas({ versioning: { versions: ['4'] } }).use('/v:version', shopRouter()));
    await client.get('/api/v1/categories').expect({ result: '/api/v3/reviews' });
    await client.get('/api/v4/categories').expect({ result: '/api/v4/reviews' });
  });

  it('is pinned by a fixed segment, which also adds its version, and ends for each mount', async () => {
    const shop = shopRouter();
    const api = hateoas().use('/v1', shop).use('/v4', shop);
    expect(rowsOf(api)).to.eql([
      '/v1/categories 1.0',
      '/v1/products/:id 1.0',
      '/v4/categories 4.0',
      '/v4/products/:id 4.0',
      '/v4/reviews 4.0',
    ]);
    await serve(api).get('/api/v4/products/7').expect('"new"');
    await serve(api).get('/api/v1/products/7').expect('"old"');
  });

  it('takes no status code or date in a path for a version', () => {
    const api = hateoas({ version: '1.0+' }).get('/404', echo).get('/reports/2026-06-01', echo);
    expect(rowsOf(api)).to.eql(['/404 1.0', '/reports/2026-06-01 1.0']);
  });

  it('does not resume after a list, beneath fixed segments too', () => {
    const router = () =>
      Router({ version: '1+' }).get('/a', { name: 'A' }, echo).get('/b', { name: 'A', version: '2' }, echo);
    expect(rowsOf(hateoas({ versioning: { versions: ['3'] } }).use(router()))).to.eql(['/a 1.0', '/b 2.0']);
    expect(rowsOf(hateoas().use(['/v1', '/v2', '/v3'], router()))).to.eql(['/v1/a 1.0', '/v2/b 2.0']);
  });

  for (const version of ['1+', ['1', '2', '3']]) {
    it(`does not resume at a later mount of a router for ${version}, after a route with several paths`, async () => {
      const router = Router({ version })
        .get('/a', { name: 'A', version: '1+' }, echo)
        .get(['/b', '/c'], { name: 'A', version: '2' }, echo);
      const api = hateoas().use(['/v1', '/v2', '/v3'], router);
      expect(rowsOf(api)).to.eql(['/v1/a 1.0', '/v2/b 2.0']);
      await serve(api).get('/api/v2/c').expect(200);
      for (const url of ['/api/v3/a', '/api/v3/b', '/api/v3/c']) await serve(api).get(url).expect(404);
    });

    it(`leaves its path free at an earlier mount of a router for ${version}`, async () => {
      const router = Router({ version }).get('/a', { name: 'A', version: '2+' }, says('new'));
      const old = ['/v1/a', { name: 'Old' }, says('old')];
      for (const api of [
        hateoas()
          .use(['/v1', '/v2'], router)
          .get(...old),
        hateoas()
          .get(...old)
          .use(['/v1', '/v2'], router),
      ]) {
        await serve(api).get('/api/v1/a').expect('"old"');
        await serve(api).get('/api/v2/a').expect('"new"');
      }
    });
  }

  it('shows naming its start at a mount that does not lead to it', () => {
    const router = Router({ version: '1+' }).get('/a', echo).get('/a', { version: '2+' }, echo);
    const api = hateoas({ naming: ({ versions }) => `A${versions[0].replace('.0', '')}` }).use(['/v1', '/v2'], router);
    expect(api.routes().map(({ name, path }) => `${name} ${path}`)).to.eql(['A1 /v1/a', 'A2 /v2/a']);
  });

  it('is reached on a route(path) whose earlier verb is pinned by a segment before an optional part', async () => {
    const api = hateoas({ version: ['1', '2'] });
    api.route(path('/v1{/:id}', '/v1/:id?')).all(says('old')).get({ name: 'A', version: '2+' }, says('new'));
    expect((await serve(api).follow(api.links({ mountPath: '/api' }).href('A'))).body).to.equal('new');
  });

  it('never ends for an unnamed route or all()', () => {
    const api = hateoas({ version: '1+' }).all('/a', { name: 'Log' }, pass).get('/a', pass);
    expect(rowsOf(api.get('/a', { name: 'A', version: '2+' }, echo))).to.eql(['/a 1.0,2.0', '/a 1.0,2.0', '/a 2.0']);
  });

  it('is cut to the versions around it, and a start that nothing serves is no version', async () => {
    const api = hateoas({ version: ['2', '3'] }).get('/a', { name: 'A', version: '1+' }, echo);
    expect(rowsOf(api)).to.eql(['/a 2.0,3.0']);
    await serve(api).get('/api/a').expect(200).expect('api-supported-versions', '2.0, 3.0');
    api.get('/a', { name: 'A', version: '2+' }, echo);
    expect(errorOf(() => api.verify(), 'CHECK_FAILED').message).to.include('ends its range');
  });

  it('may come from the api that a router is mounted on later', async () => {
    const router = () =>
      Router().get('/a', { name: 'A' }, says('old')).get('/a', { name: 'A', version: '2+' }, says('new'));
    await serve(hateoas({ version: '1+' }).use(router()))
      .get('/api/a?api-version=2')
      .expect('"new"');
    errorOf(() => hateoas().use(router()), 'AMBIGUOUS_ROUTE');
  });

  it('ends between the verbs of one route(path)', async () => {
    const router = Router();
    router.route('/a').get({ name: 'A' }, says('old')).get({ name: 'A', version: '2+' }, says('new'));
    const client = serve(hateoas({ version: '1+' }).use(router));
    await client.get('/api/a').expect('"old"');
    await client.get('/api/a?api-version=2').expect('"new"');
  });

  it('gives no dead link to a verb that an ended one on its route(path) still hides', () => {
    const router = Router();
    router.route('/a').get({ name: 'A' }, echo).all({ name: 'Z' }, echo);
    const api = hateoas({ version: '1+' }).use(router).get('/b', { name: 'A', version: '2+' }, echo);
    errorOf(() => api.links().href('Z', {}, { version: '2' }), 'INVALID_VALUE');
    expect(api.links().href('Z', {}, { version: '2', method: 'PUT' })).to.equal('/a?api-version=2.0');
  });

  it('is settled again when a route is added', async () => {
    const api = hateoas({ version: '1+' }).get('/a', { name: 'A' }, echo);
    expect((await serve(api).raw('/api/a?api-version=2')).status).to.equal(400);
    api.get('/b', { version: '2' }, echo);
    expect((await serve(api).raw('/api/a?api-version=2')).body.version).to.equal('2.0');
  });

  it('that begins with another route is refused, with both sources', () => {
    const api = hateoas({ version: '1+' }).get('/a', { name: 'A', version: '2+' }, echo);
    const { message } = errorOf(() => api.get('/b', { name: 'A', version: ['1', '2'] }, echo), 'DUPLICATE_NAME');
    expect(message.match(/version-ranges\.test\.mjs:\d+/g)).to.have.length(2);
    errorOf(() => api.get('/a', { name: 'B', version: '2+' }, echo), 'AMBIGUOUS_ROUTE');
  });

  for (const version of ['+', '1.0++', '1.0 +', '+1.0', 'x+', ['1.0+', '2.0']]) {
    it(`is refused as ${JSON.stringify(version)}`, () => {
      const { message } = errorOf(() => hateoas().get('/a', { version }, echo), 'INVALID_OPTION');
      expect(message).to.include("'1.0+'").and.include('version-ranges.test.mjs:');
    });
  }

  it('refuses a list that starts before it, and a range in versioning.versions', () => {
    errorOf(() => hateoas({ version: '2+' }).get('/a', { version: '1' }, echo), 'INVALID_OPTION');
    errorOf(() => hateoas({ versioning: { versions: ['1+'] } }), 'INVALID_OPTION');
  });
});
