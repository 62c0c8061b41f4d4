import { createReadStream } from 'node:fs';
import { fileURLToPath } from 'node:url';
import apicache from 'apicache';
import { expect } from 'chai';
import { explorer, exposedHeaders, hal, hateoas, siren } from 'express-hypermedia';
import { echo, errorOf, serve } from '../support/apps.mjs';

/** The revision in a tag. */
const revisionIn = ({ headers }) => Buffer.from(/^"([\w-]*)\.[\w-]+"$/.exec(headers.etag)[1], 'base64url').toString();

describe('revision', () => {
  function teas(handler, route, { setUp, ...options } = {}) {
    const warnings = [];
    const api = hateoas({ onWarning: (warning) => warnings.push(warning), ...options });
    api.get('/teas/:id', { name: 'Tea', revision: 'rev', ...route }, handler);
    const client = serve(api, { setUp });
    return { api, client, warnings, get: () => client.get('/api/teas/1') };
  }
  const sending = (body) => (_req, res) => res.json(body);

  const ways = {
    'res.json': sending({ id: 1, rev: 3 }),
    'res.send': (_req, res) => res.send({ id: 1, rev: 3 }),
    'res.resource': (_req, res) => res.resource({ id: 1, rev: 3 }),
    'a resource': (req, res) => res.json(req.links.resource({ id: 1, rev: 3 })),
    'a model that hides it': sending(Object.create({ id: 1, rev: 3, toJSON: () => ({ id: 1 }) })),
  };
  for (const [way, handler] of Object.entries(ways)) {
    it(`is in the ETag of ${way}, with links and without`, async () => {
      for (const route of [{}, { links: { self: 'Tea' } }]) {
        const { get, warnings } = teas(handler, route);
        expect(revisionIn(await get())).to.equal('3');
        expect(warnings).to.eql([]);
      }
    });
  }

  it('leaves the settings of res.app to be read, through a proxy too', async () => {
    const handler = (_req, res) => res.json({ rev: new Proxy(res, {}).app.get('title') });
    expect(revisionIn(await teas(handler, {}, { setUp: (app) => app.set('title', 'Teas') }).get())).to.equal('Teas');
  });

  it('is a dotted path or a function', async () => {
    for (const revision of ['data.rev', (body) => body.data.rev]) {
      expect(revisionIn(await teas(sending({ data: { rev: 3 } }), { revision }).get())).to.equal('3');
    }
    const inEnvelope = (req, res) => res.json({ data: req.links.resource({ rev: 3 }) });
    expect(revisionIn(await teas(inEnvelope, { revision: 'data.rev' }).get())).to.equal('3');
  });

  it('takes any value that a link takes', async () => {
    const values = [
      [0, '0'],
      [2n ** 64n, '18446744073709551616'],
      ['a "b", é\n', 'a "b", é\n'],
      [new Date(5), '1970-01-01T00:00:00.005Z'],
      [{ toJSON: () => 'ab' }, 'ab'],
    ];
    for (const [value, text] of values) {
      expect(revisionIn(await teas(sending({}), { revision: () => value }).get())).to.equal(text);
    }
  });

  it("holds behind a wrapper of res.json, and with the app's etag off", async () => {
    const wrap = (_req, res, next) => {
      const { json } = res;
      res.json = (data) => json.call(res, { data });
      next();
    };
    for (const setUp of [(app) => app.use(wrap), (app) => app.set('etag', false), (app) => app.set('json spaces', 2)]) {
      expect(revisionIn(await teas(ways['res.json'], { links: { self: 'Tea' } }, { setUp }).get())).to.equal('3');
    }
  });

  it('gives 304 for the same bytes, and never across users or formats', async () => {
    const links = { self: 'Tea', edit: { route: 'Tea', visible: (req) => req.get('user') === 'ann' } };
    const { get, client } = teas(ways['res.json'], { links }, { formats: [hal, siren, explorer()] });
    const { etag } = (await get()).headers;
    await get().set('If-None-Match', etag).expect(304).expect('ETag', etag);
    await client.head('/api/teas/1').expect('ETag', etag);
    const types = ['application/hal+json', 'application/vnd.siren+json', 'text/html'];
    for (const headers of [{ user: 'ann' }, ...types.map((accept) => ({ accept }))]) {
      expect(revisionIn(await get().set(headers).set('If-None-Match', etag).expect(200))).to.equal('3');
    }
  });

  it("is the target's for createdAtRoute", async () => {
    const { api, client, warnings } = teas(echo);
    api.post('/teas', (_req, res) => res.createdAtRoute('Tea', { id: 1 }, { id: 1, rev: 1 }));
    expect(revisionIn(await client.post('/api/teas').expect(201))).to.equal('1');
    expect(warnings).to.eql([]);
  });

  it('keeps a tag that the handler set, and then needs no revision', async () => {
    for (const body of [{ rev: 3 }, {}]) {
      const { get, warnings } = teas((_req, res) => res.set('ETag', '"own"').json(body));
      await get().expect('ETag', '"own"');
      expect(warnings).to.eql([]);
    }
  });

  it("gives one warning and Express's tag when it is missing", async () => {
    const cases = [
      [sending({})],
      [sending({ rev: null })],
      [sending({ rev: {} })],
      [sending(null)],
      [sending({ rev: '\ud800' })],
      [(_req, res) => res.send('text')],
    ];
    cases.push(
      [sending({}), { revision: (body) => body.a.b }],
      [sending({}), { revision: async () => expect.fail('on purpose') }],
    );
    for (const [handler, route] of cases) {
      const { get, warnings } = teas(handler, route);
      await get().expect(200).expect('ETag', /^W\//);
      expect(warnings.map(({ code, route: name }) => [code, name])).to.eql([['MISSING_VALUE', 'Tea']]);
    }
  });

  it('warns of a body that leaves by another way than res.json', async () => {
    const file = fileURLToPath(new URL('../../package.json', import.meta.url));
    const handlers = [
      (_req, res) => res.type('json').end('{"rev":3}'),
      (_req, res) => res.writeHead(200).end('{"rev":3}'),
      (_req, res) => res.jsonp({ rev: 3 }),
      (_req, res) => res.sendFile(file),
      (_req, res) => createReadStream(file).pipe(res),
    ];
    for (const handler of handlers) {
      const { get, warnings } = teas(handler);
      await get().expect(200);
      await new Promise(setImmediate);
      expect(warnings.map(({ code, route }) => [code, route])).to.eql([['MISSING_VALUE', 'Tea']]);
      expect(warnings[0].message).to.include('Pass the data itself to res.json');
    }
  });

  it("needs none for an empty body, or for a cache's copy that has its tag", async () => {
    const empty = teas((_req, res) => res.status(202).end());
    await empty.get().expect(202);
    const cached = teas([apicache.newInstance().middleware('1 second'), sending({ rev: 3 })]);
    await cached.get();
    const hit = await cached.get().expect('apicache-store', 'memory');
    expect(revisionIn(hit)).to.equal('3');
    expect([...empty.warnings, ...cached.warnings]).to.eql([]);
  });

  it("leaves alone a failure, a 204 and another route's answer", async () => {
    const handlers = [
      (_req, res) => res.status(404).json({ rev: 3 }),
      (_req, res) => res.sendStatus(204),
      (_req, _res, next) => next(),
    ];
    for (const handler of handlers) {
      const { api, get, warnings } = teas(handler);
      api.get('/teas/:id', sending({ rev: 3 }));
      await get().expect('ETag', /^W\//);
      expect(warnings).to.eql([]);
    }
  });

  it('is refused unless it is a path or a function', () => {
    for (const revision of ['', true, 3, ['rev']]) errorOf(() => teas(echo, { revision }), 'INVALID_OPTION');
  });

  it('has its header in OpenAPI and in exposedHeaders', () => {
    expect(teas(echo).api.openapi({ title: 'Shop' }).paths['/teas/{id}'].get.responses[200].headers).to.have.keys(
      'ETag',
    );
    expect(exposedHeaders).to.include('ETag');
  });
});
