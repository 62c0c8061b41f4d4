import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import { clientOf, serve } from '../support/apps.mjs';
import { HAL, issueLinks, issues, sendUser, tracker } from '../support/tracker.mjs';

const ONE = '/api/issues/1?embed=author';

describe('a part of the route option embed', () => {
  describe('its request', () => {
    const tell = (req, res) =>
      res.json({ headers: req.headers, ip: req.ip, protocol: req.protocol, method: req.method });

    it("has the client's headers and address, but none that is about the outer body", async () => {
      const kept = {
        authorization: 'Bearer a',
        cookie: 'a=1',
        'x-forwarded-for': '192.0.2.1',
        'accept-language': 'de',
      };
      const dropped = {
        'accept-encoding': 'gzip',
        'if-none-match': '"a"',
        'if-modified-since': new Date().toUTCString(),
        range: 'bytes=0-1',
        'content-type': 'text/plain',
        connection: 'keep-alive, x-forwarded-for',
        te: 'trailers',
        'x-http-method-override': 'DELETE',
      };
      const consume = (req, _res, next) => (req.embeddedIn || delete req.headers.cookie, next());
      const setUp = (app) => app.set('trust proxy', 'loopback').use(consume);
      const { get } = tracker({ user: tell, ofUser: { links: undefined }, setUp });
      const { body } = await get(ONE, { ...kept, ...dropped, 'x-forwarded-proto': 'https' });
      const { headers, ...rest } = body._embedded.author;
      expect(rest).to.eql({ ip: '192.0.2.1', protocol: 'https', method: 'GET' });
      expect(headers).to.include(kept).and.not.have.any.keys(Object.keys(dropped));
      expect(headers.accept).to.match(/^application\/hal\+json,/);
    });

    it('has the outer request as req.embeddedIn, at any depth, which no client can set', async () => {
      const seen = [];
      const note = (req, _res, next) => (seen.push([req, req.embeddedIn]), next());
      await tracker({ setUp: (app) => app.use(note) }).get(`${ONE}.company&embeddedIn=1`, { embeddedIn: '1' });
      const [[outer]] = seen;
      expect(seen.map(([, embeddedIn]) => embeddedIn === outer)).to.eql([false, true, true]);
      expect(outer.embeddedIn).to.equal(undefined);
    });

    it('passes a check on a router around the app, and one in the listener of the server', async () => {
      const inner = express().use('/api', tracker().api);
      const refuses = (req) => req.url.startsWith('/api/users/7');
      const router = express.Router().use((req, res, next) => (refuses(req) ? res.sendStatus(403) : next()), inner);
      const listener = (req, res) => (refuses(req) ? res.writeHead(403).end() : inner(req, res));
      for (const app of [express().use(router), listener]) {
        const { items } = (await clientOf(app).raw('/api/issues?embed=author')).body;
        expect(items.map((item) => item._embedded?.author.id)).to.eql([undefined, 8, undefined]);
      }
    });

    it("leaves the outer request's AsyncLocalStorage alone", async () => {
      const storage = new AsyncLocalStorage();
      const atSend = [];
      const enter = (req, res, next) => {
        storage.enterWith(req.originalUrl);
        const { end } = res;
        res.end = (...args) => (atSend.push(storage.getStore() === req.originalUrl), end.apply(res, args));
        next();
      };
      await tracker({ setUp: (app) => app.use(enter) }).get('/api/issues?embed=author');
      storage.disable();
      expect(atSend).to.eql([true, true, true]);
    });

    it('ends with the events that a logger or a pool waits for', async () => {
      let ended;
      const user = (req, res) => {
        ended = Promise.all([once(res, 'finish'), once(res, 'close'), once(req, 'close')]);
        req.setTimeout(1000);
        sendUser(req, res);
      };
      await tracker({ user }).get(ONE);
      await ended;
    });

    it('is in the version that following the link gives', async () => {
      const api = hateoas({ version: ['1.0', '2.0'], versioning: { default: '1.0' } });
      const links = { b: 'B', old: { route: 'B', version: '1.0' } };
      api.get('/a', { links, embed: ['b', 'old'] }, (_req, res) => res.json({}));
      api.get('/b', { name: 'B' }, (req, res) => res.json({ version: req.apiVersion }));
      const client = serve(api);
      for (const [query, headers, version] of [
        ['', {}, '1.0'],
        ['&api-version=2.0', {}, '2.0'],
        ['', { 'api-version': '2.0' }, '2.0'],
        ['', { accept: 'application/json;v=2.0' }, '2.0'],
      ]) {
        const { body } = await client.raw(`/api/a?embed=b,old${query}`, { headers });
        expect(body._embedded).to.eql({ b: { version }, old: { version: '1.0' } });
      }
    });

    it('follows a signed link', async () => {
      const { get } = tracker({ options: { signingKeys: ['k'.repeat(32)] }, ofUser: { signed: { expiresIn: 60 } } });
      expect((await get(ONE)).body._embedded.author.name).to.equal('Ann');
    });

    it('can be asked of a signed route, and has no link that outlasts the one that was followed', async () => {
      const { api, get } = tracker({
        options: { signingKeys: ['k'.repeat(32)], mountPath: '/api' },
        ofList: { signed: { expiresIn: 60 } },
        user: (req, res) => res.json({ id: 7, companyId: 5, back: req.links.href('ListIssues') }),
      });
      const href = api.links().href('ListIssues', {}, { expiresIn: 5 });
      const { items } = (await get(`${href}&embed[]=author`)).body;
      expect(items[0]._embedded.author.back).to.equal(href);
    });

    it('is left out if the listener of the server throws', async () => {
      const { api, codes } = tracker();
      const app = express().use('/api', api);
      const listener = (req, res) => (req.embeddedIn ? expect.fail('secret') : app(req, res));
      const { status, text } = await clientOf(listener).raw(ONE);
      expect([status, text.includes('_embedded'), codes()]).to.eql([200, false, ['EMBED_FAILED']]);
    });
  });

  describe('its response', () => {
    const embedded = {
      'an array': [(res) => res.json([1, { a: 2 }]), '[1,{"a":2}]'],
      'an integer past 2^53': [(res) => res.type(HAL).send('{"id":9007199254740993}'), '{"id":9007199254740993}'],
      'a stream': [(res) => Readable.from([...'{"é":[1,2,3,4]}']).pipe(res.type('json')), '{"é":[1,2,3,4]}'],
      'a long stream': [
        (res) => Readable.from(['[', ...Array(20).fill(' '.repeat(70_000)), '1]']).pipe(res.type('json')),
        '1]',
      ],
      'a head from writeHead, after early hints': [
        (res) => {
          res.writeEarlyHints({ link: '</a>; rel=preload' });
          res.writeHead(200, { 'content-type': 'application/json', 'transfer-encoding': 'chunked' }).end('{}');
        },
        '{}',
      ],
    };
    for (const [title, [send, text]] of Object.entries(embedded)) {
      it(`is embedded as it was sent: ${title}`, async () => {
        const { get, warnings } = tracker({ user: (_req, res) => send(res), ofUser: { links: undefined } });
        expect((await get(ONE)).text.endsWith(`${text}}}`)).to.equal(true);
        expect(warnings).to.eql([]);
      });
    }

    const leftOut = {
      'a 404': (res) => res.status(404).json({ secret: 1 }),
      'a 201': (res) => res.status(201).json({ secret: 1 }),
      'a 204': (res) => res.status(204).end(),
      'a redirect': (res) => res.redirect('/api/labels/1'),
      'a JSON string': (res) => res.json('secret'),
      null: (res) => res.json(null),
      'broken JSON': (res) => res.type('json').send('{"secret":1},"more":{}'),
      'text that looks like JSON': (res) => res.type('text').send('{"secret":1}'),
      'a stream of events': (res) => res.type('text/event-stream').write('data: secret\n\n'),
    };
    const faults = {
      'a 503': (res) => res.status(503).json({ secret: 1 }),
      'an error': () => expect.fail('secret'),
      'a destroyed socket': (res) => res.req.socket.destroy(),
      'a destroyed response': (res) => (res.type('json').write('{"secret":1}'), res.destroy(new Error('secret'))),
    };
    for (const [title, send] of Object.entries({ ...leftOut, ...faults })) {
      const isFault = title in faults;
      it(`is left out${isFault ? ', with a warning and no-store' : ''}: ${title}`, async () => {
        const { get, codes } = tracker({ user: (_req, res) => send(res), ofUser: { links: undefined } });
        const { status, body, text, headers } = await get(`${ONE},labels`);
        expect(status).to.equal(200);
        expect(body._embedded).to.have.keys('labels');
        expect(text).not.to.include('secret');
        expect(headers['cache-control']).to.equal(isFault ? 'no-store' : undefined);
        expect(codes()).to.eql(isFault ? ['EMBED_FAILED'] : []);
      });
    }

    it('is left out of an array, which keeps the others', async () => {
      const refuse = (app) => app.use('/api/labels/4', (_req, res) => res.sendStatus(403));
      const { items } = (await tracker({ setUp: refuse }).get('/api/issues?embed=labels')).body;
      expect(items.map((item) => item._embedded.labels)).to.eql([[{ label: '9' }], [], []]);
    });
  });

  describe('the headers of the whole', () => {
    function withHeaders(outer, part, status = 200) {
      return tracker({
        ofList: { linksAt: undefined, links: issueLinks },
        list: (_req, res) => res.set(outer).json(issues()[0]),
        user: (req, res) => sendUser(req, res.set(part).status(status)),
      });
    }
    const LIST = '/api/issues?embed=author';
    const control = (value) => (value ? { 'cache-control': value } : {});

    for (const [outer, part, expected, status] of [
      [undefined, undefined, undefined],
      ['public, max-age=60', 'public, max-age=10', 'public, max-age=10'],
      ['public, max-age=60, immutable', 'max-age=100', 'max-age=60'],
      ['public, max-age=60, s-maxage=600', 'Private, Max-Age="90"', 'private, max-age=60'],
      ['public, max-age=60, s-maxage=600', 'public, max-age=90', 'public, max-age=60, s-maxage=90'],
      ['max-age=60, stale-if-error=9', 'max-age=60, must-revalidate', 'max-age=60, must-revalidate'],
      ['public, max-age=60', 'no-cache="a, b"', 'no-cache'],
      ['public, max-age=60', 'no-store', 'no-store'],
      ['public, max-age=60', undefined, 'private, no-cache'],
      [undefined, 'public, max-age=60', 'private, no-cache'],
      ['public, max-age=60', 'public, max-age=60', 'private, no-cache', 403],
    ]) {
      it(`makes ${expected} of ${outer} and a ${status ?? 200} with ${part}`, async () => {
        const { headers } = await withHeaders(control(outer), control(part), status).get(LIST);
        expect(headers['cache-control']).to.equal(expected);
      });
    }

    it('holds against a Cache-Control that is set as the headers leave', async () => {
      const late = (req, res, next) => {
        const { writeHead } = res;
        res.writeHead = (...args) => {
          res.set({ 'cache-control': req.embeddedIn ? 'private, max-age=5' : 'public, max-age=60', expires: '0' });
          return writeHead.apply(res, args);
        };
        next();
      };
      const { headers } = await tracker({ setUp: (app) => app.use(late) }).get(ONE);
      expect(headers).to.include({ 'cache-control': 'private, max-age=5' }).and.not.have.property('expires');
    });

    it('has the Vary of each part, even of one that is left out, and none of its cookies', async () => {
      for (const status of [200, 401]) {
        const part = { vary: 'Cookie', 'set-cookie': 'part=1' };
        const { headers } = await withHeaders({ vary: 'Origin', 'set-cookie': 'own=1' }, part, status).get(LIST);
        expect(headers.vary.split(', ')).to.have.members(['Origin', 'Accept', 'Cookie']);
        expect(headers['set-cookie']).to.eql(['own=1']);
      }
    });

    it('drops what speaks of the outer body alone', async () => {
      const date = new Date(0).toUTCString();
      const own = { 'last-modified': date, expires: date, 'cdn-cache-control': 'max-age=9', 'surrogate-control': 'a' };
      const { status, headers } = await withHeaders(own, {}).get(LIST, { 'if-modified-since': date });
      expect(status).to.equal(200);
      expect(headers).not.to.have.any.keys(Object.keys(own));
    });

    for (const revision of [undefined, 'id']) {
      it(`makes the ETag from the whole${revision ? ', with the revision' : ''}`, async () => {
        let name = 'Ann';
        const { get, warnings } = tracker({
          ofList: { linksAt: undefined, links: issueLinks, revision },
          list: (_req, res) => res.set(revision ? {} : { etag: '"own"' }).json(issues()[0]),
          user: (_req, res) => res.json({ id: 7, companyId: 5, name }),
        });
        const { etag } = (await get(LIST)).headers;
        if (revision) expect(etag.split('.')[0]).to.equal((await get('/api/issues')).headers.etag.split('.')[0]);
        expect((await get(LIST, { 'if-none-match': etag })).status).to.equal(304);
        name = 'Bea';
        expect((await get(LIST, { 'if-none-match': etag })).status).to.equal(200);
        expect(warnings).to.eql([]);
      });
    }
  });
});
