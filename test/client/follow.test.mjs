import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import { createClient, HttpError } from 'express-hypermedia/client';
import { z } from 'zod';
import { path } from '../support/apps.mjs';
import { expectClientError, rejectionOf, serving } from './serving.mjs';

const mirror = (req, res) => res.json({ method: req.method, body: req.body, headers: req.headers });

describe("the client's follow", () => {
  const other = serving((app) => app.use(mirror));
  const site = serving((app) => {
    const links = { self: 'GetTea', update: 'UpdateTea', remove: 'RemoveTea' };
    const query = z.object({
      'page-size': z.int().optional(),
      filter: z.object({ tags: z.array(z.string()) }).optional(),
    });
    const valid = (req, res) => res.json(req.valid);
    const templates = (req, res) => res.json({ search: req.links.template('Search'), log: req.links.template('Log') });
    const api = hateoas()
      .get('/teas/:id', { name: 'GetTea', links }, (req, res) => res.json({ id: req.params.id }))
      .put('/teas/:id', { name: 'UpdateTea', body: z.object({ name: z.string() }) }, mirror)
      .delete('/teas/:id', { name: 'RemoveTea' }, (_req, res) => res.status(204).end())
      .get('/shops/:shop/search', { name: 'Search', query }, valid)
      .get(path('/log{/:year}{/:month}', '/log/:year?/:month?'), { name: 'Log' }, valid)
      .get('/templates', templates);
    app.use('/api', api);
    app.all(
      '/mirror',
      express.json({ strict: false }),
      express.text({ type: ['text/*', '*/x-www-form-urlencoded'] }),
      mirror,
    );
    app.get('/send', ({ query }, res) =>
      res
        .status(Number(query.status ?? 200))
        .type(query.type)
        .send(query.text),
    );
    app.all('/go', ({ query }, res) => res.redirect(Number(query.status ?? 302), query.to ?? '/go'));
  });
  const follow = (...args) => site.client().follow(...args);
  const TEA = { href: '/api/teas/1' };
  const POST = { href: '/mirror', method: 'POST' };

  it("asks for HAL, and uses each link's method", async () => {
    const { data: tea, response } = await site.client().request(TEA);
    expect(response.headers.get('content-type')).to.match(/^application\/hal\+json/);
    expect(await follow(tea._links.update, { body: { name: 'Sencha' } })).to.deep.include({
      method: 'PUT',
      body: { name: 'Sencha' },
    });
    expect(await follow(tea._links.remove)).to.equal(undefined);
    expect(await follow({ ...TEA, method: 'HEAD' })).to.equal(undefined);
  });

  it("sends the client's headers, the link's etag as If-Match, and the call's headers over both", async () => {
    let count = 0;
    const { follow } = site.client({
      headers: async () => ({ Authorization: `Bearer ${++count}`, 'X-A': 'a', 'X-B': undefined }),
    });
    const link = { ...POST, etag: '"7"' };
    const { headers } = await follow(link);
    expect(headers)
      .to.include({ authorization: 'Bearer 1', 'x-a': 'a', 'if-match': '"7"' })
      .and.not.have.property('x-b');
    const second = await follow(link, { headers: new Headers({ 'x-a': 'b', 'If-Match': '"8"' }) });
    expect(second.headers).to.include({ authorization: 'Bearer 2', 'x-a': 'b', 'if-match': '"8"' });
  });

  it('writes a body as JSON, unless it is a form or has another type', async () => {
    const sent = async (body, headers) => (await follow(POST, { body, headers })).body;
    expect([await sent('a'), await sent(null), await sent([0])]).to.eql(['a', null, [0]]);
    expect(await sent('a,b', { 'Content-Type': 'text/csv' })).to.equal('a,b');
    expect(await sent(new URLSearchParams({ a: '1' }))).to.equal('a=1');
  });

  it('gives text as a string, and other bodies as a Blob', async () => {
    const got = (type) => follow({ href: '/send' }, { query: { type, text: 'a,b' } });
    expect(await got('text/csv')).to.equal('a,b');
    expect(await (await got('application/pdf')).text()).to.equal('a,b');
  });

  it('uses the option fetch', async () => {
    const { follow } = site.client({ fetch: async (url) => Response.json({ url }) });
    expect(await follow(TEA)).to.eql({ url: `${site.url}/api/teas/1` });
  });

  it("fills the server's templates, whose names may be escaped or nested", async () => {
    const { search, log } = await follow({ href: '/api/templates' });
    const query = { 'page-size': 5, filter: { tags: ['a&b', 'c'] } };
    expect(await follow(search, { values: { shop: 'a/b', ...query } })).to.deep.include({
      params: { shop: 'a/b' },
      query,
    });
    expect((await follow(search, { values: { shop: 1, 'page-size': 9 }, query })).query).to.eql(query);
    expect((await follow(log, { values: { year: 2020 } })).params).to.include({ year: '2020' });
  });

  it('refuses values that are missing, unknown, or would lead elsewhere', async () => {
    const { search, log } = await follow({ href: '/api/templates' });
    await expectClientError(follow(search), 'MISSING_VALUE', '"shop"');
    await expectClientError(follow(log, { values: { month: 5 } }), 'MISSING_VALUE', '"year"');
    for (const shop of ['', '.', '..', NaN, new Map(), {}, '\ud800']) {
      await expectClientError(follow(search, { values: { shop } }), 'INVALID_VALUE', '"shop"');
    }
    await expectClientError(follow(search, { values: { shop: 1, size: 1 } }), 'INVALID_VALUE', '"size"');
    await expectClientError(
      follow(search, { values: { shop: 1, filter: { tag: 1 } } }),
      'INVALID_VALUE',
      '"filter[tag]"',
    );
    await expectClientError(follow(TEA, { values: { id: 2 } }), 'INVALID_OPTION', 'no template');
    expect(site.seen).to.have.length(1);
  });

  it('refuses what is no link, and options that would do nothing', async () => {
    await expectClientError(follow(undefined), 'INVALID_LINK', 'The link is undefined');
    for (const link of ['/api', [TEA], { _links: {} }]) await expectClientError(follow(link), 'INVALID_LINK', '"href"');
    await expectClientError(follow({ href: '/{a b}', templated: true }), 'INVALID_LINK', '{a b}');
    await expectClientError(follow(TEA, { params: {} }), 'INVALID_OPTION', '"params"');
    await expectClientError(follow(TEA, { body: {} }), 'INVALID_OPTION', 'GET /api/teas/1 takes no "body"');
    await expectClientError(follow(TEA, { query: new URLSearchParams('a=1') }), 'INVALID_OPTION', '"query"');
    for (const baseUrl of [undefined, '/api', 'localhost:3000']) {
      expect(() => createClient({ baseUrl })).to.throw('"baseUrl"');
    }
    expect(() => site.client({ header: {} })).to.throw('"header" is no option');
  });

  it('throws an HttpError with the problem, and a response that can still be read', async () => {
    const error = await rejectionOf(follow({ ...TEA, method: 'PUT' }, { body: { name: 1 } }));
    expect(error).to.be.instanceOf(HttpError).and.include({ status: 422, name: 'HttpError' });
    expect(error.problem.code).to.equal('InvalidBody');
    expect(error.message).to.equal(`PUT /api/teas/1 answered 422: ${error.problem.detail}`);
    expect(await error.response.json()).to.eql(error.problem);
  });

  it('throws an HttpError with no problem for any other body', async () => {
    for (const [type, text] of [
      ['json', '{}'],
      ['html', '<p>'],
      ['application/problem+json', '<p>'],
    ]) {
      const error = await rejectionOf(follow({ href: '/send' }, { query: { status: 502, type, text } }));
      expect(error).to.be.instanceOf(HttpError).and.include({ status: 502, problem: undefined });
    }
  });

  it('says so when a body is not the JSON that it claims to be', async () => {
    const query = { type: 'application/hal+json', text: '<html>' };
    await expectClientError(
      follow({ href: '/send' }, { query }),
      'INVALID_JSON',
      'GET /send answered 200 as application/hal+json',
    );
  });

  it('refuses a link to another origin, however it is spelled', async () => {
    const { host } = new URL(other.url);
    for (const href of [other.url, `//${host}`, `/\\${host}`, `/\t/${host}`, `blob:${site.url}/a`, 'data:,a']) {
      await expectClientError(follow({ href }), 'OTHER_ORIGIN', site.url);
    }
    await expectClientError(
      follow({ href: '{+to}', templated: true }, { values: { to: other.url } }),
      'OTHER_ORIGIN',
      other.url,
    );
    expect(other.seen).to.eql([]);
  });

  it('follows a redirect on its origin as fetch does, with its headers', async () => {
    const { follow } = site.client({ headers: { 'X-Key': 'k' } });
    for (const [method, status, expected] of [
      ['POST', 302, 'GET'],
      ['PUT', 302, 'PUT'],
      ['PUT', 303, 'GET'],
      ['POST', 307, 'POST'],
    ]) {
      const got = await follow(
        { href: '/go', method, etag: '"7"' },
        { query: { status, to: '/mirror' }, body: { a: 1 } },
      );
      const kept = expected === 'GET' ? [undefined, undefined] : [1, '"7"'];
      expect([got.method, got.headers['x-key'], got.body?.a, got.headers['if-match']]).to.eql([expected, 'k', ...kept]);
    }
    await expectClientError(follow({ href: '/go' }), 'REDIRECT_FAILED', 'more than 20');
  });

  it('sends nothing through a redirect to another origin', async () => {
    const { follow } = site.client({ headers: { 'X-Key': 'k' } });
    await expectClientError(follow({ href: '/go' }, { query: { to: other.url } }), 'OTHER_ORIGIN', 'A redirect');
    expect(other.seen).to.eql([]);
  });
});
