import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { answer, serve } from '../support/apps.mjs';

/** The query of each link that `build` gives for a request, or the error. */
async function queriesOf(query, build, options) {
  const api = hateoas(options).get(
    '/rows',
    answer((req) => build(req.links)),
  );
  const { status, body } = await serve(api).raw(`/api/rows${query}`);
  if (!body.result) return [status, body.thrown];
  return Object.fromEntries(Object.entries(body.result).map(([rel, { href }]) => [rel, href.replace('/api/rows', '')]));
}

describe('links.page, links.offset and links.cursor', () => {
  it('takes a total of null as not given, and refuses one key for two things', async () => {
    const at = { page: 1, size: 1, total: null, hasNext: true };
    expect(await queriesOf('', (links) => links.page(at))).to.have.keys('self', 'first', 'next');
    expect(await queriesOf('', (links) => links.page(at, { size: 'page' }))).to.eql([500, 'INVALID_OPTION']);
  });

  it("gives each direction of a cursor its own key, and drops the other's", async () => {
    const at = { next: 'n&', prev: 'p' };
    expect(
      await queriesOf('?before=x&q=1&after=y', (links) => links.cursor(at, { next: 'after', prev: 'before' })),
    ).to.eql({
      self: '?before=x&q=1&after=y',
      first: '?q=1',
      prev: '?before=p&q=1',
      next: '?q=1&after=n%26',
    });
    const half = await queriesOf('?cursor=x', (links) => links.cursor(at, { prev: 'before' }));
    expect(half).to.include({ first: '', prev: '?before=p', next: '?cursor=n%26' });
  });

  it('keeps the rest of the query byte for byte', async () => {
    const { next } = await queriesOf('?draft&tag=a&tag=b&page=2', (links) =>
      links.page({ page: 2, size: 10, total: 35 }),
    );
    expect(next).to.equal('?draft&tag=a&tag=b&page=3&size=10');
    const odd = await queriesOf('?p%61ge=2&q=a+b%2f%E0&size=5000&page=9&f[x]={}', (links) =>
      links.page({ page: '2', size: 100, total: 999n }),
    );
    expect(odd.next).to.equal('?page=3&q=a+b%2f%E0&size=100&f[x]={}');
  });

  // What the handler applied, and the page or offset of each link.
  const pages = [
    ['page', { page: 2, size: 10, total: 35 }, { self: 2, first: 1, prev: 1, next: 3, last: 4 }],
    ['page', { page: 3, size: 10, total: 30 }, { self: 3, first: 1, prev: 2, last: 3 }],
    ['page', { page: 1, size: 10, total: 0 }, { self: 1, first: 1, last: 1 }],
    ['page', { page: 9, size: 10, total: '35' }, { self: 9, first: 1, prev: 4, last: 4 }],
    ['page', { page: 2, size: 10, hasNext: true }, { self: 2, first: 1, prev: 1, next: 3 }],
    ['page', { page: 1, size: 10, hasNext: false }, { self: 1, first: 1 }],
    ['offset', { offset: 5, limit: 10, total: 35 }, { self: 5, first: 0, prev: 0, next: 15, last: 30 }],
    ['offset', { offset: 0, limit: 10, total: 0 }, { self: 0, first: 0, last: 0 }],
    ['offset', { offset: 35, limit: 10, total: 35 }, { self: 35, first: 0, prev: 30, last: 30 }],
    ['offset', { offset: '20', limit: '10', hasNext: true }, { self: 20, first: 0, prev: 10, next: 30 }],
  ];
  for (const [method, at, expected] of pages) {
    it(`gives the links that exist for ${JSON.stringify(at)}`, async () => {
      const queryAt = (position) => `?${method}=${position}&${method === 'page' ? 'size' : 'limit'}=10`;
      const queries = Object.entries(expected).map(([rel, position]) => [rel, queryAt(position)]);
      expect(await queriesOf('', (links) => links[method](at))).to.eql(Object.fromEntries(queries));
    });
  }

  it('goes by cursor, which first has none of', async () => {
    expect(
      await queriesOf('?after=a&q=1', (links) => links.cursor({ next: 'b+/=', prev: null }, { cursor: 'after' })),
    ).to.eql({
      self: '?after=a&q=1',
      first: '?q=1',
      next: '?after=b%2B%2F%3D&q=1',
    });
  });

  it('renames keys, keeps the version, and drops tokens', async () => {
    const build = (links) => ({
      ...links.page({ page: 1, size: 5, total: 6 }, { size: 'per_page' }),
      own: links.self(),
    });
    const { next, own } = await queriesOf('?t%6Fken=a&api-version=2&token[]=b&tokens=c', build, {
      dropQuery: ['token'],
    });
    expect([next, own]).to.eql(['?api-version=2&tokens=c&page=2&per_page=5', '?api-version=2&tokens=c']);
  });

  it('refuses a number that is not whole and in range, as the fault of the client', async () => {
    for (const page of [0, -1, 1.5, '2x', '', '1e3', NaN, undefined, ['1'], 2 ** 53]) {
      expect(await queriesOf('', (links) => links.page({ page, size: 10, total: 1 })), String(page)).to.eql([
        400,
        'INVALID_VALUE',
      ]);
    }
    expect(await queriesOf('', (links) => links.offset({ offset: 0, limit: 0, total: 1 }))).to.eql([
      400,
      'INVALID_VALUE',
    ]);
    expect(await queriesOf('', (links) => links.page({ page: 1, size: 1 }))).to.eql([500, 'INVALID_OPTION']);
  });
});
