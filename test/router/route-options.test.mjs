import { expect } from 'chai';
import express from 'express';
import { hateoas, routeOptions, Router } from 'express-hypermedia';
import { clientOf, echo, emittedBy, errorOf, expectProblem, serve } from '../support/apps.mjs';

const sendTea = (req, res) => res.json({ id: req.valid.params.id });
const pass = (_req, _res, next) => next();

describe('routeOptions', () => {
  const places = {
    'the api': (api, ...handlers) => api.get('/teas/:id', ...handlers),
    'a Router': (api, ...handlers) => api.use('/teas', Router().get('/:id', ...handlers)),
    'route(path)': (api, ...handlers) => api.route('/teas/:id').get(...handlers),
    'a nested array': (api, ...handlers) => api.get('/teas/:id', [pass, [handlers]]),
  };
  for (const [place, declare] of Object.entries(places)) {
    it(`counts as the options of a route, among the handlers of ${place}`, async () => {
      const api = hateoas();
      declare(api, routeOptions({ name: 'GetTea', params: { id: 'int' }, links: { self: 'GetTea' } }), sendTea);
      const client = serve(api);
      const { body } = await client.get('/api/teas/7').expect(200);
      expect(body).to.eql({ id: 7, _links: { self: { href: '/api/teas/7' } } });
      expect((await client.follow(body._links.self.href)).body).to.eql(body);
      await client.get('/api/teas/seven').expect(404);
    });
  }

  it('runs the handlers ahead of it as `before`: after the constraints, and ahead of the guard', async () => {
    const ran = [];
    const step = (name) => (_req, _res, next) => (ran.push(name), next());
    const allow = (req) => (ran.push('allow'), req.get('X-Staff') === 'yes');
    const options = routeOptions({ params: { id: 'int' }, before: step('before'), allow });
    const client = serve(hateoas().get('/teas/:id', step('first'), step('second'), options, step('after'), echo));

    await client.get('/api/teas/seven').expect(404);
    expect(ran).to.eql([]);
    expectProblem(await client.get('/api/teas/7'), 403, 'Forbidden');
    expect(ran.splice(0)).to.eql(['first', 'second', 'before', 'allow']);
    await client.get('/api/teas/7').set('X-Staff', 'yes').expect(200);
    expect(ran).to.eql(['first', 'second', 'before', 'allow', 'after']);
  });

  it('can serve several routes, each with its own handlers ahead', async () => {
    const options = routeOptions(Object.freeze({ allow: (req) => req.isStaff === true }));
    const signIn = (req, _res, next) => ((req.isStaff = true), next());
    const client = serve(hateoas().get('/a', signIn, options, echo).get('/b', options, echo));
    await client.get('/api/a').expect(200);
    await client.get('/api/b').expect(403);
  });

  const closed = () => routeOptions({ allow: () => false });
  const elsewhere = {
    'a route of the app': (app) => app.get('/teas', closed(), echo),
    'a plain router beneath the api': (app) => app.use(hateoas().use(express.Router().get('/teas', closed(), echo))),
    'use() of the api': (app) => app.use(hateoas().use(closed()).get('/teas', echo)),
    'the option before': (app) => app.use(hateoas().get('/teas', { before: closed() }, echo)),
    'a wrapper': (app) => app.use(hateoas().get('/teas', (...args) => closed()(...args), echo)),
  };
  for (const [place, declare] of Object.entries(elsewhere)) {
    it(`passes INVALID_OPTION to next in ${place}`, async () => {
      const app = declare(express()).use(({ code, message }, _req, res, _next) =>
        res.status(500).json({ code, message }),
      );
      const { body } = await clientOf(app).get('/teas').expect(500);
      expect(body.code).to.equal('INVALID_OPTION');
      expect(body.message).to.match(/route-options\.test\.mjs:\d+.*not in force/);
    });
  }

  it('refuses options that are given twice, says where both are, and declares nothing', () => {
    const api = hateoas();
    errorOf(() => api.get('/teas', { name: 'A' }, routeOptions({}), echo), 'INVALID_OPTION');
    const { message } = errorOf(() => api.get('/teas', routeOptions({}), routeOptions({}), echo), 'INVALID_OPTION');
    expect(message).to.match(/twice, from routeOptions\(\) \(.*test\.mjs:\d+\) and from routeOptions\(\) \(.*:\d+\)/);
    expect(api.routes()).to.eql([]);
  });

  it('refuses what is no object, an unknown option, a missing handler, and a place after the last handler', () => {
    const messageOf = (...handlers) => errorOf(() => hateoas().get('/teas', ...handlers), 'INVALID_OPTION').message;
    for (const given of [undefined, null, 'GetTea', []]) errorOf(() => routeOptions(given), 'INVALID_OPTION');
    expect(messageOf(routeOptions({ alow: () => true }), echo)).to.include('alow');
    expect(messageOf(pass, undefined, routeOptions({}), echo)).to.include('a handler is undefined');
    expect(messageOf(echo, routeOptions({}))).to.include('no handler follows');
  });

  it('is the source of its route, in place of the framework that declares it', () => {
    const api = hateoas();
    const declare = (path, options) => api.get(path, options, echo);
    declare('/a', routeOptions({ name: 'A' }));
    declare('/b', routeOptions({ name: 'B' }));
    const [a, b] = api.routes().map(({ source }) => source);
    expect(Number(b.split(':').at(-1))).to.equal(Number(a.split(':').at(-1)) + 1);
    expect(errorOf(() => declare('/c', routeOptions({ name: 'A' })), 'DUPLICATE_NAME').message).to.include(a);
  });

  it('keeps the advice about a `before` that is undefined, where handlers stand ahead', async () => {
    const api = hateoas().get('/teas', pass, routeOptions({ before: undefined }), echo);
    expect((await emittedBy(() => api.verify())).map(({ code }) => code)).to.eql(['GUARD_UNDEFINED']);
  });

  // routing-controllers calls next() once it has answered, and its own handler ahead stops the request on a later route.
  it('adds no refusal of a later, signed route to a request that has been answered', async () => {
    const errors = [];
    const api = hateoas({ signingKeys: ['k'.repeat(32)] });
    api.get('/teas/count', (_req, res, next) => (res.json(3), next()));
    api.get('/teas/:id', routeOptions({ name: 'GetTea', signed: { expiresIn: 60 } }), () => errors.push('served'));
    api.use((error, _req, _res, _next) => errors.push(error.code));
    await serve(api).get('/api/teas/count').expect(200, '3');
    expect(errors).to.eql([]);
  });
});
