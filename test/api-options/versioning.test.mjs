import { expect } from 'chai';
import cors from 'cors';
import express from 'express';
import { exposedHeaders, hateoas, Router } from 'express-hypermedia';
import LinkHeader from 'http-link-header';
import { answer, clientOf, echo, errorOf, expectProblem, major, serve } from '../support/apps.mjs';

describe('versioning: versions', () => {
  /** `Thing` in each version, `Old` in the first alone, and a neutral `Health`. */
  function things(versioning, versions = ['1.0', '2.0'], options) {
    const api = hateoas({ versioning, ...options });
    const links = { self: 'Thing', health: 'Health' };
    for (const version of versions) api.get('/things', { name: 'Thing', version, links }, echo);
    api.post('/things', { version: versions }, (_req, res) => res.createdAtRoute('Thing'));
    api.get('/old', { name: 'Old', version: versions[0] }, echo);
    return api.get('/health', { name: 'Health' }, echo);
  }

  // What the request sends, the version served, and the query of its own link.
  const requests = [
    ['', {}, '1.0', ''],
    ['?api-version=2.0', {}, '2.0', '?api-version=2.0'],
    ['?api-version=V2&api%2Dversion=2.0.0', {}, '2.0', '?api-version=2.0'],
    ['?api-version=1', {}, '1.0', '?api-version=1.0'],
    ['?api-version=', {}, '1.0', ''],
    ['', { 'api-version': '2' }, '2.0', ''],
    ['', { accept: 'application/hal+json; V="2.0"' }, '2.0', ''],
    ['', { accept: 'application/json;v=1;q=0, application/json;v=2' }, '2.0', ''],
    ['', { accept: 'text/html,application/signed-exchange;v=b3;q=0.7' }, '1.0', ''],
    ['', { 'content-type': 'application/json;v=2.0' }, '2.0', '?api-version=2.0'],
    ['?api-version=2.0', { 'api-version': '1.0' }, '2.0', '?api-version=2.0'],
    ['?api-version=2.0', { 'api-version': 'junk' }, '2.0', '?api-version=2.0'],
  ];
  for (const [query, headers, version, carried] of requests) {
    it(`serve ${version} for "${query}" ${JSON.stringify(headers)}, and its link stays there`, async () => {
      const client = serve(things());
      const { body } = await client.raw(`/api/things${query}`, { headers });
      expect(body.version).to.equal(version);
      expect(body._links).to.eql({ self: { href: `/api/things${carried}` }, health: { href: '/api/health' } });
      const { 'content-type': ofTheBody, ...sentAgain } = headers;
      expect((await client.follow(body._links.self.href, { headers: sentAgain })).body.version).to.equal(version);
    });
  }

  const refused = [
    ['/things', {}, { default: 'none' }, 'ApiVersionUnspecified'],
    ['/old', {}, { default: 'latest' }, 'ApiVersionUnspecified'],
    ['/things?api-version=banana', {}, {}, 'InvalidApiVersion'],
    ['/things?api-version=%E0', {}, {}, 'InvalidApiVersion'],
    ['/things', { 'api-version': '2024-02-30' }, {}, 'InvalidApiVersion'],
    ['/things?api-version=3', {}, {}, 'UnsupportedApiVersion'],
    ['/old', { 'api-version': '2' }, {}, 'UnsupportedApiVersion'],
    ['/things?api-version=1&api-version=2', {}, {}, 'AmbiguousApiVersion'],
    ['/things', { 'api-version': '1, 2' }, {}, 'AmbiguousApiVersion'],
    ['/things', { 'api-version': '1', accept: 'application/json;v=2' }, {}, 'AmbiguousApiVersion'],
  ];
  for (const [url, headers, versioning, code] of refused) {
    it(`give ${code} for ${url} ${JSON.stringify(headers)}`, async () => {
      const client = serve(things(versioning));
      const response = await client.raw(`/api${url}`, { headers });
      expectProblem(response, 400, code);
      expect(response.headers['api-supported-versions']).to.equal('1.0, 2.0');
      const health = await client.raw(`/api${url.replace(/^\/\w+/, '/health')}`, { headers });
      expect(health.status).to.equal(200);
      expect(health.headers).to.not.have.any.keys('api-supported-versions', 'vary');
    });
  }

  it('pass on any other request', async () => {
    const api = things()
      .get('/passes', { version: '1' }, (_req, _res, next) => next())
      .get('/passes', { version: '2' }, echo);
    for (const response of [
      await serve(api).get('/api/nothing?api-version=9'),
      await serve(api).delete('/api/things?api-version=9'),
      await serve(api).get('/api/passes'),
    ]) {
      expect(response.body).to.eql({ appNotFound: true });
      expect(response.headers).to.not.have.property('api-supported-versions');
    }
  });

  it('let onProblem answer', async () => {
    const onProblem = (problem, _req, res) => res.status(418).json({ mine: problem.code });
    const { body } = await serve(things({}, undefined, { onProblem }))
      .get('/api/things?api-version=3')
      .expect(418);
    expect(body).to.eql({ mine: 'UnsupportedApiVersion' });
    const failing = things({}, undefined, { onProblem: async () => expect.fail('on purpose') });
    await serve(failing).get('/api/things?api-version=3').expect(500);
  });

  it('are ordered by number, with pre-releases first', async () => {
    const all = ['10', '2.0-beta.10', '9', '2.0', '11-rc', '2.0-beta.2', '2.1.3'];
    const { headers, body } = await serve(things({ default: 'latest' }, all)).get('/api/things');
    expect(body.version).to.equal('10.0');
    expect(headers['api-supported-versions']).to.equal('2.0-beta.2, 2.0-beta.10, 2.0, 2.1.3, 9.0, 10.0, 11.0-rc');
  });

  it('are read under other names, and only from the sources that are on', async () => {
    const client = serve(things({ query: 'v', header: 'X-V', mediaType: 'version' }));
    expect((await client.get('/api/things?v=2')).body._links.self.href).to.equal('/api/things?v=2.0');
    expect((await client.get('/api/things').set('x-v', '2')).body.version).to.equal('2.0');
    expect((await client.get('/api/things').accept('application/json;version=2')).body.version).to.equal('2.0');
    const response = await serve(things({ sources: ['query'] }))
      .get('/api/things')
      .set('api-version', '2');
    expect([response.body.version, response.headers.vary]).to.eql(['1.0', 'Accept']);
  });

  it('show on a neutral route only if the api has the one asked for', async () => {
    const client = serve(things());
    const versionAt = async (query) => (await client.get(`/api/health${query}`)).body.version;
    expect([await versionAt('?api-version=2'), await versionAt('?api-version=3'), await versionAt('')]).to.eql([
      '2.0',
      undefined,
      undefined,
    ]);
  });

  it('add to Vary the headers that could have chosen one, and keep what it has', async () => {
    const api = things().get('/root', { links: { things: 'Thing' } }, echo);
    api.get('/both', { version: '2' }, echo).get('/both', echo);
    const client = serve(api, { setUp: (app) => app.use(cors({ origin: ['https://a.example'], exposedHeaders })) });
    for (const url of ['/api/things', '/api/root', '/api/both']) {
      expect((await client.get(url)).headers.vary.split(', ')).to.have.members([
        'Origin',
        'api-version',
        'Accept',
        'Content-Type',
      ]);
    }
    const { headers } = await client.get('/api/old?api-version=1');
    expect(headers.vary).to.equal('Origin');
    expect(headers['access-control-expose-headers']).to.include('Location').and.include('api-supported-versions');
  });

  describe('in the path', () => {
    function inPaths() {
      const ran = [];
      const api = hateoas();
      const versioned = (version) =>
        Router({ version }).use((req, _res, next) => (ran.push(`${version} ${req.apiVersion}`), next()));
      api.use('/v:version', versioned('1.0').get('/a', { name: 'A' }, echo));
      api.use('/v:version', versioned('2024-06-01').get('/a', { name: 'A' }, echo));
      api.use(versioned('2.1').get('/v2.1/b', { name: 'B' }, echo));
      api.use(versioned('3-beta').get('/deep/v:version/b', { name: 'B' }, echo));
      api
        .get('/videos/a', echo)
        .get('/apps/:version', { name: 'App' }, echo)
        .get('/v:version/ping', { name: 'Ping' }, echo);
      return { api, ran, client: serve(api, { at: '/' }) };
    }

    it("are written in their short form, and run that version's middleware alone", async () => {
      for (const [name, version, href] of [
        ['A', '1.0', '/v1/a'],
        ['A', '2024-06-01', '/v2024-06-01/a'],
        ['B', '2.1', '/v2.1/b'],
        ['B', '3-beta', '/deep/v3-beta/b'],
      ]) {
        const { api, ran, client } = inPaths();
        expect(api.links().href(name, { version })).to.equal(href);
        const { body } = await client.follow(href);
        expect(ran).to.eql([`${version} ${body.version}`]);
        expect(body.route).to.equal(name);
      }
    });

    it('give their problems', async () => {
      const { client } = inPaths();
      expectProblem(await client.get('/v7/a'), 404, 'UnsupportedApiVersion');
      expectProblem(await client.get('/v1x/a'), 400, 'InvalidApiVersion');
      expectProblem(await client.get('/v1/a?api-version=2.1'), 400, 'AmbiguousApiVersion');
      expectProblem(await client.get('/v2.1/b?api-version=1'), 400, 'AmbiguousApiVersion');
      expect((await client.get('/V1.0/a').set('api-version', '2.1')).body.version).to.equal('1.0');
    });

    it('are told apart from words and from ordinary parameters', async () => {
      const { api, client } = inPaths();
      expect((await client.get('/videos/a')).body).to.eql({ params: {}, query: {} });
      await client.get('/videos/ping').expect(404);
      expect((await client.get('/v99/ping')).body.route).to.equal('Ping');
      expect(api.links().href('App', { version: 'nightly' })).to.equal('/apps/nightly');
      expect(api.links({ version: '2.1' }).href('Ping')).to.equal('/v2.1/ping');
    });

    it('choose the mount, or the path of an array, that has the version', async () => {
      const router = Router({ version: ['1', '2'] })
        .get('/a', { name: 'A' }, echo)
        .get('/new', { version: '2' }, echo);
      const api = hateoas().use('/v1', router).use('/v2', router);
      api.get(['/v1/b', '/v2/b'], { name: 'B', version: ['1', '2'] }, echo).verify();
      for (const name of ['A', 'B']) {
        const href = api.links({ version: '2' }).href(name);
        expect(href).to.equal(`/v2/${name.toLowerCase()}`);
        expect((await serve(api, { at: '/' }).follow(href)).body).to.include({ route: name, version: '2.0' });
      }
      await serve(api).get('/api/v1/new').expect(404);
    });

    if (major === 5) {
      it('may be optional', async () => {
        const api = hateoas().get('{/v:version}/a', { name: 'A', version: ['1', '2'], links: { self: 'A' } }, echo);
        const { body } = await serve(api).get('/api/a').set('api-version', '2');
        expect(body._links.self.href).to.equal('/api/v2/a');
      });
    }
  });

  describe('of a name', () => {
    it('resolve to the version wanted, the neutral route, the default, or the only one', () => {
      const api = things({ default: '2' }, ['1', '2', '3']).get('/h3', { name: 'Health', version: '3' }, echo);
      api.get('/some', { name: 'Some', version: ['1', '3'] }, echo);
      const href = (version, name, options) => api.links({ version }).href(name, {}, options);
      expect(href('3', 'Health')).to.equal('/h3?api-version=3.0');
      expect(href('1', 'Health')).to.equal('/health');
      expect(href(undefined, 'Thing')).to.equal('/things?api-version=2.0');
      expect(href('3', 'Old')).to.equal('/old?api-version=1.0');
      expect(errorOf(() => href('2', 'Some'), 'UNKNOWN_VERSION').message).to.include('1.0, 3.0');
      errorOf(() => href(undefined, 'Some'), 'UNKNOWN_VERSION');
      errorOf(() => href('1', 'Old', { version: '3' }), 'UNKNOWN_VERSION');
      errorOf(() => href('1', 'Health', { version: '4' }), 'UNKNOWN_VERSION');
      errorOf(() => api.links({ version: '4' }), 'UNKNOWN_VERSION');
    });

    it('come last in the query, once, and never contradict it', () => {
      const links = things().links({ version: '2' });
      expect(links.href('Thing', { 'api-version': '2', version: 'x' }, { fragment: 'f' })).to.equal(
        '/things?version=x&api-version=2.0#f',
      );
      errorOf(() => links.href('Thing', { 'api-version': '1' }), 'INVALID_VALUE');
    });

    it('lead into another version for a client that always sends its header', async () => {
      const api = things().get(
        '/to',
        answer((req) => req.links.href('Thing', {}, { version: '1' })),
      );
      const headers = { 'api-version': '2' };
      const { result } = (await serve(api).raw('/api/to', { headers })).body;
      expect((await serve(api).follow(result, { headers })).body.version).to.equal('1.0');
    });

    it('cannot be carried with the query source off', async () => {
      const api = things({ sources: ['path', 'header'] }).get(
        '/to',
        answer((req) => req.links.href('Old')),
      );
      api.get(
        '/v2/to',
        { version: '2' },
        answer((req) => req.links.href('Thing')),
      );
      const client = serve(api);
      expect((await client.get('/api/to')).body.result).to.equal('/api/old');
      expect((await client.get('/api/to').set('api-version', '2')).body.thrown).to.equal('UNKNOWN_VERSION');
      expect((await client.get('/api/v2/to')).body.thrown).to.equal('UNKNOWN_VERSION');
      expect((await client.get('/api/v2/to').set('api-version', '2')).body.result).to.equal('/api/things');
    });

    it('never make a neutral route fail', async () => {
      const api = things({}, ['1', '2', '3']).get('/some', { name: 'Some', version: ['1', '3'] }, echo);
      api.get('/', { links: { some: 'Some', things: 'Thing' } }, echo).verify();
      const { body } = await serve(api).get('/api?api-version=2').expect(200);
      expect(body._links).to.eql({ things: { href: '/api/things?api-version=2.0' } });
    });

    it('leave a defined route to whatever serves it', async () => {
      const api = hateoas()
        .define('Report', '/report', { version: '1' })
        .get('/report', { name: 'Report', version: '2' }, echo);
      const app = express()
        .use(api)
        .get(
          '/report',
          answer(() => 'plain'),
        );
      expect((await clientOf(app).follow(api.links().href('Report'))).body.result).to.equal('plain');
    });
  });

  describe('that are deprecated', () => {
    const link = 'https://example.com/v2';
    const deprecated = { 1: { since: '2026-06-01', sunset: new Date('2027-06-01'), link } };

    it('are served, with the headers that say so, and a link to the successor', async () => {
      const api = hateoas({ versioning: { deprecated } }).get('/only', { version: '2' }, echo);
      const linked = (req, res) => echo(req, res.linkHeader({ help: { href: '/help' } }));
      for (const version of ['4', '3', '1']) {
        api.use('/t/:tenant', Router({ version }).get('/:id', { name: 'It' }, linked));
      }
      const client = serve(api);
      const { headers } = await client.get('/api/t/a/b%20c').expect(200);
      expect(headers).to.include({
        deprecation: '@1780272000',
        sunset: 'Tue, 01 Jun 2027 00:00:00 GMT',
        'api-supported-versions': '2.0, 3.0, 4.0',
        'api-deprecated-versions': '1.0',
      });
      const links = LinkHeader.parse(headers.link);
      expect([links.rel('help')[0].uri, links.rel('deprecation')[0].uri]).to.eql(['/help', link]);
      const next = await client.follow(links.rel('successor-version')[0].uri);
      expect(next.body).to.deep.include({ version: '3.0', params: { tenant: 'a', id: 'b c' } });
      expect(next.headers).to.not.have.any.keys('deprecation', 'sunset');
      expect(api.links().to('It', { tenant: 'a', id: 1 }).deprecation).to.equal(link);
    });

    it("mark their middleware's answers and their errors, but not a neutral route that follows", async () => {
      const old = Router({ version: '1' }).use('/locked', (_req, res) => res.sendStatus(401));
      old.get('/fail', () => expect.fail('on purpose')).get('/on', (_req, _res, next) => next());
      const client = serve(hateoas({ versioning: { deprecated } }).use(old).get('/on', echo));
      const { headers } = await client.get('/api/locked').expect(401).expect('Deprecation', /^@/);
      expect(headers).to.not.have.property('api-supported-versions');
      await client.get('/api/fail').expect(500).expect('Deprecation', /^@/);
      expect((await client.get('/api/on').expect(200)).headers).to.not.have.property('deprecation');
    });
  });
});

describe('a version that the api lacks', () => {
  it('is a problem before any middleware of a versioned api runs', async () => {
    const api = hateoas({ version: '1.0' })
      .use((_req, res) => res.json('ran'))
      .get('/a', echo);
    expectProblem(await serve(api).get('/api/a?api-version=2.0'), 400, 'UnsupportedApiVersion');
  });
});

describe('weights in Accept', () => {
  const ask = (accept) => serve(hateoas({ version: ['1', '2'] }).get('/', echo)).raw('/api', { headers: { accept } });

  it('choose among versions, and equal ones are ambiguous', async () => {
    expect((await ask('application/json;v=2, application/json;v=1;q=0.5')).body.version).to.equal('2.0');
    expect((await ask('application/hal+json, application/json;v=2;q=0.5')).body.version).to.equal('2.0');
    expect((await ask('application/json;v=2;q=0.5, application/json;v=1;q=0.5')).body.code).to.equal(
      'AmbiguousApiVersion',
    );
  });
});
