import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import Joi from 'joi';
import multer from 'multer';
import { parse } from 'uri-template';
import * as v from 'valibot';
import { z } from 'zod';
import { answer, expectProblem, serve } from '../support/apps.mjs';
import { integer, list, object, SEARCH, string } from '../support/query-schemas.mjs';

const repeat = (pair, count) => Array(count).fill(pair).join('&');
const read = answer((req) => req.valid.query);

const RANGE = z.object({ range: z.tuple([z.int(), z.int().optional()]) });

for (const parser of ['simple', 'extended']) {
  describe(`a query under the ${parser} parser`, () => {
    const setUp = (app) => app.set('query parser', parser);
    const apiOf = (query, options) => hateoas().get('/', { name: 'Find', query, ...options }, read);
    const get = (query, search, options) => serve(apiOf(query, options), { setUp }).raw(`/api?${search}`);

    const cases = [
      [SEARCH, 'tag=a', { tag: ['a'] }],
      [SEARCH, 'tag[]=a&tag%5B%5D=b', { tag: ['a', 'b'] }],
      [SEARCH, 'tag[10]=c&tag[9]=b&tag[0]=a&tag[999999999]=d', { tag: ['a', 'b', 'c', 'd'] }],
      [SEARCH, repeat('tag=a', 21), { tag: Array(21).fill('a') }],
      [v.object({ tag: v.array(v.string()) }), repeat('tag=a', 30), { tag: Array(30).fill('a') }],
      [{ additionalProperties: list(integer) }, repeat('id=1', 30), { id: Array(30).fill(1) }],
      [SEARCH, repeat('tag[]=a', 1000), { tag: Array(1000).fill('a') }],
      [SEARCH, 'filter[ids]=1&filter[price][max]=2', { filter: { ids: [1], price: { max: 2 } } }],
      [SEARCH, 'sort[0][by]=a&sort[1][up]=true', { sort: [{ by: 'a' }, { up: true }] }],
      [SEARCH, 'stock[7]=1&stock[0]=2', { stock: { 0: 2, 7: 1 } }],
      [SEARCH, 'any[a][b][c][d][e][f][g][]=1', { any: { a: { b: { c: { d: { e: { f: { g: ['1'] } } } } } } } }],
      [SEARCH, 'filter[__proto__][admin]=1&filter[state]=a', { filter: { state: 'a' } }],
      [object({ 'page[size]': integer }, { additionalProperties: false }), 'page[size]=5', { 'page[size]': 5 }],
      [object({ page: integer, 'page[size]': integer }), 'page=2&page[size]=5', { page: 2, 'page[size]': 5 }],
      [object({ a: object({}), 'a[b]': integer }), 'a[b]=1&a[c]=2', { 'a[b]': 1, a: { c: '2' } }],
      [object({ a: list(string), 'a[0]': string }), 'a=x&a=y', { a: ['x', 'y'] }],
      [SEARCH, 'tag[]=a&tag=b', { tag: ['a', 'b'] }],
      [object({ 'tag[]': list(string) }), 'tag[]=a', { 'tag[]': ['a'] }],
      [z.object({ page: z.object({ size: z.int() }) }), 'page[size]=5', { page: { size: 5 } }],
      [
        { anyOf: [object({ tag: list(integer) }, { required: ['tag'] }), object({ q: string })] },
        'tag[]=1',
        { tag: [1] },
      ],

      [SEARCH, 'q=tea&max=', { q: 'tea' }],
      [SEARCH, 'q=&tag=&max', { q: '', tag: [''] }],
      [SEARCH, 'filter[price][max]=&filter[ids]=&filter[ids]=1&sort=', { filter: { ids: [1] } }],
      [object({ n: { ...integer, default: 3 }, day: { ...string, format: 'date' } }), 'n=&day=', { n: 3 }],
      [object({ by: { enum: ['a'] }, in: list({ ...string, pattern: 'a' }) }), 'by=&in=', {}],
      [object({ n: { type: ['integer', 'null'] }, max: integer }), 'n=&max=', { n: null }],
      [
        z.object({ max: z.coerce.number().optional(), to: z.email().optional(), q: z.string() }),
        'max=&to=&q=',
        { q: '' },
      ],
      [z.object({ since: z.coerce.date().optional() }), 'since=', {}],
      [z.union([z.object({ to: z.email().optional(), a: z.int() }), z.object({ b: z.int() })]), 'to=&a=1', { a: 1 }],
      [v.object({ to: v.optional(v.pipe(v.string(), v.email())), q: v.string() }), 'to=&q=', { q: '' }],
      [Joi.object({ q: Joi.string(), max: Joi.number() }), 'q=&max=', {}],
      [Joi.object({ q: Joi.string().min(3).allow(''), max: Joi.number() }), 'q=&max=', { q: '' }],
      [RANGE, 'range=5&range=', { range: [5] }],
    ];
    cases.forEach(([query, search, expected], index) => {
      it(`reads ?${search.slice(0, 60)} (${index})`, async () => {
        expect((await get(query, search)).body).to.eql({ result: expected });
      });
    });

    it('refuses what fits in no shape, and a required key that is blank', async () => {
      for (const search of ['q[$ne]=1', 'filter=a&filter[state]=b', 'tag[a]=1', `any${'[a]'.repeat(70)}=1`]) {
        expectProblem(await get(SEARCH, search), 400, 'InvalidQuery');
      }
      const { body } = await get({ ...SEARCH, required: ['max'] }, 'max=');
      expect(body.errors).to.eql([{ parameter: 'max', detail: 'is required' }]);
    });

    it("does not move a tuple's item into the place of a blank one", async () => {
      expectProblem(await get(RANGE, 'range=&range=5'), 400, 'InvalidQuery');
    });

    it('refuses a query whose end the parser has dropped', async () => {
      expectProblem(await get(SEARCH, `${repeat('tag=a', 1000)}&max=1`), 400, 'InvalidQuery');
      expect((await get(SEARCH, `${repeat('tag=a', 1000)}&`)).status).to.equal(200);
    });

    it('starts from what middleware left, to which brackets add nothing', async () => {
      const before = (req, _res, next) => {
        Object.defineProperty(req, 'query', { value: { ...req.query, tag: ['mine'], max: 5 } });
        next();
      };
      const { body } = await get(SEARCH, 'tag[]=theirs&max=9&filter[state]=a', { before });
      expect(body.result).to.eql({ tag: ['mine'], max: 5, filter: { state: 'a' } });
    });

    const [number, size] = [1, 2].map((value) => ({ ...integer, default: value }));
    const pagings = {
      nested: [object({ page: object({ number, size }, { default: {} }) }), ({ page }) => [page.number, page.size]],
      flat: [object({ 'page[number]': number, 'page[size]': size }), (all) => [all['page[number]'], all['page[size]']]],
    };
    for (const [shape, [query, positionOf]] of Object.entries(pagings)) {
      it(`gives each page once, with bracketed keys in a ${shape} schema`, async () => {
        const api = hateoas().get('/', { query }, (req, res) => {
          const [page, size] = positionOf(req.valid.query);
          res.json({ page, ...req.links.page({ page, size, total: 5 }, { page: 'page[number]', size: 'page[size]' }) });
        });
        const pages = [];
        for (let href = '/api'; href && pages.length < 9;) {
          const { body } = await serve(api, { setUp }).follow(href);
          pages.push(body.page);
          href = body.next?.href;
        }
        expect(pages).to.eql([1, 2, 3]);
      });
    }

    it('comes back from a link as it went in', async () => {
      const api = apiOf(SEARCH);
      const links = api.links({ mountPath: '/api' });
      expect(links.href('Find', { filter: { state: 'open', ids: null } })).to.equal('/api?filter%5Bstate%5D=open');
      const values = {
        filter: { state: 'a]=&', ids: [1], price: { max: 2 } },
        sort: [{ by: 'a' }, { by: 'b', up: false }],
        stock: { 3: 1 },
      };
      expect((await serve(api, { setUp }).follow(links.href('Find', values))).body.result).to.eql(values);
    });

    it("is filled by a template, which offers what a link's object leaves open", async () => {
      const api = apiOf(object({ filter: SEARCH.properties.filter }));
      const { href } = api.links({ mountPath: '/api' }).template('Find', { filter: { state: 'open' } });
      expect(href).to.equal('/api?filter%5Bstate%5D=open{&filter%5Bids%5D*,filter%5Bprice%5D%5Bmax%5D}');
      const filled = parse(href).expand({ 'filter%5Bids%5D': ['1', '2'] });
      const { body } = await serve(api, { setUp }).follow(filled);
      expect(body.result).to.eql({ filter: { state: 'open', ids: [1, 2] } });
    });
  });
}

describe("a query under the app's own parser", () => {
  const get = (query, parsed, search = 'a[b]=1') =>
    serve(hateoas().get('/', { query }, read), { setUp: (app) => app.set('query parser', () => parsed) }).raw(
      `/api?${search}`,
    );

  it('is what that parser gave, reshaped where the schema names it', async () => {
    const query = object({ 'page[size]': integer, 'sort[0][by]': string, tag: list(string), 'id[]': list(integer) });
    const parsed = {
      page: { size: '5' },
      sort: [{ by: 'a' }],
      tag: { 0: 'a', 30: 'b' },
      id: ['1'],
      'x[y]': '1',
      z: { 0: 'a' },
    };
    const expected = { 'page[size]': 5, 'sort[0][by]': 'a', tag: ['a', 'b'], 'id[]': [1], 'x[y]': '1', z: { 0: 'a' } };
    expect((await get(query, parsed)).body.result).to.eql(expected);
  });

  it('has no limit on its pairs', async () => {
    expect((await get(SEARCH, { max: 1 }, repeat('a=1', 1500))).body.result).to.eql({ max: 1 });
  });
});

describe("a form's blank fields", () => {
  const bodies = {
    'a JSON Schema': object({ name: string, age: integer, to: { ...string, format: 'email' } }),
    Zod: z.object({ name: z.string(), age: z.int().optional(), to: z.email().optional() }),
  };
  for (const [kind, body] of Object.entries(bodies)) {
    it(`are absent where ${kind} would refuse them, but not in JSON`, async () => {
      const before = [express.urlencoded({ extended: false }), multer().none()];
      const client = serve(
        hateoas().post(
          '/',
          { before, body },
          answer((req) => req.valid.body),
        ),
      );
      const sent = { name: '', age: '', to: '' };
      expect((await client.post('/api').type('form').send(sent)).body.result).to.eql({ name: '' });
      expect((await client.post('/api').field(sent)).body.result).to.eql({ name: '' });
      expectProblem(await client.post('/api').send(sent), 422, 'InvalidBody');
    });
  }
});
