import { expect } from 'chai';
import express from 'express';
import { hateoas, Router } from 'express-hypermedia';
import { answer, clientOf, echo, errorOf, expectProblem, path, serve } from '../support/apps.mjs';
import { expectValidOpenApi } from '../support/openapi.mjs';
import { HOUR, hrefOf, lifeOf, signingApi, stopClock } from '../support/signing.mjs';

describe('signed', () => {
  const moveTo = stopClock();
  const invalid = (response) => expectProblem(response, 403, 'InvalidSignature');

  function files(route, options, handler = echo) {
    const api = signingApi(options).get('/files/:id', { name: 'File', signed: HOUR, ...route }, handler);
    return { api, client: serve(api), href: hrefOf(api, 'File', { id: 7 }) };
  }

  it('serves a link until it expires, as often as it is used', async () => {
    const { client, href } = files();
    expect(href).to.match(/^\/api\/files\/7\?signature=[\w.-]+$/);
    await client
      .get(href)
      .expect(200, { route: 'File', params: { id: '7' }, query: { signature: href.split('=')[1] } });
    moveTo(3599);
    await client.get(href).expect(200);
    moveTo(3600);
    expectProblem(await client.get(href), 403, 'LinkExpired');
    invalid(await client.get(href.replace('/7', '/8')));
    invalid(await client.get(href.replace('=1', '=2')));
  });

  it('takes expiresIn: Infinity', async () => {
    const { client, href } = files({ signed: { expiresIn: Infinity } });
    moveTo(1e10);
    await client.get(href).expect(200);
  });

  it('checks ahead of before, allow and query', async () => {
    const ran = [];
    const before = (_req, _res, next) => (ran.push('before'), next());
    const query = { type: 'object', required: ['q'], properties: { q: { type: 'string' } } };
    const { client, href } = files({ before, allow: () => ran.push('allow') > 0, query });
    invalid(await client.get('/api/files/7'));
    expect(ran).to.eql([]);
    expectProblem(await client.get(href), 400, 'InvalidQuery');
    expect(ran).to.eql(['before', 'allow']);
  });

  it('covers the method, with HEAD as GET', async () => {
    const { api, client, href } = files();
    api.delete('/files/:id', { name: 'Delete', signed: HOUR }, echo).all('/any', { name: 'Any', signed: HOUR }, echo);
    await client.head(href).expect(200);
    invalid(await client.delete(href));
    await client.delete(hrefOf(api, 'Delete', { id: 7 })).expect(200);
    invalid(await client.get(hrefOf(api, 'Delete', { id: 7 })));
    await client.put(hrefOf(api, 'Any', {}, { method: 'put' })).expect(200);
    invalid(await client.post(hrefOf(api, 'Any', {}, { method: 'put' })));
  });

  it("covers the api's mount, and the path and values of each router", async () => {
    const router = Router().get('/:id', { name: 'File', signed: HOUR }, echo);
    const other = Router().get('/:id', { name: 'Other', signed: HOUR }, echo);
    const api = signingApi().use('/users/:user/files', router).use('/users/:user/keys', other);
    api.get(
      '/',
      answer(({ links }) => links.href('File', { user: 1, id: 7 })),
    );
    const client = serve(api, { at: '/:tenant' });
    const { result } = (await client.get('/caf%C3%A9')).body;
    await client.get(result).expect(200);
    await client.get(result.replace('%C3%A9', '%c3%a9')).expect(200);
    for (const [from, to] of [
      ['caf', 'th'],
      ['/1/', '/2/'],
      ['files', 'keys'],
    ]) {
      invalid(await client.get(result.replace(from, to)));
    }
  });

  it('covers wildcards and optional values', async () => {
    const api = signingApi();
    api.get(path('/tree/*rest', '/tree/:rest(*)'), { name: 'Tree', signed: HOUR }, echo);
    api.get(path('/list{/:kind}', '/list/:kind?'), { name: 'List', signed: HOUR }, echo);
    const client = serve(api);
    const [tree, list] = [hrefOf(api, 'Tree', { rest: 'a/b c' }), hrefOf(api, 'List')];
    for (const href of [tree, list, hrefOf(api, 'List', { kind: 'x' })]) await client.get(href).expect(200);
    invalid(await client.get(tree.replace('/tree/', '/tree/a/')));
    invalid(await client.get(list.replace('list', 'list/x')));
  });

  it('covers the value that the URL has, whatever a constraint or router.param makes of it', async () => {
    const { api, client, href } = files({ params: { id: 'int' } });
    api.param('id', (req, _res, next, id) => ((req.params.id = { id }), next()));
    await client.get(href).expect(200);
    invalid(await client.get(href.replace('/7', '/8')));
  });

  it("covers neither the host nor a proxy's prefix", async () => {
    const { client, href } = files({}, { baseUrl: 'https://example.com/shop' });
    expect(href).to.match(/^https:\/\/example.com\/shop\/api\/files\/7\?/);
    await client.get(href.replace('https://example.com/shop', '')).set('Host', 'inner:8080').expect(200);
  });

  describe('with versions', () => {
    function versioned(versioning, at = '/files') {
      const api = signingApi({ versioning }).get(at, { name: 'File', version: ['1.0', '2.0'], signed: HOUR }, echo);
      api.get(
        '/',
        { version: ['1.0', '2.0'] },
        answer(({ links }) => links.href('File')),
      );
      return { api, client: serve(api) };
    }

    it('carries the version that a header named, and covers it', async () => {
      const { client } = versioned({ sources: ['query', 'header'] });
      const { result } = (await client.get('/api').set('api-version', '2.0')).body;
      expect(result).to.match(/^\/api\/files\?api-version=2.0&signature=/);
      expect((await client.get(result)).body.version).to.equal('2.0');
      invalid(await client.get(result.replace('=2.0', '=1.0')));
    });

    it('covers a version in the path', async () => {
      const { api, client } = versioned({}, '/v:version/files');
      const href = hrefOf(api, 'File', {}, { version: '2.0' });
      expect((await client.get(href)).body.version).to.equal('2.0');
      invalid(await client.get(href.replace('/v2', '/v1')));
    });

    it('links only to the default where a URL cannot name a version, and lets no header change it', async () => {
      const { api, client } = versioned({ sources: ['header'], default: '1.0' });
      const href = hrefOf(api, 'File', {}, { version: '1.0' });
      await client.get(href).expect(200);
      invalid(await client.get(href).set('api-version', '2.0'));
      expect((await client.get('/api').set('api-version', '2.0')).body.thrown).to.equal('UNKNOWN_VERSION');
    });

    it('serves a route that has no version to a client of any', async () => {
      const { api, client } = versioned({ sources: ['query', 'header'] });
      api.get('/logo', { name: 'Logo', signed: HOUR }, echo);
      await client.get(hrefOf(api, 'Logo')).set('api-version', '2.0').expect(200);
    });
  });

  for (const parser of ['simple', 'extended']) {
    describe(`with the ${parser} query parser`, () => {
      const query = { type: 'object', properties: { tag: { type: 'array', items: { type: 'string' } } } };
      const api = signingApi();
      const signed = { ...HOUR, ignore: ['ref'] };
      api.get(
        '/files',
        { name: 'Files', signed, query },
        answer(({ valid }) => valid.query),
      );
      const client = serve(api, { setUp: (app) => app.set('query parser', parser) });
      const link = () => hrefOf(api, 'Files', { tag: ['a', 'b'] });

      it('keeps the signature, tracking keys and those of "ignore" out of req.valid.query', async () => {
        const added = '&utm_source=x&utm_content=50%&fbclid=1&gclid=2&ref=3&ref[a]=4';
        expect((await client.raw(link() + added)).body).to.eql({ result: { tag: ['a', 'b'] } });
      });

      it('refuses any other key, also one that only starts as an ignored one', async () => {
        for (const added of ['a', 'tag=c', 'embed=x', 'fbclid2=1', 'ref=[a]=1', 'utm%5Fa%=1', 'signature[]=1', '=']) {
          invalid(await client.raw(`${link()}&${added}`));
        }
      });

      it('counts the order of a repeated key', async () => {
        invalid(await client.get(link().replace('tag=a&tag=b', 'tag=b&tag=a')));
      });

      it('lets no flood of ignored keys push out the covered ones', async () => {
        invalid(await client.get(link().replace('?', `?${'ref&'.repeat(999)}`)));
      });
    });
  }

  it('answers a malformed signature of any shape with its problem', async () => {
    const { client, href } = files();
    const good = href.split('=')[1];
    const [expiry, mac] = good.split('.');
    const malformed = ['', '.', '%', '%00', '%ED%A0%80', '%C3%A9', expiry, mac, `${good}.`, `${good}%0A`, `0${good}`];
    malformed.push(
      `-1.${mac}`,
      `1e9.${mac}`,
      `0.${mac}`,
      `${'9'.repeat(16)}.${mac}`,
      `${expiry}.${'%C3%A9'.repeat(43)}`,
    );
    malformed.push('9'.repeat(15_000), `1.${'a'.repeat(15_000)}`, ']='.repeat(7000), `${good}&signature=${good}`);
    for (const text of malformed) invalid(await client.raw(`/api/files/7?signature=${text}`));
    for (const key of ['signature[]', 'signature[a]', 'Signature', 'amp;signature']) {
      invalid(await client.raw(`/api/files/7?${key}=${good}`));
    }
  });

  describe('signs', () => {
    const ways = {
      href: (req, res) => res.json(req.links.href('File', { id: 7 }, { fragment: 'top' })),
      url: (req, res) => res.json(req.links.url('File', { id: 7 })),
      to: (req, res) => res.json([req.links.to('File', { id: 7 }).href]),
      'a link map': (_req, res) => res.json({ id: 7 }),
      'res.resource': (_req, res) => res.resource({ id: 7 }, { file: (row, links) => links.to('File', row) }),
      'the Location of a 201': (_req, res) => res.status(201).json({ id: 7 }),
      createdAtRoute: (_req, res) => res.createdAtRoute('File', { id: 7 }),
      acceptedAtRoute: (_req, res) => res.acceptedAtRoute('File', { id: 7 }),
      redirectToRoute: (_req, res) => res.redirectToRoute('File', { id: 7 }),
    };
    for (const [way, handler] of Object.entries(ways)) {
      it(way, async () => {
        const { api, client, href } = files({}, { baseUrl: 'https://example.com' });
        api.post('/files', { links: { self: 'File' } }, handler);
        const { headers, text } = await client.post('/api/files');
        expect(/Location|Route/.test(way) ? headers.location : text).to.include(href);
      });
    }

    it('paging links, which last no longer than the first', async () => {
      const paging = (_body, req) => req.links.page({ page: req.query.page ?? 1, size: 2, total: 5 });
      const { client, href } = files({ paging });
      moveTo(600);
      const { next } = (await client.get(`${href}&utm_source=mail`)).body._links;
      expect(lifeOf(next)).to.equal(3600);
      expect((await client.get(next.href)).body.query).to.include({ page: '2', size: '2' });
      invalid(await client.get(next.href.replace('size=2', 'size=9')));
    });
  });

  describe('expiresIn of a link', () => {
    const links = {
      usual: 'File',
      short: { route: 'File', expiresIn: 5 },
      long: { route: 'File', expiresIn: 9000 },
      ofFunction: (row, builder) => builder.to('File', row, { expiresIn: 9000 }),
    };
    const handler = (req, res) =>
      res.json({
        id: 7,
        call: req.links.to('File', { id: 7 }),
        lifted: req.links.to('File', { id: 7 }, { expiresIn: 9000 }),
      });
    const livesIn = ({ body: { call, lifted, _links } }) =>
      Object.fromEntries(Object.entries({ call, lifted, ..._links }).map(([name, link]) => [name, lifeOf(link)]));

    it("replaces the route's", async () => {
      const { api, client } = files();
      api.get('/', { links }, handler);
      const lives = { call: 3600, lifted: 9000, usual: 3600, short: 5, long: 9000, ofFunction: 9000 };
      expect(livesIn(await client.get('/api'))).to.eql(lives);
    });

    it('outlasts the signed request that is being served only in a call, and not in a link map', async () => {
      const { api, client } = files({ links }, {}, handler);
      const response = await client.get(hrefOf(api, 'File', { id: 7 }, { expiresIn: 60 }));
      expect(livesIn(response)).to.eql({ call: 60, lifted: 9000, usual: 60, short: 5, long: 60, ofFunction: 60 });
    });

    it('is refused where it is malformed, or the route is not signed', () => {
      const { api } = files();
      for (const expiresIn of [0, -1, NaN, '1h']) {
        errorOf(() => hrefOf(api, 'File', { id: 7 }, { expiresIn }), 'INVALID_OPTION');
      }
      api.get('/', { name: 'Open', links: { self: { route: 'Open', expiresIn: 5 } } }, echo);
      errorOf(() => hrefOf(api, 'Open', {}, { expiresIn: 5 }), 'INVALID_OPTION');
      expect(() => api.verify()).to.throw('"expiresIn" does nothing');
    });
  });

  describe('signs no link that the app did not ask for:', () => {
    it('self() repeats what came', async () => {
      const { client, href } = files(
        {},
        {},
        answer(({ links }) => links.self().href),
      );
      moveTo(600);
      await client.get(href).expect(200, { result: href });
    });

    it('paging in a refusal has no signature', async () => {
      const onProblem = (_problem, req, res) => res.status(403).json(req.links.cursor({ next: 'b' }).next);
      const { client, href } = files({}, { onProblem });
      moveTo(3600);
      await client.get(href).expect(403, { href: '/api/files/7?cursor=b' });
    });

    it('successor-version is left out', async () => {
      const api = signingApi({ versioning: { deprecated: { '1.0': { since: '2020-01-01' } } } });
      api.get('/files/:id', { name: 'File', version: '1.0' }, echo);
      api.get('/files/:id', { name: 'File', version: '2.0', signed: HOUR }, echo);
      const { headers } = await serve(api).get('/api/files/7?api-version=1.0').expect(200);
      expect(headers).to.have.property('deprecation');
      expect(headers).to.not.have.property('link');
    });

    it('an automatic Location asks allow and visible', async () => {
      const { api, client, href } = files({ allow: (req) => !req.get('not-allowed') });
      const self = { route: 'File', visible: (req) => !req.get('not-visible') };
      api.post('/files', { links: { self } }, (_req, res) => res.status(201).json({ id: 7 }));
      await client.post('/api/files').expect('Location', href);
      for (const header of ['not-allowed', 'not-visible']) {
        const { headers, body } = await client.post('/api/files').set(header, '1').expect(201);
        expect([headers.location, body._links]).to.eql([undefined, {}]);
      }
    });

    it('template throws', () => {
      const links = files().api.links({ mountPath: '/api' });
      for (const values of [{}, { id: 7 }]) errorOf(() => links.template('File', values), 'INVALID_OPTION');
    });
  });

  it('is left out by parse', () => {
    const { api } = files();
    const { name, params, query } = api.links({ mountPath: '/api' }).parse(hrefOf(api, 'File', { id: 7, q: 'a' }));
    expect([name, params, String(query)]).to.eql(['File', { id: '7' }, 'q=a']);
  });

  it('replaces a signature among the values, as when a query is passed on', () => {
    const { api, href } = files();
    expect(hrefOf(api, 'File', { id: 7, signature: 'old' })).to.equal(href);
  });

  it('builds no link with more values than its route would accept', async () => {
    const { api, client } = files();
    await client.get(hrefOf(api, 'File', { id: 7, a: Array(999).fill(1) })).expect(200);
    errorOf(() => hrefOf(api, 'File', { id: 7, a: Array(1000).fill(1) }), 'INVALID_VALUE');
  });

  it("needs a mountPath outside a request, where '' is the root", async () => {
    const { api } = files();
    errorOf(() => api.links().href('File', { id: 7 }), 'INVALID_OPTION');
    await serve(api, { at: '/' })
      .get(api.links({ mountPath: '' }).href('File', { id: 7 }))
      .expect(200);
    const mounted = files({}, { mountPath: '/api' });
    await mounted.client.get(mounted.api.links().href('File', { id: 7 })).expect(200);
  });

  describe('is INVALID_OPTION', () => {
    it('without a name or keys, and the route is never served', async () => {
      for (const [api, name] of [
        [signingApi(), undefined],
        [hateoas(), 'File'],
      ]) {
        errorOf(() => api.get('/a', { name, signed: HOUR }, echo), 'INVALID_OPTION');
        errorOf(() => api.use(Router().get('/a', { name, signed: HOUR }, echo)), 'INVALID_OPTION');
        await serve(api).get('/api/a').expect(404);
      }
    });

    it('on a Router that is on no api', async () => {
      const client = serve(Router().get('/a', { name: 'A', signed: HOUR }, echo));
      expect((await client.get('/api/a').expect(500)).body.thrown).to.equal('INVALID_OPTION');
    });

    it('when it is malformed, in define, or beside a schema that names its keys', () => {
      for (const signed of [
        true,
        3600,
        {},
        { expiresIn: 0 },
        { expiresIn: '1h' },
        { ...HOUR, ignore: 'a' },
        { ...HOUR, ttl: 1 },
      ]) {
        errorOf(() => files({ signed }), 'INVALID_OPTION');
      }
      errorOf(() => signingApi().define('A', '/a', { signed: HOUR }), 'INVALID_OPTION');
      for (const key of ['signature', 'utm_source']) {
        errorOf(() => files({ query: { type: 'object', properties: { [key]: {} } } }), 'INVALID_OPTION');
      }
    });
  });

  it('takes a name from "naming"', async () => {
    const api = signingApi({ naming: () => 'A' }).get('/a', { signed: HOUR }, echo);
    await clientOf(express().use('/api', api)).get(hrefOf(api, 'A')).expect(200);
  });

  it('gives advice when it is undefined, as the route is then open', () => {
    const api = hateoas().get('/a', { name: 'A', signed: undefined }, echo);
    expect(() => api.verify({ strict: 'all' })).to.throw(/"signed" is undefined/);
  });

  it('has its parameter and its 403 in OpenAPI, and no Link Object', async () => {
    const { api } = files();
    const response = { 200: { type: 'object', required: ['id'], properties: { id: { type: 'string' } } } };
    api.get(
      '/exports/:id',
      { name: 'Export', response, links: { self: 'Export', file: { route: 'File', fields: { id: 'id' } } } },
      echo,
    );
    api.verify({ strict: 'all' });
    const document = api.openapi({ title: 'Shop' });
    await expectValidOpenApi(document);
    const { parameters, responses } = document.paths['/files/{id}'].get;
    expect(parameters[1]).to.include({ name: 'signature', in: 'query', required: true });
    expect(responses[403].content).to.have.keys('application/problem+json');
    expect(document.paths['/exports/{id}'].get.responses[200].links).to.have.keys('self');
  });
});
