import apicache from 'apicache';
import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, expectProblem, serve } from '../support/apps.mjs';

const RETIRED = { since: '2026-01-01', sunset: '2027-01-01', link: 'https://a.example/upgrade' };
const pass = (_req, _res, next) => next();

describe('the headers of a version, behind apicache', () => {
  const NAMES = ['deprecation', 'sunset', 'vary', 'link', 'api-supported-versions', 'api-deprecated-versions'];
  const handlers = {
    'res.json': (_req, res) => res.json([{}]),
    'res.resource': (_req, res) => res.resource({}),
    'res.write': (_req, res) => (res.write('a'), res.end('b')),
    'a Link of its own': (_req, res) => res.links({ help: '/help' }).send('a'),
  };
  for (const place of ['app', 'api', 'before', 'route']) {
    for (const retired of ['version', 'route']) {
      it(`are those of the miss on a hit, for a deprecated ${retired} and a cache in ${place}`, async () => {
        for (const [name, handler] of Object.entries(handlers)) {
          const cache = apicache.newInstance();
          const at = (here) => (place === here ? cache.middleware('1 minute') : pass);
          let calls = 0;
          const count = (_req, _res, next) => (calls++, next());
          const ofRoute = { name: 'A', before: at('before'), deprecated: retired === 'route' ? RETIRED : undefined };
          const api = hateoas({ versioning: { deprecated: retired === 'version' ? { '1.0': RETIRED } : {} } })
            .use(at('api'))
            .get('/a', { ...ofRoute, version: '1.0' }, at('route'), count, handler)
            .get('/a', { name: 'A', version: '2.0' }, echo);
          const client = serve(api, { setUp: (app) => app.use(at('app')) });
          const ask = async () => {
            const { headers, text } = await client.raw('/api/a', { headers: { 'api-version': '1.0' } });
            return { text, ...Object.fromEntries(NAMES.map((one) => [one, headers[one]])) };
          };
          const [miss, hit] = [await ask(), await ask()];
          cache.clear('/api/a'); // Without the key, its timer stays.
          expect([calls, hit], name).to.eql([1, miss]);
          expect([miss.deprecation, miss.sunset], name).to.eql(['@1767225600', 'Fri, 01 Jan 2027 00:00:00 GMT']);
          expect(miss.vary, name).to.match(/api-version/i);
          expect(miss.link.match(/rel="(?:deprecation|successor-version)"/g), name).to.have.length(2);
        }
      });
    }
  }
});

describe('Vary, where a route of two versions calls next() for one', () => {
  const onlyNew = (req, res, next) => (req.apiVersion === '2.0' ? res.json({}) : next());
  const version = ['1.0', '2.0'];
  const apis = {
    'on the api': () => hateoas().get('/a', { version }, onlyNew),
    'on a router': () => hateoas().use(Router({ version }).get('/a', onlyNew)),
    'before a neutral route': () =>
      hateoas()
        .get('/a', { version }, onlyNew)
        .get('/a', (_req, res) => res.sendStatus(404)),
  };
  for (const [where, build] of Object.entries(apis)) {
    it(`is on the 404 as on the 200, ${where}`, async () => {
      const ask = (asked) => serve(build()).get('/api/a').set('api-version', asked);
      const [found, missed] = [await ask('2.0').expect(200), await ask('1.0').expect(404)];
      expect(missed.headers.vary)
        .to.equal(found.headers.vary)
        .and.match(/api-version/i);
      expect((await serve(build()).get('/api/a?api-version=1.0').expect(404)).headers.vary).to.equal(undefined);
    });
  }
});

describe('OPTIONS', () => {
  it('gets the problem that GET gets for a version that is not served', async () => {
    const routes = () => Router({ version: ['1.0', '2.0'] }).get('/a', echo);
    const client = serve(hateoas().use('/v:version', routes()).use(routes()).get('/b', { version: '1.0' }, echo));
    for (const [url, status, code, headers] of [
      ['/api/a?api-version=9', 400, 'UnsupportedApiVersion'],
      ['/api/a', 400, 'UnsupportedApiVersion', { 'api-version': '9' }],
      ['/api/b?api-version=2', 400, 'UnsupportedApiVersion'],
      ['/api/a?api-version=x!', 400, 'InvalidApiVersion'],
      ['/api/v9/a', 404, 'UnsupportedApiVersion'],
    ]) {
      const [options, get] = [
        await client.raw(url, { method: 'OPTIONS', headers }),
        await client.raw(url, { headers }),
      ];
      expectProblem(options, status, code);
      expect([options.body, options.headers.vary]).to.eql([get.body, get.headers.vary]);
    }
    expect((await client.options('/api/none?api-version=9')).body).to.eql({ appNotFound: true });
  });

  it('offers only the methods whose constraints the path meets', async () => {
    const UUID = '123e4567-e89b-42d3-a456-426614174000';
    const [int, uuid] = [{ params: { id: 'int' } }, { params: { id: 'uuid' } }];
    const declarations = [
      (api) => api.get('/i/:id', int, echo).put('/i/:id', uuid, echo),
      (api) => api.route('/i/:id').get(int, echo).put(uuid, echo),
      (api) => api.use('/i', Router().get('/:id', int, echo).put('/:id', uuid, echo)),
      (api) => api.use('/i/:id', Router().get('/', int, echo).put('/', uuid, echo)),
      (api) => api.use('/i/:id', Router(int).get('/', echo)).use('/i/:id', Router(uuid).put('/', echo)),
    ];
    for (const declare of declarations) {
      const api = hateoas({ methodNotAllowed: true });
      declare(api);
      const allowed = async (id) => (await serve(api).options(`/api/i/${id}`)).headers.allow?.split(/, ?/);
      expect([await allowed(1), await allowed(UUID), await allowed('x')], String(declare)).to.eql([
        ['GET', 'HEAD'],
        ['PUT'],
        undefined,
      ]);
    }
  });
});
