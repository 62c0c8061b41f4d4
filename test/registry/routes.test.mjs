import { readFileSync } from 'node:fs';
import http from 'node:http';
import { expect } from 'chai';
import express from 'express';
import { hateoas, Router } from 'express-hypermedia';
import { answer, clientOf, echo, errorOf, expectProblem, major, path, serve } from '../support/apps.mjs';

const HERE = /test\/registry\/routes\.test\.mjs:\d+/;
const says = (text) => (_req, res) => res.json(text);

describe('the route table', () => {
  it('is tested on the Express that was asked for', () => {
    expect(major).to.equal(process.execArgv.join().includes('use-express4') ? 4 : 5);
  });

  it('lists every route in the order tried, as plain data', () => {
    const body = { type: 'object' };
    const shop = Router({ namePrefix: 'shop.', version: ['2', 'v1'] });
    const api = hateoas().use('/shop/', shop);
    shop.get('/items/:id', { name: 'Item', params: { id: /\d+/ }, title: 'An item' }, echo);
    shop.post('/', { order: -1, body, version: '2.0' }, () => {});
    api.all(/^\/old/, echo);

    const rows = api.routes();
    expect(JSON.parse(JSON.stringify(rows))).to.eql(rows);
    expect(rows.map(({ source, ...row }) => row)).to.eql([
      { name: null, method: 'POST', path: '/shop', versions: ['2.0'], constraints: {}, handler: null, order: -1, body },
      {
        name: 'shop.Item',
        method: 'GET',
        path: '/shop/items/:id',
        versions: ['1.0', '2.0'],
        constraints: { id: '/\\d+/' },
        handler: 'echo',
        order: 0,
        title: 'An item',
      },
      { name: null, method: 'ALL', path: '/^\\/old/', versions: [], constraints: {}, handler: 'echo', order: 0 },
    ]);
    const [file, line] = rows[1].source.split(':');
    expect(readFileSync(file, 'utf8').split('\n')[line - 1]).to.include("shop.get('/items/:id'");
  });

  it('joins nested prefixes, and names routes by a function', () => {
    const inner = Router({ namePrefix: 'b.' })
      .get('/x', { name: 'X' }, echo)
      .get('/y', echo)
      .get('/z', () => {});
    const api = hateoas({ naming: (route) => route.handler ?? undefined });
    api.use('/a', Router({ namePrefix: 'a.' }).use('/b', inner)).get(/r/, echo);
    expect(api.routes().map(({ name }) => name)).to.eql(['a.b.X', 'a.b.echo', null, null]);
    expect(api.links().href('a.b.echo')).to.equal('/a/b/y');
  });

  it('answers has, list, find and of', async () => {
    const api = hateoas().put('/a', { name: 'A' }, echo).get('/a', { name: 'A' }, echo).get('/unnamed', echo);
    api.get('/b1', { name: 'B', version: '1.0' }, echo).get('/b2', { name: 'B', version: '2.0' }, echo);
    api.get(
      '/same',
      answer((req) => req.namedRoutes === api.namedRoutes),
    );
    const { has, list, find, of } = api.namedRoutes;
    expect([has('A'), has('constructor'), list().length]).to.eql([true, false, 4]);
    expect([find('A').method, find('A', { method: 'put' }).method, find('A', { method: 'POST' })]).to.eql([
      'GET',
      'PUT',
      undefined,
    ]);
    expect([find('B').path, find('B', { version: 'v2' }).path, find('B', { version: '3' })]).to.eql([
      '/b1',
      '/b2',
      undefined,
    ]);
    const link = api.links().to('A', {}, { method: 'PUT' });
    expect(link).to.eql({ href: '/a', method: 'PUT' });
    expect(of(link).method).to.equal('PUT');
    expect([of({ href: '/a' }), hateoas().namedRoutes.of(link)]).to.eql([undefined, undefined]);
    expect((await serve(api).get('/api/same')).body.result).to.equal(true);
  });

  it('links to the first declared method where a name has no GET', () => {
    const api = hateoas().delete('/a', { name: 'A' }, echo).put('/a', { name: 'A', order: -1 }, echo);
    expect(api.links().to('A')).to.eql({ href: '/a', method: 'DELETE' });
    errorOf(() => api.links().to('A', {}, { method: 'GET' }), 'UNKNOWN_ROUTE');
  });

  it('names a route that something else serves, and enforces nothing', async () => {
    const api = hateoas().define('Report', '/reports/:id', { params: { id: 'int' }, method: 'post', title: 'Make' });
    const app = express().use('/api', api);
    app.post(
      '/api/reports/:id',
      answer((req) => req.links.to('Report', { id: 2 })),
    );
    const { body } = await clientOf(app).post('/api/reports/not-an-int');
    expect(body.result).to.eql({ href: '/api/reports/2', method: 'POST', title: 'Make' });
  });

  it('offers the nearest names, and says how to write a URL', () => {
    const links = hateoas().get('/', { name: 'GetCategory' }, echo).links();
    expect(errorOf(() => links.href('getcategry'), 'UNKNOWN_ROUTE').message).to.include('"GetCategory"');
    expect(errorOf(() => links.href('/terms'), 'UNKNOWN_ROUTE').message).to.include('{ href');
    errorOf(() => links.href(undefined), 'UNKNOWN_ROUTE');
  });

  it('changes no prototype of Express or Node', async () => {
    const prototypes = [express.request, express.response, express.Route.prototype, http.ServerResponse.prototype];
    await serve(hateoas().get('/', { links: {} }, says({}))).get('/api');
    for (const prototype of prototypes) expect(prototype).to.not.have.any.keys('valid', 'resource', 'createdAtRoute');
    expect(() => express.Router().get('/', {}, echo)).to.throw();
  });
});

describe('constraints', () => {
  it('send a request on to the next route, and convert only req.valid.params', async () => {
    const api = hateoas();
    api.get(
      '/items/:id',
      { name: 'ById', params: { id: 'int' } },
      answer((req) => [req.valid.params, { ...req.params }]),
    );
    api.get('/items/:id', { name: 'ByExternalId', params: { id: 'uuid' } }, echo).verify();
    const client = serve(api);
    expect((await client.get('/api/items/-12')).body.result).to.eql([{ id: -12 }, { id: '-12' }]);
    expect((await client.get('/api/items/123E4567-e89b-12d3-a456-426614174000')).body.route).to.equal('ByExternalId');
    for (const id of ['x', '1.0', '1e3', '0x10', '%201', '1%0A', '9007199254740992']) {
      expect((await client.get(`/api/items/${id}`)).body, id).to.eql({ appNotFound: true });
    }
  });

  it("take a RegExp for the whole value, a schema, and a mount's parameter", async () => {
    const params = { year: { type: 'integer', minimum: 2000 }, code: /a|b/im };
    const client = serve(hateoas().use('/:year', Router().get('/:code', { params }, echo)));
    expect((await client.get('/api/2026/A')).body.params).to.eql({ year: 2026, code: 'A' });
    for (const url of ['1999/a', '2026/ab', '2026/a%0Ab', '0x7FF/a']) await client.get(`/api/${url}`).expect(404);
  });

  it('run after router.param callbacks', async () => {
    const api = hateoas().get('/:id', { params: { id: 'int' } }, echo);
    api.param('id', (req, _res, next, id) => ((req.params.id = id === 'me' ? 7 : id), next()));
    expect((await serve(api).get('/api/me')).body.params).to.eql({ id: 7 });
  });

  it('give a problem for a parameter that cannot be decoded', async () => {
    expectProblem(await serve(hateoas().get('/:id', echo)).raw('/api/%E0%A4'), 400, 'MalformedPath');
  });
});

describe('order', () => {
  it('tries lower first, and ties as declared', async () => {
    const api = hateoas().get('/:a', { order: 1 }, says('late')).get('/:b', says('tie 1')).get('/:c', says('tie 2'));
    expect((await serve(api).get('/api/x')).body).to.equal('tie 1');
    api.get('/x', { order: -1 }, says('early'));
    expect((await serve(api).get('/api/x')).body).to.equal('early');
    expect(api.routes().map((row) => row.path)).to.eql(['/x', '/:b', '/:c', '/:a']);
  });

  const barriers = {
    'use()': (api, guard) => api.use(guard),
    'all()': (api, guard) => api.all('/x', guard),
    'route().all()': (api, guard) => api.route('/x').all(guard),
  };
  for (const [name, add] of Object.entries(barriers)) {
    it(`never moves a route across ${name}`, async () => {
      const api = hateoas().get('/open', { order: 5 }, says('open'));
      add(api, (_req, res) => res.sendStatus(401));
      api.get('/x', { order: -5 }, says('secret'));
      await serve(api).get('/api/x').expect(401);
      await serve(api).get('/api/open').expect(200);
    });
  }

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

describe('a declaration', () => {
  it('throws for one name on two paths, with both paths and sources, and adds nothing', async () => {
    const api = hateoas().get('/Test/GetC', { name: 'GetCategory' }, echo);
    const { message } = errorOf(() => api.get('/Test/GetC/:c', { name: 'GetCategory' }, echo), 'DUPLICATE_NAME');
    expect(message).to.include('/Test/GetC ').and.include('/Test/GetC/:c');
    expect(new Set(message.match(new RegExp(HERE, 'g'))).size).to.equal(2);
    expect(api.routes()).to.have.length(1);
    await serve(api).get('/api/Test/GetC/1').expect(404);
  });

  it('lists every clash that a mount brings', () => {
    const api = hateoas()
      .get('/a', { name: 'A', version: ['1', '2'] }, echo)
      .get('/r/:id', { name: 'B' }, echo);
    const router = Router({ version: '2' }).get('/a/a', { name: 'A' }, echo).get('/:key', { name: 'C' }, echo);
    const { problems } = errorOf(() => api.use('/R', router), 'DUPLICATE_NAME');
    expect(problems.map(({ code }) => code)).to.eql(['DUPLICATE_NAME', 'AMBIGUOUS_ROUTE']);
    expect(api.routes()).to.have.length(2);
  });

  it('throws when a route is added to a mounted router', () => {
    const router = Router();
    hateoas().get('/a', { name: 'A' }, echo).use(router);
    errorOf(() => router.get('/a/', { name: 'Other' }, echo), 'AMBIGUOUS_ROUTE');
    errorOf(() => router.get('/b', { name: 'A' }, echo), 'DUPLICATE_NAME');
  });

  it('allows what differs in method, constraint, order or version, or has no name', () => {
    const api = hateoas().get('/:a', { name: 'A', version: '1' }, echo).put('/:a', { name: 'A', version: '1' }, echo);
    api.get('/:b', { name: 'B', params: { b: 'int' } }, echo).get('/:c', { name: 'C', order: 1 }, echo);
    api.get('/:d', { name: 'A', version: '2' }, echo).get('/:e', echo);
    expect(api.routes()).to.have.length(6);
  });

  const mistakes = {
    'a misspelled option': [(api) => api.get('/', { nmae: 'A' }, echo), 'Did you mean "name"'],
    'an empty name': [(api) => api.get('/', { name: '' }, echo), '"name"'],
    'a name on a RegExp': [(api) => api.get(/a/, { name: 'A' }, echo), 'regular expression'],
    'a name beneath a RegExp': [(api) => api.use(/^\/a/, Router().get('/', { name: 'A' }, echo)), 'regular expression'],
    'a parameter twice': [(api) => api.use('/:id', Router().get('/:id', { name: 'A' }, echo)), '"id"'],
    'a path that no client sends': [(api) => api.get('/café', { name: 'A' }, echo), 'percent-encoded'],
    'a path with no slash': [(api) => api.get('a', { name: 'A' }, echo), 'slash'],
    'a path that Express refuses': [(api) => api.get('/a(', echo), 'malformed'],
    'no path': [(api) => api.get(undefined, echo), 'path'],
    'a constraint that is none': [(api) => api.get('/:id', { params: { id: 'integer' } }, echo), '"integer"'],
    'an order that is no number': [(api) => api.get('/', { order: '1' }, echo), '"order"'],
    'a version that is none': [(api) => api.get('/', { version: 'one' }, echo), '"version"'],
    'a version that widens': [(api) => api.use(Router({ version: '1' }).get('/', { version: '2' }, echo)), 'narrows'],
    'a mount that widens': [() => hateoas({ version: '1' }).use(Router({ version: '2' })), 'narrows'],
    'a malformed link map': [(api) => api.get('/', { links: { a: { route: 'A', feilds: {} } } }, echo), '"fields"'],
    'a link that is none': [(api) => api.get('/', { links: { a: 5 } }, echo), 'link "a"'],
    'a handler that is undefined': [(api) => api.get('/', {}, undefined, echo), 'undefined'],
    'no handler': [(api) => api.route('/').get({}), 'no handler'],
    'a router beneath itself': [() => ((router) => router.use(Router().use(router)))(Router()), 'itself'],
    'an option that define lacks': [(api) => api.define('A', '/', { allow: () => true }), '"allow"'],
    "an api's option on a Router": [() => Router({ baseUrl: '/a' }), '"baseUrl"'],
    'an unknown source': [() => hateoas({ versioning: { sources: ['cookie'] } }), '"sources"'],
    'a day that is none': [() => hateoas({ versioning: { deprecated: { 1: { since: '2026-02-30' } } } }), '"since"'],
    'a sunset before its deprecation': [
      () => hateoas({ versioning: { deprecated: { 1: { since: '2026-02-02', sunset: '2026-01-01' } } } }),
      '"sunset"',
    ],
    'a base with a query': [() => hateoas({ baseUrl: 'https://example.com/?a' }), '"baseUrl"'],
    "'request' without hosts": [() => hateoas({ baseUrl: 'request' }), 'allowedHosts'],
    'a host with a port': [() => hateoas({ allowedHosts: ['example.com:80'] }), '"allowedHosts"'],
    'a format that is none': [() => hateoas({ formats: [() => {}] }), '"formats"'],
  };
  for (const [mistake, [declare, hint]] of Object.entries(mistakes)) {
    it(`throws for ${mistake}, with the file and line`, () => {
      expect(errorOf(() => declare(hateoas()), 'INVALID_OPTION').message)
        .to.include(hint)
        .and.match(HERE);
    });
  }
});

describe('verify()', () => {
  const codesOf = (api) => errorOf(() => api.verify(), 'CHECK_FAILED').problems.map(({ code }) => code);

  it('reports every finding at once', () => {
    const api = hateoas();
    api.get(
      '/users/:id',
      { name: 'User', params: { userId: 'int' }, links: { a: 'Nope', b: ['Old'] }, version: ['1', '3'] },
      echo,
    );
    api.get('/users/new', { name: 'New', version: '3' }, echo);
    api.post('/old', { name: 'Old', version: ['1', '2'], body: { type: 'nothing' } }, echo);
    expect(codesOf(api)).to.have.members([
      'INVALID_OPTION',
      'INVALID_OPTION',
      'UNKNOWN_ROUTE',
      'UNKNOWN_VERSION',
      'SHADOWED_ROUTE',
    ]);
  });

  it('reports a field that would be taken for another resource', () => {
    const api = hateoas().get('/categories/:id', { name: 'Category' }, echo);
    api.get('/products/:id', { name: 'Product', links: { self: 'Product', category: 'Category' } }, echo);
    expect(codesOf(api)).to.eql(['AMBIGUOUS_VALUE']);
  });

  it('reports a default that the api lacks, and a route that no mount reaches', () => {
    const api = hateoas({ version: ['1', '2'], versioning: { default: '3' } });
    api.use('/v1', Router().get('/a', { name: 'A', version: '2' }, echo));
    expect(codesOf(api)).to.have.members(['UNKNOWN_VERSION', 'SHADOWED_ROUTE']);
  });

  // The earlier route, the later one, and whether it is hidden.
  const pairs = [
    [['/users/:id'], ['/users/new'], true],
    [['/users/new'], ['/users/:id'], false],
    [['/users/:id', { params: { id: 'int' } }], ['/users/new'], false],
    [['/users/:id', { params: { id: 'int' } }], ['/users/1'], true],
    [['/users/:id'], ['/users/:key', { params: { key: 'int' } }], true],
    [['/users/:id', { params: { id: /.{1,50}/ } }], ['/users/:key'], false],
    [['/:kind/:id', { params: { id: 'int' } }], ['/users/:key', { params: { key: 'int' } }], true],
    [[path('/*all', '/*')], ['/a/:b'], true],
    [['/:a/:b'], [path('/a/*all', '/a/*')], false],
    [[path('/log{/:year}', '/log/:year?')], ['/log'], true],
    [['/log'], [path('/log{/:year}', '/log/:year?')], false],
    [[/^\/users/], ['/users/:id'], true],
    [['/users/:id', { version: '1' }], ['/users/new', { version: '2' }], false],
    [['/users/:id'], ['/users/new', { version: '2' }], true],
    [['/v:version/a', { version: '1' }], ['/videos/a'], false],
    [['/v:version/a', { version: '1' }], ['/v1/a', { version: '1' }], true],
  ];
  pairs.forEach(([[first, ofFirst = {}], [second, ofSecond], isHidden], row) => {
    it(`${row}: ${first} ${isHidden ? 'hides' : 'does not hide'} ${second}`, () => {
      const api = hateoas()
        .get(first, ofFirst, echo)
        .get(second, { name: 'Later', ...ofSecond }, echo);
      if (isHidden) expect(codesOf(api)).to.eql(['SHADOWED_ROUTE']);
      else expect(() => api.verify()).to.not.throw();
    });
  });
});
