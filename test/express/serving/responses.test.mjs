import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import LinkHeader from 'http-link-header';
import { echo, serve } from '../../support/apps.mjs';

const SELF = { self: { href: '/api/items/1' } };

/** The response of a route with a link map, whose handler is `respond`. */
async function responseOf(respond, { method = 'get', setUp, options, accept } = {}) {
  const api = hateoas(options).get('/items/:id', { name: 'Item', links: { self: 'Item', all: 'Items' } }, echo);
  api.get('/items', { name: 'Items' }, echo).put('/items/:id', { name: 'Update' }, echo);
  api[method]('/it', { links: { self: 'Item' } }, (req, res, next) => respond(res, req, next));
  const request = serve(api, { setUp })[method]('/api/it?a=%7e');
  return accept ? request.accept(accept) : request;
}

describe('res.json on a route with links', () => {
  it('adds _links to an object, and to each object of an array', async () => {
    const one = await responseOf((res) => res.json({ id: 1 }));
    expect([one.text, one.type]).to.eql(['{"id":1,"_links":{"self":{"href":"/api/items/1"}}}', 'application/json']);
    const many = await responseOf((res) => res.send([{ id: 1 }, null, 5, [{ id: 1 }], new Date(0), undefined]));
    expect(many.body).to.eql([{ id: 1, _links: SELF }, null, 5, [{ id: 1 }], '1970-01-01T00:00:00.000Z', null]);
    expect(many.headers['content-type']).to.equal('application/json; charset=utf-8');
  });

  it('leaves other bodies and statuses as they are', async () => {
    for (const body of [null, 'text', 5, new Date(0), Buffer.from('a')]) {
      expect((await responseOf((res) => res.json(body))).text).to.equal(JSON.stringify(body));
    }
    expect((await responseOf((res) => res.status(404).json({ id: 1 }))).body).to.eql({ id: 1 });
  });

  it('leaves the answers of later routes, middleware and error handlers as they are', async () => {
    const plain = (_req, res) => res.json({ id: 1 });
    const followers = [
      [undefined, (api) => api.get('/it', plain)],
      ['route', (api) => api.use(plain)],
      [undefined, (api) => api.use(Router().use(plain))],
      [new Error('on purpose'), (api) => api.use(Router()).use((_error, req, res, _next) => plain(req, res))],
    ];
    for (const [signal, add] of followers) {
      const api = hateoas().get('/it', { name: 'It', links: { self: 'It' } }, (_req, _res, next) => next(signal));
      expect((await serve(add(api)).get('/api/it')).body).to.eql({ id: 1 });
    }
  });

  it("never changes the data, honours toJSON, and drops a client's _links", async () => {
    class User {
      #id = 1;
      password = 'secret';
      get id() {
        return this.#id;
      }
      toJSON() {
        return { name: 'Ann' };
      }
    }
    const copying = {
      id: 1,
      password: 'secret',
      toJSON() {
        const { password, ...rest } = this;
        return rest;
      },
    };
    const stored = Object.freeze({ _links: { evil: {} }, _embedded: {}, id: 1 });
    for (const [data, sent] of [
      [new User(), { name: 'Ann' }],
      [copying, { id: 1 }],
      [stored, { id: 1 }],
    ]) {
      for (const respond of [(res) => res.json(data), (res) => res.json([data]), (res) => res.resource(data)]) {
        expect([(await responseOf(respond)).body].flat()).to.eql([{ ...sent, _links: SELF }]);
      }
    }
    expect(stored).to.have.keys('_links', '_embedded', 'id');
  });

  const settings = {
    'json replacer': (key, value) => (key === 'secret' ? undefined : value),
    'json spaces': 2,
    'json escape': true,
  };
  for (const [setting, value] of Object.entries(settings)) {
    it(`honours ${setting}`, async () => {
      const setUp = (app) => app.set(setting, value);
      const data = { id: 1, secret: '<b>' };
      for (const wrap of [(one) => one, (one) => [one]]) {
        const expected = await serve((_req, res) => res.json(wrap({ ...data, _links: SELF })), { setUp }).get('/api');
        expect((await responseOf((res) => res.json(wrap(data)), { setUp })).text).to.equal(expected.text);
      }
    });
  }

  it('goes through a res.json that earlier middleware has wrapped', async () => {
    const wrap = (_req, res, next) => {
      const { json } = res;
      res.json = (data) => json.call(res, { data });
      next();
    };
    const { body } = await responseOf((res) => res.json([{ id: 1 }]), { setUp: (app) => app.use(wrap) });
    expect(body).to.eql({ data: [{ id: 1, _links: SELF }] });
  });

  it('gives a 201 a Location, unless it has one', async () => {
    expect((await responseOf((res) => res.status(201).json({ id: 1 }))).headers.location).to.equal('/api/items/1');
    expect((await responseOf((res) => res.status(201).location('/x').json({ id: 1 }))).headers.location).to.equal('/x');
    expect((await responseOf((res) => res.json({ id: 1 }))).headers).to.not.have.property('location');
  });
});

describe('res.resource', () => {
  it('sends HAL, with embedded resources and plain data', async () => {
    const { body, type } = await responseOf((res, { links }) =>
      res.resource(
        { total: 1 },
        { all: 'Items' },
        {
          items: [links.resource({ id: 1 }, { self: 'Item' })],
          owner: { name: 'Ann', _links: { evil: {} } },
          none: [],
          absent: null,
        },
      ),
    );
    expect(type).to.equal('application/hal+json');
    expect(body).to.eql({
      total: 1,
      _links: { self: { href: '/api/it?a=%7e' }, all: { href: '/api/items' } },
      _embedded: { items: [{ id: 1, _links: SELF }], owner: { name: 'Ann' }, none: [] },
    });
  });

  it('has no default self after a write', async () => {
    expect((await responseOf((res) => res.resource({}, {}), { method: 'post' })).body).to.eql({ _links: {} });
  });

  it('takes a Resource, which also works inside any JSON', async () => {
    const make = (req) => req.links.resource({ id: 1 }, { self: 'Item' });
    const more = await responseOf((res, req) => res.resource(make(req), { update: 'Update' }));
    expect(more.body._links).to.eql({ ...SELF, update: { href: '/api/items/1', method: 'PUT' } });
    const inside = await responseOf((res, req) => res.status(404).json({ near: [make(req)] }));
    expect(inside.body).to.eql({ near: [{ id: 1, _links: SELF }] });
    expect((await responseOf((res, req) => res.json([make(req)]))).body).to.eql([{ id: 1, _links: SELF }]);
  });

  it('refuses what cannot hold links', async () => {
    for (const args of [
      [undefined],
      [null],
      [[]],
      ['a'],
      [new Date()],
      [Promise.resolve({})],
      [{}, {}, []],
      [{}, {}, { a: [1] }],
    ]) {
      expect((await responseOf((res) => res.resource(...args))).body.thrown).to.equal('INVALID_RESOURCE');
    }
  });
});

describe('answers that name a route', () => {
  it("createdAtRoute sends the target's links, and self and Content-Location equal to Location", async () => {
    const data = { name: 'Tea' };
    const warnings = [];
    const options = { onWarning: (error) => warnings.push(error) };
    const { status, headers, body } = await responseOf((res) => res.createdAtRoute('Item', { id: 1, x: 2 }, data), {
      options,
    });
    expect([status, headers.location, headers['content-location']]).to.eql([
      201,
      '/api/items/1?x=2',
      '/api/items/1?x=2',
    ]);
    expect(body).to.eql({ name: 'Tea', _links: { self: { href: headers.location }, all: { href: '/api/items' } } });
    expect(warnings).to.eql([]);
  });

  it('createdAtRoute leaks no field of data that is also the values', async () => {
    const row = { id: 1, password: 'secret' };
    expect((await responseOf((res) => res.createdAtRoute('Item', row, row))).headers.location).to.equal('/api/items/1');
  });

  it("createdAtRoute builds the links beneath the target's mounts", async () => {
    const router = Router()
      .get('/:id', { name: 'Row', links: { all: 'Rows' } }, echo)
      .get('/', { name: 'Rows' }, echo);
    router.post('/', (_req, res) => res.createdAtRoute('Row', { tenant: 'b', id: 1 }, { id: 1 }));
    const { body } = await serve(hateoas().use('/:tenant', router)).post('/api/a');
    expect(body._links).to.eql({ self: { href: '/api/b/1' }, all: { href: '/api/b' } });
  });

  it('createdAtRoute sends no data as an empty body, and other data as it is', async () => {
    const empty = await responseOf((res) => res.createdAtRoute('Item', { id: 1 }));
    expect([empty.status, empty.text, empty.headers['content-location']]).to.eql([201, '', undefined]);
    expect((await responseOf((res) => res.createdAtRoute('Items', {}, [{ id: 1 }]))).body).to.eql([{ id: 1 }]);
  });

  it('createdAtRoute sets nothing if it throws', async () => {
    const { body, headers } = await responseOf((res) => res.createdAtRoute('Item', {}, {}));
    expect([body.thrown, headers.location]).to.eql(['MISSING_VALUE', undefined]);
  });

  it('acceptedAtRoute is 202, with no Content-Location', async () => {
    const { status, headers, body } = await responseOf((res) => res.acceptedAtRoute('Item', { id: 1 }, { id: 1 }));
    expect([status, headers.location, headers['content-location']]).to.eql([202, body._links.self.href, undefined]);
  });

  it('redirectToRoute is 302 after GET, else 303, or what is asked', async () => {
    for (const [method, options, status] of [
      ['get', undefined, 302],
      ['head', undefined, 302],
      ['post', undefined, 303],
      ['put', { status: 308 }, 308],
    ]) {
      const response = await responseOf((res) => res.redirectToRoute('Item', { id: '5%' }, options), { method });
      expect([response.status, response.headers.location]).to.eql([status, '/api/items/5%25']);
    }
    expect((await responseOf((res) => res.redirectToRoute('Items', {}, { status: 200 }))).body.thrown).to.equal(
      'INVALID_OPTION',
    );
  });
});

describe('res.linkHeader', () => {
  it('is read back the same by a header parser', async () => {
    const titles = ['Tea, "green"', 'Thé, "vert" (l\'un*)', 'a\r\nSet-Cookie: b'];
    const { headers } = await responseOf((res, { links }) => {
      res.links({ first: '/first' });
      res.linkHeader({ item: titles.map((title) => links.to('Item', { id: 1 }, { title })), no: undefined });
      res
        .linkHeader({
          help: { href: '/a>b é', type: 'text/html' },
          edit: links.to('Update', { id: 1 }),
          find: links.template('Item'),
        })
        .end();
    });
    const { refs } = LinkHeader.parse(headers.link);
    expect(refs.map(({ rel }) => rel)).to.eql(['first', 'item', 'item', 'item', 'help']);
    expect(refs.slice(1, 4).map((ref) => ref.title ?? ref['title*'].value)).to.eql(titles);
    expect(refs[4]).to.include({ uri: '/a%3Eb%20%C3%A9', type: 'text/html' });
    expect(headers).to.not.have.property('set-cookie');
  });

  it('leaves out, with a warning, what would take it past 2 KB', async () => {
    const warnings = [];
    const links = { first: { href: '/1' }, next: { href: `/${'x'.repeat(2048)}` }, last: { href: '/9' } };
    const { headers } = await responseOf((res) => res.linkHeader(links).end(), {
      options: { onWarning: ({ code }) => warnings.push(code) },
    });
    expect([headers.link, warnings]).to.eql(['</1>; rel="first", </9>; rel="last"', ['LINK_HEADER_FULL']]);
  });

  it('leaves out next last, then prev', async () => {
    const api = hateoas({ onWarning() {} });
    api.get('/', (req, res) => res.linkHeader(req.links.page({ page: 2, size: 1, total: 9 })).end());
    for (const [length, relations] of [
      [480, ['self', 'prev', 'next']],
      [900, ['prev', 'next']],
      [1500, ['next']],
    ]) {
      const { headers } = await serve(api).get(`/api?q=${'x'.repeat(length)}`);
      expect(LinkHeader.parse(headers.link).refs.map(({ rel }) => rel)).to.eql(relations);
    }
  });

  it('refuses a name in place of a link', async () => {
    expect((await responseOf((res) => res.linkHeader({ all: 'Items' }))).body.thrown).to.equal('INVALID_OPTION');
  });
});
