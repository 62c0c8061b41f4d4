import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import fc from 'fast-check';
import { answer, echo, errorOf, origin, serve } from '../support/apps.mjs';
import { runs, textOf } from '../support/random.mjs';

function shop(options) {
  const plain = (link) => link && { ...link, query: link.query.toString() };
  return hateoas(options)
    .get('/items/new', echo)
    .get('/items/:id', { name: 'Old', version: '1' }, echo)
    .get('/items/:id', { name: 'New', version: '2', params: { id: 'int' }, allow: () => false }, echo)
    .delete('/items/:id', { name: 'Delete' }, echo)
    .get('/', { name: 'Root' }, echo)
    .get(
      '/parse',
      answer(({ links, query }) => plain(links.parse(query.href, query.name))),
    );
}

async function parse(href, { name, headers, options, at = '/api' } = {}) {
  const query = new URLSearchParams({ href, ...(name && { name }) });
  const url = `${at.replace(':tenant', 'acme')}/parse?${query}`;
  return (await serve(shop(options), { at }).raw(url, { headers })).body.result;
}

describe('links.parse', () => {
  it('gives the name, version, converted params and query, and asks no guard', async () => {
    expect(await parse('/api/items/7?api-version=2&q=a+b#top')).to.eql({
      name: 'New',
      version: '2.0',
      params: { id: 7 },
      query: 'q=a+b',
    });
    expect(await parse('/api/items/a%2Fb')).to.deep.include({ name: 'Old', version: '1.0', params: { id: 'a/b' } });
    expect(await parse('/api')).to.eql({ name: 'Root', params: {}, query: '' });
  });

  it("takes this request's version headers, unless the link names a version", async () => {
    const headers = { 'api-version': '2' };
    expect((await parse('/api/items/7', { headers })).name).to.equal('New');
    expect((await parse('/api/items/7?api-version=1', { headers })).name).to.equal('Old');
  });

  it("with a name, counts that route's method and no other route", async () => {
    expect((await parse('/api/items/7', { name: 'Delete' })).name).to.equal('Delete');
    expect(await parse('/api/items/7', { name: 'New' })).to.equal(undefined);
    errorOf(() => shop().links().parse('/items/7', 'Nw'), 'UNKNOWN_ROUTE');
  });

  it("takes an absolute URL on the base's origin, or else on the request's host", async () => {
    expect((await parse(`${origin()}/api/items/7`)).name).to.equal('Old');
    const options = { baseUrl: 'https://example.com/shop' };
    expect((await parse('https://EXAMPLE.com:443/shop/api/items/7', { options })).name).to.equal('Old');
    for (const href of [`${origin()}/shop/api/items/7`, 'http://example.com/shop/api/items/7', '/api/items/7']) {
      expect(await parse(href, { options }), href).to.equal(undefined);
    }
    expect(shop().links().parse('http://localhost/items/7')).to.equal(undefined);
  });

  it("stays beneath this builder's mount, whose params it has with mergeParams", async () => {
    const given = { at: '/:tenant', options: { mergeParams: true } };
    expect((await parse('/acme/items/7', given)).params).to.eql({ tenant: 'acme', id: '7' });
    expect(await parse('/other/items/7', given)).to.equal(undefined);
  });

  const FOREIGN = [
    '',
    'api/items/7',
    '//example.com/api/items/7',
    '/\\example.com/api/items/7',
    '/\t/example.com/api/items/7',
    'https://example.com/api/items/7',
    'javascript:/api/items/7',
    '/apix/items/7',
    '/api/../items/7',
    '/api/items/new',
    '/api/items/%E0',
    '/api/items/x?api-version=2',
    '/api/items/7?api-version=9',
  ];
  for (const href of FOREIGN) {
    it(`is undefined for ${JSON.stringify(href)}`, async () => {
      expect(await parse(href)).to.equal(undefined);
    });
  }

  it('never throws for what a client sent', () => {
    const { parse: read } = shop().links({ baseUrl: 'http://a' });
    const url = textOf([
      'http://',
      'a',
      '/',
      '/items/',
      '%',
      '\\',
      '?',
      'api-version=',
      '[',
      '@',
      ':',
      '..',
      '\ud800',
      '7',
    ]);
    fc.assert(
      fc.property(fc.oneof(url, fc.anything()), (href) => [undefined, 'Old', 'New', 'Root'].includes(read(href)?.name)),
      runs(2000),
    );
  });
});
