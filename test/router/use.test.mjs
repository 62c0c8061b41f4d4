import { expect } from 'chai';
import express from 'express';
import { hateoas, Router } from 'express-hypermedia';
import { answer, clientOf, echo, errorOf, serve } from '../support/apps.mjs';

/** A handler that builds the link which its query describes. */
const linkTo = answer((req) => req.links.href(req.query.to, JSON.parse(req.query.values ?? '{}')));
const ask = async (client, from, to, values = {}) => {
  const { body } = await client.get(from).query({ to, values: JSON.stringify(values) });
  return body.result ?? body.thrown;
};

describe('the mounts of router.use()', () => {
  function tenants() {
    const api = hateoas().get('/tenants/:tenant', { name: 'Tenant' }, linkTo);
    api.use('/tenants/:tenant', Router().get('/products/:id', { name: 'Product' }, linkTo));
    api.use('/tenants/:tenant/orders', Router().get('/', { name: 'Orders' }, echo));
    api.use('/partners/:tenant', Router().get('/', { name: 'Partner' }, echo));
    return serve(api);
  }
  const FROM = '/api/tenants/acme/products/1';

  it("pass on a mount's value, but never a route's own", async () => {
    const client = tenants();
    expect(await ask(client, FROM, 'Product', { id: 2 })).to.equal('/api/tenants/acme/products/2');
    expect(await ask(client, FROM, 'Product', { id: 2, tenant: 'b' })).to.equal('/api/tenants/b/products/2');
    expect(await ask(client, FROM, 'Product')).to.equal('MISSING_VALUE');
    expect(await ask(client, FROM, 'Tenant')).to.equal('MISSING_VALUE');
    expect(await ask(client, '/api/tenants/acme', 'Orders')).to.equal('MISSING_VALUE');
  });

  it('pass it to another router at the same path, and to no other', async () => {
    const client = tenants();
    expect(await ask(client, '/api/tenants/a%2Fb%25/products/1', 'Orders')).to.equal('/api/tenants/a%2Fb%25/orders');
    expect(await ask(client, FROM, 'Partner')).to.equal('MISSING_VALUE');
  });

  it('forget a router that the request only passed through', async () => {
    const api = hateoas()
      .use('/:tenant', Router().get('/x', { name: 'X' }, echo))
      .get('/later', linkTo);
    expect(await ask(serve(api), '/api/later', 'X')).to.equal('MISSING_VALUE');
  });

  it("keep each request's links under the api's mount that it came through", async () => {
    const client = serve(hateoas().get('/', { name: 'Root' }, linkTo), { at: ['/api', '/internal'] });
    for (const at of ['/api', '/internal', '/API']) expect(await ask(client, at, 'Root')).to.equal(at);
  });

  it('give a router a row for each mount, and link through the one that the request came through', async () => {
    const inner = Router().get('/x', { name: 'X' }, linkTo);
    const outer = Router().use('/in', inner).get('/y', linkTo);
    const api = hateoas().use(['/a', '/b'], outer).use('/c', outer).get('/other', linkTo);
    inner.put('/x', { name: 'X' }, echo);
    api.verify();
    expect(api.namedRoutes.list().map((row) => row.path)).to.eql(
      ['a', 'a', 'b', 'b', 'c', 'c'].map((at) => `/${at}/in/x`),
    );
    const client = serve(api);
    expect(await ask(client, '/api/b/in/x', 'X')).to.equal('/api/b/in/x');
    expect(await ask(client, '/api/c/y', 'X')).to.equal('/api/c/in/x');
    expect(await ask(client, '/api/other', 'X')).to.equal('/api/a/in/x');
  });

  it('leave req.params, req.route.path and req.baseUrl as Express sets them', async () => {
    const tell = answer((req) => [{ ...req.params }, req.route.path, req.baseUrl]);
    for (const mergeParams of [false, true]) {
      const plain = express.Router().use('/t/:tenant', express.Router({ mergeParams }).get('/p/:id', tell));
      const ours = hateoas().use('/t/:tenant', Router({ mergeParams }).get('/p/:id', { params: { id: 'int' } }, tell));
      const expected = (await serve(plain).get('/api/t/a/p/1').expect(200)).body;
      expect((await serve(ours).get('/api/t/a/p/1')).body).to.eql(expected);
    }
  });

  it("run the middleware of a use() call in order, and honour next('router') and OPTIONS", async () => {
    const seen = [];
    const note = (text) => (_req, _res, next) => (seen.push(text), next(text === 'inner' ? 'router' : undefined));
    const api = hateoas().use('/a', [note('before'), Router().use(note('inner')).get('/', echo)], note('after'));
    api.put('/b', echo);
    await serve(api).get('/api/a').expect(404);
    expect(seen).to.eql(['before', 'inner', 'after']);
    await serve(api).options('/api/b').expect('Allow', 'PUT');
  });

  it('keep links in later plain routes and in error handlers', async () => {
    const api = hateoas().use(
      '/:tenant',
      Router().get('/fail', { name: 'Fail' }, () => expect.fail('on purpose')),
    );
    const app = express().use('/api', api);
    app.get('/api/plain', (req, res) => res.redirectToRoute('Fail', { tenant: 'a' }));
    app.use((_error, req, res, _next) => res.status(500).json([req.routeName, req.links.href('Fail')]));
    await clientOf(app).get('/api/plain').expect('Location', '/api/a/fail');
    expect((await clientOf(app).get('/api/b/fail')).body).to.eql(['Fail', '/api/b/fail']);
  });

  it('share nothing between two apis, also when one is inside the other', async () => {
    const inner = hateoas().get('/in', { name: 'Same' }, linkTo);
    const outer = hateoas().use('/nested', inner).get('/nested/out', { name: 'Same' }, linkTo);
    expect(await ask(serve(outer), '/api/nested/in', 'Same')).to.equal('/api/nested/in');
    expect(await ask(serve(outer), '/api/nested/out', 'Same')).to.equal('/api/nested/out');
  });

  it('let a Router on no api serve as one, and warn if the request had entered another', async () => {
    const warnings = [];
    const router = Router().get('/x', { name: 'X' }, linkTo);
    expect(await ask(serve(router), '/api/x', 'X')).to.equal('/api/x');
    const api = hateoas({ onWarning: (error) => warnings.push(error) }).use('/plain', express.Router().use(router));
    expect(await ask(serve(api), '/api/plain/x', 'X')).to.equal('/api/plain/x');
    expect(warnings.map(({ code }) => code)).to.eql(['ROUTER_NOT_MOUNTED']);
    expect(warnings[0].message).to.include('api.use(');
  });
});

describe('router.use()', () => {
  it('is told that use() takes no options', () => {
    const { message } = errorOf(() => hateoas().use('/a', { version: '1' }, Router()), 'INVALID_OPTION');
    expect(message).to.include('Router({ version })');
  });
});
