import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { expectClientError, rejectionOf, serving } from './serving.mjs';

async function all(pages, into = []) {
  for await (const page of pages) into.push(page);
  return into;
}

describe("the client's pages", () => {
  let onStall;
  const site = serving((app) => {
    const pageOf = (req) => Number(req.query.page ?? 1);
    const paging = (_body, req) => req.links.page({ page: pageOf(req), size: 1, total: 3 });
    const api = hateoas()
      .get('/object', { paging }, (req, res) => res.json({ page: pageOf(req) }))
      .get('/array', { paging }, (req, res) => res.json([pageOf(req)]));
    app.use('/api', api);
    app.get('/to/:next', (req, res) => res.json({ _links: { next: { href: req.query.href ?? req.params.next } } }));
    app.get('/header', (req, res) => res.set('Link', req.query.link).json([0]));
    app.get('/back', (_req, res) => res.redirect('/to/a'));
    app.get('/stall', () => onStall());
  });
  const pages = (href, options) => site.client().pages({ href }, options);

  it("follows the body's next, with query for the first request and headers for each", async () => {
    const got = await all(pages('/api/object?page=1', { query: { page: 2, embed: ['a'] }, headers: { 'X-A': 'a' } }));
    expect(got.map(({ page }) => page)).to.eql([2, 3]);
    expect(site.seen.map((req) => [req.originalUrl, req.get('X-A')])).to.eql([
      ['/api/object?page=2&embed=a', 'a'],
      ['/api/object?page=3&embed=a&size=1', 'a'],
    ]);
  });

  it("follows the Link header's next", async () => {
    expect(await all(pages('/api/array'))).to.eql([[1], [2], [3]]);
    const decoy = '</no>; title="a, </no>; rel=next"; rel="next-archive"';
    for (const rel of ['rel=next', 'REL="last Next"']) {
      const link = `${decoy}, </api/array?page=3&a=1,2>; ${rel}`;
      expect(await all(pages('/header', { query: { link } }))).to.eql([[0], [3]]);
    }
  });

  it('throws when a URL comes round again, after the pages before it', async () => {
    for (const [href, count] of [
      ['/to/a', 1],
      ['/to/b?href=a', 2],
      ['/back', 1],
    ]) {
      const got = [];
      await expectClientError(all(pages(href), got), 'PAGING_LOOP', '/to/a');
      expect(got, href).to.have.length(count);
    }
  });

  it('refuses a next on another origin, and a first link that is undefined', async () => {
    const href = site.url.replace('http:', 'https:');
    await expectClientError(all(pages('/to/a', { query: { href } })), 'OTHER_ORIGIN', href);
    await expectClientError(all(site.client().pages(undefined)), 'INVALID_LINK', 'undefined');
  });

  it('stops at an abort between pages, and within one', async () => {
    for (const isWithin of [false, true]) {
      const controller = new AbortController();
      const walk = pages('/to/a?href=/stall', { signal: controller.signal });
      await walk.next();
      onStall = () => controller.abort();
      if (!isWithin) controller.abort();
      expect(await rejectionOf(walk.next())).to.equal(controller.signal.reason);
      expect(site.seen.splice(0)).to.have.length(isWithin ? 2 : 1);
    }
  });
});
