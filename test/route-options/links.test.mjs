import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, errorOf, path, serve } from '../support/apps.mjs';

function shop(options) {
  const warnings = [];
  const api = hateoas({ onWarning: (error) => warnings.push(error), ...options });
  api.get('/products/:id', { name: 'GetProduct' }, echo).delete('/products/:id', { name: 'DeleteProduct' }, echo);
  api.get('/products/:id/reviews', { name: 'ListReviews' }, echo).get('/products', { name: 'ListProducts' }, echo);
  api.get('/categories/:id', { name: 'GetCategory' }, echo).get('/photos/:id', { name: 'GetPhoto' }, echo);
  api.get(path('/log{/:year}', '/log/:year?'), { name: 'Log' }, echo);
  const linksOf = (data, map) => api.links().resource(data, map).links;
  return { api, linksOf, warnings, codes: () => warnings.map(({ code }) => code) };
}

describe('the option links', () => {
  const productLinks = {
    self: 'GetProduct',
    category: { route: 'GetCategory', fields: { id: 'categoryId' } },
    delete: { route: 'DeleteProduct', when: (p) => p.stock === 0 },
    reviews: { route: 'ListReviews', values: { sort: 'new' }, title: 'Reviews' },
    photos: (p, links) => p.photos.map((id) => links.to('GetPhoto', { id })),
    terms: { href: 'https://example.com/terms' },
  };

  it('takes each kind of entry, and its links reach their routes', async () => {
    const { api, linksOf, codes } = shop();
    const links = linksOf({ id: 1, categoryId: 2, stock: 0, photos: [3], secret: 'x' }, productLinks);
    expect(links).to.eql({
      self: { href: '/products/1' },
      category: { href: '/categories/2' },
      delete: { href: '/products/1', method: 'DELETE' },
      reviews: { href: '/products/1/reviews?sort=new', title: 'Reviews' },
      photos: [{ href: '/photos/3' }],
      terms: { href: 'https://example.com/terms' },
    });
    const { body } = await serve(api, { at: '/' }).follow(links.delete.href, { method: links.delete.method });
    expect([body.route, codes()]).to.eql(['DeleteProduct', []]);
  });

  it('leaves out what is falsy, and keeps an array an array', () => {
    const map = {
      a: null,
      b: false,
      c: '',
      d: () => 0,
      one: [undefined, 'GetProduct'],
      none: [false],
      mixed: [() => [{ href: '/x' }], 'Log'],
    };
    expect(shop().linksOf({ id: 1 }, map)).to.eql({
      one: [{ href: '/products/1' }],
      none: [],
      mixed: [{ href: '/x' }, { href: '/log' }],
    });
  });

  it('takes a value from values, else fields, else the data, getters included', () => {
    const data = Object.create({
      get id() {
        return 3;
      },
      other: 2,
    });
    const map = {
      a: { route: 'GetPhoto', values: { id: 1 }, fields: { id: 'other' } },
      b: { route: 'GetPhoto', fields: { id: 'other' }, query: { q: 1 }, fragment: 'top' },
      c: 'GetPhoto',
      d: { route: 'ListProducts', fields: { category: 'id' } },
    };
    const hrefs = Object.values(shop().linksOf(data, map)).map(({ href }) => href);
    expect(hrefs).to.eql(['/photos/1', '/photos/2?q=1#top', '/photos/3', '/products?category=3']);
  });

  it('reads only path values from its row, and never a version', () => {
    const { api, linksOf } = shop();
    for (const version of ['1', '2']) api.get('/v:version/docs/:id', { name: 'Doc', version }, echo);
    const map = { a: 'Doc', b: (row, links) => links.to('Doc', row), c: { route: 'Doc', values: { version: '2' } } };
    const hrefs = Object.values(linksOf({ id: 1, version: '2', password: 'x' }, map)).map(({ href }) => href);
    expect(hrefs).to.eql(['/v1/docs/1', '/v1/docs/1', '/v2/docs/1']);
    errorOf(() => linksOf({}, { a: { route: 'Doc', fields: { version: 'v' } } }), 'INVALID_OPTION');
  });

  // The data, the entry, and the warning, if the missing link is a fault.
  const omitted = [
    [{ id: null }, 'GetPhoto'],
    [{ year: null }, 'Log'],
    [{ c: null }, { route: 'ListProducts', fields: { category: 'c' } }],
    [{ id: null }, (row, links) => links.to('GetPhoto', { id: row.id })],
    [{ id: null }, (row, links) => ({ href: links.href('GetPhoto', { id: row.id }) })],
    [{}, 'GetPhoto', 'MISSING_VALUE'],
    [{}, { route: 'ListProducts', fields: { category: 'c' } }, 'MISSING_VALUE'],
    [{}, (row, links) => links.to('GetPhoto', { id: row.id }), 'MISSING_VALUE'],
    [{ id: '..' }, 'GetPhoto', 'INVALID_VALUE'],
    [{ id: {} }, (row, links) => ({ href: links.href('GetPhoto', row) }), 'INVALID_VALUE'],
    [{}, (row) => row.photos.map(String), 'INVALID_VALUE'],
    [{ url: 5 }, (row) => ({ href: row.url }), 'INVALID_VALUE'],
    [{ id: 1 }, { route: 'GetPhoto', when: (row) => row.owner.isMe }, 'INVALID_VALUE'],
  ];
  omitted.forEach(([data, entry, code], row) => {
    it(`${row}: leaves a link out for ${JSON.stringify(data)}, with ${code ?? 'no warning'}`, () => {
      const { linksOf, codes } = shop();
      expect(linksOf(data, { it: entry, all: 'ListProducts' })).to.eql({ all: { href: '/products' } });
      expect(codes()).to.eql(code ? [code] : []);
    });
  });

  it('keeps the good links of a function beside a bad one', () => {
    const { linksOf, codes } = shop();
    expect(linksOf({ photos: [1, '', 2] }, { photos: productLinks.photos }).photos).to.have.length(2);
    expect(codes()).to.eql(['INVALID_VALUE']);
  });

  it("does not take self's field for another resource", () => {
    const { linksOf, warnings } = shop();
    expect(linksOf({ id: 1 }, { category: 'GetCategory', self: 'GetProduct', reviews: 'ListReviews' })).to.have.keys(
      'self',
      'reviews',
    );
    expect(warnings.map(({ code }) => code)).to.eql(['AMBIGUOUS_VALUE']);
    expect(warnings[0].message).to.include('fields');
  });

  it('does not choose between a field and an inherited value that differ', async () => {
    const { api, codes } = shop();
    const rows = [{ id: 1 }, { id: 2, tenant: 7 }, { id: 3, tenant: 8 }];
    const links = { self: 'Row', own: { route: 'Row', fields: { tenant: 'tenant' }, when: (row) => row.tenant } };
    api.use(
      '/t/:tenant',
      Router().get('/:id', { name: 'Row', links }, (_req, res) => res.json(rows)),
    );
    const { body } = await serve(api).get('/api/t/7/1');
    expect(body.map(({ _links }) => _links.self?.href)).to.eql(['/api/t/7/1', '/api/t/7/2', undefined]);
    expect([body[2]._links.own.href, codes()]).to.eql(['/api/t/8/3', ['AMBIGUOUS_VALUE']]);
  });

  it('throws for an unknown name, in a function too', () => {
    errorOf(() => shop().linksOf({}, { a: 'Nope' }), 'UNKNOWN_ROUTE');
    errorOf(() => shop().linksOf({}, { a: (_row, links) => links.to('Nope') }), 'UNKNOWN_ROUTE');
  });

  it('fails for a wrong name before any handler runs', async () => {
    let writes = 0;
    const api = hateoas().post('/', { links: { self: 'Typo' } }, (_req, res) => res.json({ id: ++writes }));
    expect([(await serve(api).post('/api')).body.thrown, writes]).to.eql(['UNKNOWN_ROUTE', 0]);
  });

  it('is read again when it has been changed', () => {
    const { linksOf } = shop();
    const map = { a: 'GetPhoto' };
    expect(linksOf({ id: 1 }, map).a.href).to.equal('/photos/1');
    map.a = { route: 'GetProduct', values: { id: 2 } };
    expect(linksOf({ id: 1 }, map).a.href).to.equal('/products/2');
    map.a.values.id = 3;
    expect(linksOf({ id: 1 }, map).a.href).to.equal('/products/3');
  });

  it('warns through process.emitWarning by default, once for each route and code', () => {
    const { linksOf } = shop({ onWarning: undefined });
    const { emitWarning } = process;
    const emitted = [];
    process.emitWarning = (error) => emitted.push(error.code);
    try {
      for (const id of [undefined, undefined, '', '']) linksOf({ id }, { self: 'GetPhoto' });
    } finally {
      process.emitWarning = emitWarning;
    }
    expect(emitted).to.eql(['MISSING_VALUE', 'INVALID_VALUE']);
  });
});

describe('a function of a link map that is async', () => {
  it('leaves its link out with a warning, and its rejection ends nothing', async () => {
    const { linksOf, warnings } = shop();
    const fails = async () => expect.fail('a rejection');
    const map = { a: fails, b: () => [fails()], c: { route: 'GetProduct', when: fails } };
    expect(linksOf({ id: 1 }, map)).to.eql({ b: [] });
    expect(warnings.map(({ message }) => message.includes('gave a promise'))).to.eql([true, true, true]);
    await new Promise(setImmediate); // Mocha fails the test on a rejection that is not handled.
  });
});
