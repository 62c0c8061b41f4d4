import { expect } from 'chai';
import express from 'express';
import { hateoas, Router } from 'express-hypermedia';
import { clientOf, errorOf, expectProblem, serve } from '../support/apps.mjs';
import { HAL, issueLinks, issues, sendUser, tracker, wrapping } from '../support/tracker.mjs';

const relationsOf = (object) => Object.keys(object._embedded ?? {});

describe('the route option embed', () => {
  describe('what a client may ask for', () => {
    for (const query of [
      'embed=author,labels',
      'embed=author&embed=labels',
      'embed[]=author&embed%5B%5D=labels',
      'embed[0]=author&embed[1]=labels',
      'embed=author%2C+labels,,author',
    ]) {
      it(`reads ${query}`, async () => {
        const { body } = await tracker().get(`/api/issues/1?${query}`);
        expect(relationsOf(body)).to.eql(['author', 'labels']);
      });
    }

    it('takes an empty value for nothing', async () => {
      const { get, fetched } = tracker();
      const plain = await get('/api/issues');
      for (const query of ['embed=', 'embed', 'embed=,']) {
        expect((await get(`/api/issues?${query}`)).text).to.equal(plain.text);
      }
      expect(fetched).to.eql([]);
    });

    it('allows the first part of a dotted relation, and nothing deeper than is listed', async () => {
      const { get } = tracker({ ofList: { embed: ['author.company'] } });
      expect((await get('/api/issues?embed=author')).body.items[0]._embedded.author).not.to.have.property('_embedded');
      const { body } = await get('/api/issues?embed=author.company');
      expect(body.items[0]._embedded.author._embedded.company.name).to.equal('Acme');
      expectProblem(await get('/api/issues?embed=author.company.self'), 400, 'InvalidQuery');
    });

    it('refuses anything else before the handler runs, and says what is allowed', async () => {
      const { get } = tracker({ list: () => expect.fail('The handler ran.') });
      const long = ['a'.repeat(8000), 'author.'.repeat(1000), `${'author,'.repeat(1000)}x`];
      const values = ['self', 'company', 'author.', '.', '__proto__', '%', '%ff%00', 'Author', ...long];
      const keys = ['embed[a]=author', 'embed[][]=author', 'embed[=author', 'embed[__proto__][x]=1'];
      for (const query of [...values.map((value) => `embed=${value}`), ...keys]) {
        const response = await get(`/api/issues?${query}`);
        expectProblem(response, 400, 'InvalidQuery');
        expect(response.body.detail).to.include('author, author.company, labels').and.have.length.below(200);
        expect(response.body.errors[0].parameter).to.equal('embed');
      }
    });

    it('asks allow first', async () => {
      expectProblem(await tracker({ ofList: { allow: () => false } }).get('/api/issues?embed=x'), 403, 'Forbidden');
    });

    it('keeps the key from the query schema, on such a route alone', async () => {
      const query = { type: 'object', properties: { q: { type: 'string' } }, additionalProperties: false };
      const api = hateoas();
      const send = (req, res) => res.json(req.valid.query);
      api.get('/with', { query, embed: ['a'] }, send);
      api.get('/without', { query: { type: 'object', properties: { embed: { type: 'string' } } } }, send);
      const client = serve(api);
      expect((await client.raw('/api/with?q=1&embed=a&embed[]=a')).body).to.eql({ q: '1' });
      expect((await client.raw('/api/without?embed=x')).body).to.eql({ embed: 'x' });
    });

    it('is INVALID_OPTION beside a schema that names the key, on another method, or if malformed', () => {
      const declare = (method, options) => errorOf(() => hateoas()[method]('/', options, sendUser), 'INVALID_OPTION');
      const query = { type: 'object', properties: { embed: { type: 'string' } } };
      expect(declare('get', { embed: ['a'], query }).message).to.include('"embed"');
      expect(declare('post', { embed: ['a'] }).message).to.include('GET');
      for (const embed of ['a', [], [''], ['a,b'], ['a..b'], [1], true]) declare('get', { embed });
    });

    it('counts as asking for links under jsonLinks: false', async () => {
      const { get } = tracker({ options: { jsonLinks: false } });
      expect((await get('/api/issues/1')).body).to.eql(issues()[0]);
      expect((await get('/api/issues/1?embed=')).body).to.eql(issues()[0]);
      const { body } = await get('/api/issues/1?embed=author');
      expect(body._links.author.href).to.equal(body._embedded.author._links.self.href);
    });

    it('embeds nothing in the answer of a later route', async () => {
      const { api, get } = tracker({ list: (_req, _res, next) => next() });
      api.get('/issues', { links: issueLinks }, (_req, res) => res.json(issues()[0]));
      expect((await get('/api/issues?embed=author')).body)
        .to.have.property('_links')
        .and.not.have.property('_embedded');
      expect(relationsOf((await get('/api/issues?embed=author')).body)).to.eql([]);
    });
  });

  describe('what is embedded', () => {
    it('gives each object its parts, keeps the links, and fetches each URL once', async () => {
      const { get, fetched, warnings } = tracker();
      const { body } = await get('/api/issues?embed=author,labels');
      const { items } = (await get('/api/issues')).body;
      for (const item of items) {
        const follow = async ({ href }) => (await get(href, { accept: HAL })).body;
        const labels = await Promise.all(item._links.labels.map(follow));
        item._embedded = { author: await follow(item._links.author), labels };
      }
      expect(body).to.eql({ items });
      expect(items[1]._embedded.labels).to.eql([]);
      expect(fetched).to.have.members(['/api/users/7', '/api/users/8', '/api/labels/4', '/api/labels/9']);
      expect(warnings).to.eql([]);
    });

    it('fetches a URL once for all depths', async () => {
      const links = { ...issueLinks, company: { route: 'GetCompany', values: { id: 5 } } };
      const { get, fetched } = tracker({ ofList: { linksAt: { items: links }, embed: ['author.company', 'company'] } });
      const [{ _embedded }] = (await get('/api/issues?embed=author.company,company')).body.items;
      expect(_embedded.company).to.eql(_embedded.author._embedded.company);
      expect(fetched).to.have.length(3);
    });

    const bodies = {
      'the rows of an array': [{ links: issueLinks }, (_req, res) => res.json(issues()), (body) => body[0]],
      'res.send of an object': [{ links: issueLinks }, (_req, res) => res.send(issues()[0]), (body) => body],
      'res.resource on a route with no maps': [
        {},
        (_req, res) => res.resource(issues()[0], issueLinks),
        (body) => body,
      ],
      'a resource in the data of a route with no maps': [
        {},
        (req, res) => res.json({ first: [req.links.resource(issues()[0], issueLinks)] }),
        (body) => body.first[0],
      ],
      'a resource that the handler embedded': [
        {},
        (req, res) => res.resource({}, {}, { rows: [req.links.resource(issues()[0], issueLinks)] }),
        (body) => body._embedded.rows[0],
      ],
      'a resource within what a toJSON gives': [
        {},
        (req, res) => res.json({ toJSON: () => ({ first: req.links.resource(issues()[0], issueLinks) }) }),
        (body) => body.first,
      ],
      'a link from a function': [
        { links: { author: (row, links) => links.to('GetUser', { id: row.authorId }, { fragment: 'top' }) } },
        (_req, res) => res.json(issues()[0]),
        (body) => body,
      ],
      'a row of a class with toJSON': [
        { links: issueLinks },
        (_req, res) => res.json([{ ...issues()[0], toJSON: () => ({ id: 1, text: '"}],\\' }) }]),
        (body) => body[0],
      ],
    };
    for (const [title, [options, list, pick]] of Object.entries(bodies)) {
      it(`reaches ${title}`, async () => {
        const { body } = await tracker({ ofList: { linksAt: undefined, ...options }, list }).get(
          '/api/issues?embed=author.company',
        );
        expect(pick(body)._embedded.author._embedded.company.name).to.equal('Acme');
      });
    }

    it('keeps what the handler embedded, fetches nothing for it, and leads on through it', async () => {
      const list = (req, res) => {
        const author = req.links.resource({ id: 5, own: true }, { company: 'GetCompany' });
        res.resource(issues()[0], issueLinks, { author });
      };
      const { get, fetched } = tracker({ ofList: { linksAt: undefined }, list });
      const { _embedded } = (await get('/api/issues?embed=author.company,labels')).body;
      expect(_embedded.author).to.include({ own: true }).and.have.nested.property('_embedded.company.id', 5);
      expect(_embedded.labels).to.have.length(2);
      expect(fetched).to.have.members(['/api/companies/5', '/api/labels/4', '/api/labels/9']);
    });

    it('follows no template, literal href, changed link, other method or link of another api', async () => {
      const other = hateoas({ mountPath: '/api' }).get('/users/:id', { name: 'GetUser' }, sendUser);
      const links = {
        author: issueLinks.author,
        template: (_row, links) => links.template('GetUser'),
        literal: { href: '/api/users/7' },
        made: (_row, links) => ({ href: links.href('GetUser', { id: 7 }) }),
        changed: (_row, links) => Object.assign(links.to('GetUser', { id: 7 }), { href: '/api/labels/1' }),
        remove: { route: 'RemoveUser', fields: { id: 'authorId' } },
        foreign: () => other.links().to('GetUser', { id: 7 }),
      };
      const embed = Object.keys(links);
      const { api, get, fetched } = tracker({ ofList: { linksAt: { items: links }, embed } });
      api.delete('/users/:id', { name: 'RemoveUser' }, sendUser);
      const [first] = (await get(`/api/issues?embed=${embed}`)).body.items;
      expect(first._links).to.have.keys(embed);
      expect(relationsOf(first)).to.eql(['author']);
      expect(fetched).to.have.members(['/api/users/7', '/api/users/8']);
    });

    for (const [title, change] of [
      ['', (body) => body],
      [', in an envelope', (body) => ({ data: JSON.parse(JSON.stringify(body)) })],
    ]) {
      it(`follows no _links of the data, even one that reads as a built one${title}`, async () => {
        const stored = (relation, href) => ({ _links: { [relation]: { href } } });
        const { get, fetched } = tracker({
          setUp: (app) => app.use(wrapping(change)),
          list: (_req, res) =>
            res.json({
              first: stored('author', '/api/users/7'),
              items: [
                { note: stored('author', '/api/users/7'), ...issues()[0], more: stored('author', '/api/users/1') },
              ],
            }),
          user: (_req, res) => res.json({ id: 7, companyId: null, bio: stored('company', '/api/companies/6') }),
        });
        const { text, body } = await get('/api/issues?embed=author.company');
        expect(relationsOf((body.data ?? body).items[0])).to.eql(['author']);
        expect(text.match(/_embedded/g)).to.have.length(1);
        expect(fetched).to.eql(['/api/users/7']);
      });
    }

    it('follows no _links at the top of a part whose route has no map', async () => {
      const user = (_req, res) => res.json({ _links: { company: { href: '/api/companies/5' } } });
      const { get, fetched } = tracker({ user, ofUser: { links: undefined } });
      await get('/api/issues/1?embed=author.company');
      expect(fetched).to.eql(['/api/users/7']);
    });

    it('takes an embed in the URL of a part for nothing', async () => {
      const paging = (_body, req) => req.links.page({ page: req.query.page ?? 1, size: 3, total: 9 });
      const { get, fetched } = tracker({ ofList: { paging, embed: ['next', 'author'] } });
      const { next } = (await get('/api/issues?embed=next')).body._embedded;
      expect(fetched).to.eql(['/api/issues?embed=next&page=2&size=3']);
      expect(next).to.have.keys('items', '_links');
    });
  });

  describe('the URL of a part', () => {
    const cutTenant = (app) =>
      app.use((req, _res, next) => {
        [, req.tenant, req.url] = /^\/(\w+)(.*)/.exec(req.url);
        next();
      });
    const user = (req, res) => res.json({ id: 7, companyId: 5, tenant: req.tenant });

    for (const options of [{}, { baseUrl: (req) => `https://x.example/${req.tenant}` }, { mountPath: '/public' }]) {
      it(`keeps a tenant that middleware cuts off, with ${Object.keys(options)[0] ?? 'no option'}`, async () => {
        const ofList = { paging: (_body, req) => req.links.page({ page: 1, size: 3, total: 9 }), embed: ['next'] };
        const { get, fetched } = tracker({ options, setUp: cutTenant, user, ofList });
        const { body } = await get('/acme/api/issues/1?embed=author.company');
        expect(body._embedded.author).to.include({ tenant: 'acme' });
        expect(body._embedded.author._links.self).to.eql(body._links.author);
        await get('/acme/api/issues?embed=next');
        expect(fetched).to.eql([
          '/acme/api/users/7',
          '/acme/api/companies/5',
          '/acme/api/issues?embed=next&page=2&size=3',
        ]);
      });
    }

    it('lacks the prefix of a proxy, which its links have', async () => {
      const { get } = tracker({ options: { forwarded: true }, setUp: (app) => app.set('trust proxy', true) });
      const { body } = await get('/api/issues/1?embed=author', { 'x-forwarded-prefix': '/shop' });
      expect(body._embedded.author._links.self.href).to.equal('/shop/api/users/7');
    });

    it('is right at the root, and where middleware has rewritten the path beneath the api', async () => {
      const alias = (req, _res, next) => ((req.url = req.url.replace('/latest', '/issues/3')), next());
      for (const at of ['', '/api']) {
        const { get, fetched } = tracker({ at: at || '/', setUp: (app) => app.use(alias) });
        await get(`${at}/latest?embed=author`);
        expect(fetched).to.eql([`${at}/users/7`]);
      }
    });

    it('keeps the values of mounts', async () => {
      const shop = Router({ mergeParams: true });
      shop.get('/a', { links: { b: 'B' }, embed: ['b'] }, (_req, res) => res.json({}));
      shop.get('/b', { name: 'B' }, (req, res) => res.json(req.params));
      const api = hateoas({ mergeParams: true }).use('/shops/:shop', shop);
      const { body } = await clientOf(express().use('/:org', api)).raw('/a%20b/shops/%C3%A9/a?embed=b');
      expect(body._embedded.b).to.eql({ org: 'a b', shop: 'é' });
    });
  });

  describe('with wrappers', () => {
    const mark = (body) => ({ ...body, marks: (body.marks ?? 0) + 1 });

    it('lets a json replacer change each value once', async () => {
      const replacer = (key, value) => (key === 'name' || key === 'id' ? `<${value}>` : value);
      const { body } = await tracker({ setUp: (app) => app.set('json replacer', replacer) }).get(
        '/api/issues/1?embed=author',
      );
      expect([body.id, body._embedded.author.name]).to.eql(['<1>', '<Ann>']);
    });

    it('reaches the rows that a json replacer makes of a collection', async () => {
      const { body } = await tracker({
        setUp: (app) => app.set('json replacer', (_key, value) => (value instanceof Set ? [...value] : value)),
        list: (_req, res) => res.json({ items: new Set(issues()) }),
      }).get('/api/issues?embed=author');
      expect(body.items.map((item) => item._embedded.author.id)).to.eql([7, 8, 7]);
    });

    it('bears rows that all refer to each other, which a json replacer cuts off', async () => {
      const friends = Array.from({ length: 50 }, () => ({}));
      for (const friend of friends) friend.friends = [...friends];
      const { body } = await tracker({
        setUp: (app) => app.set('json replacer', (key, value) => (key === 'friends' ? undefined : value)),
        list: (req, res) => res.json({ items: [req.links.resource({ ...issues()[0], friends })] }),
      }).get('/api/issues?embed=author');
      expect(body.items[0]._embedded.author.id).to.equal(7);
    });

    it('shows a wrapper of res.json no part, also if it answers later', async () => {
      const seen = [];
      const later = (_req, res, next) => {
        const { json } = res;
        res.json = (body) => (seen.push(body._embedded), setImmediate(() => json.call(res, mark(body))), res);
        next();
      };
      const { body } = await tracker({ setUp: (app) => app.use(later) }).get('/api/issues/1?embed=author');
      expect([body.marks, body._embedded.author.marks]).to.eql([1, 1]);
      expect(seen).to.eql([undefined, undefined]);
    });

    it('embeds behind a res.json that writes the response itself', async () => {
      const own = (_req, res, next) => {
        res.json = (body) => res.type('json').end(JSON.stringify(body));
        next();
      };
      const { body } = await tracker({ setUp: (app) => app.use(own) }).get('/api/issues/1?embed=author');
      expect(body._embedded.author.name).to.equal('Ann');
    });

    it('has no part where the link was removed', async () => {
      const hide = (body) => (delete body.items?.[0]._links.author, body);
      const wrapped = await tracker({ setUp: (app) => app.use(wrapping(hide)) }).get('/api/issues?embed=author');
      expect(wrapped.body.items.map(relationsOf)).to.eql([[], ['author'], ['author']]);

      const replacer = (key, value) => (key === 'author' ? undefined : value);
      const { get, fetched } = tracker({ setUp: (app) => app.set('json replacer', replacer) });
      expect((await get('/api/issues?embed=author')).text).not.to.include('_embedded');
      expect(fetched).to.eql([]);
    });

    it('obeys json escape, and bears json spaces', async () => {
      const { text, body } = await tracker({
        setUp: (app) => app.set('json escape', true).set('json spaces', 2),
        user: (_req, res) => res.type('json').send('{"name":"<b>"}'),
      }).get('/api/issues/1?embed=author');
      expect(text).not.to.include('<');
      expect(body._embedded.author.name).to.equal('<b>');
    });
  });

  describe('the outer response', () => {
    const afterwards = {
      'res.end()': (res) => res.end(),
      'a change of the status and the data': (res, _next, data) => ((data.items.length = 0), res.status(500)),
      'a look at headersSent': (res, next) => res.headersSent || next(),
      'next()': (_res, next) => next(),
      'a second answer': (res) => res.status(404).json({}),
      'an error': (_res, next) => next(new Error('Late.')),
    };
    for (const [title, then] of Object.entries(afterwards)) {
      it(`is as the handler sent it, after ${title}`, async () => {
        const list = (_req, res, next) => {
          const data = { items: issues() };
          then(res.json(data), next, data);
        };
        const expected = await tracker().get('/api/issues?embed=author');
        const app = express().set('env', 'test').use('/api', tracker({ list }).api);
        const response = await clientOf(app).raw('/api/issues?embed=author', { headers: { connection: 'close' } });
        expect([response.status, response.text]).to.eql([200, expected.text]);
      });
    }

    it('embeds nothing in an error', async () => {
      const list = (_req, res) => res.status(409).resource(issues()[0], issueLinks);
      const { get, fetched } = tracker({ list });
      expect((await get('/api/issues?embed=author')).status).to.equal(409);
      expect(fetched).to.eql([]);
    });

    it('gives the error handler a body that cannot be written', async () => {
      const list = (_req, res) => res.json({ items: issues(), big: 1n });
      expect((await tracker({ list }).get('/api/issues?embed=author')).body.message).to.include('BigInt');
    });

    it('has the headers of the GET for a HEAD', async () => {
      const { client, get } = tracker();
      const { headers } = await client.raw('/api/issues?embed=author', { method: 'HEAD' });
      const { etag, 'content-length': length } = (await get('/api/issues?embed=author')).headers;
      expect(headers).to.include({ etag, 'content-length': length });
    });
  });
});
