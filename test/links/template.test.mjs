import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { parse } from 'uri-template';
import { echo, errorOf, major, path, serve } from '../support/apps.mjs';

const query = (properties) => ({ query: { type: 'object', properties } });
const search = query({ q: { type: 'string' }, page: { type: 'string' } });
const LOG = path('/log{/:year}{/:month}', '/log/:year?/:month?');
const REST = path('rest', '0');

describe('links.template', () => {
  // The path, its options, the values given, the template, what a client fills in, and the URL that it gets.
  const cases = [
    ['/products/:id', {}, {}, '/products/{id}', { id: 'a/b' }, '/products/a%2Fb'],
    ['/users/:user/posts/:id', {}, { user: '{a}' }, '/users/%7Ba%7D/posts/{id}', { id: '1' }, '/users/%7Ba%7D/posts/1'],
    ['/products', search, {}, '/products{?q,page}', { page: '2' }, '/products?page=2'],
    ['/products', search, { q: 'a b' }, '/products?q=a%20b{&page}', {}, '/products?q=a%20b'],
    [
      '/products',
      { ...search, version: '2' },
      {},
      '/products?api-version=2.0{&q,page}',
      { q: 'a' },
      '/products?api-version=2.0&q=a',
    ],
    [
      '/products',
      query({ tag: { type: 'array' } }),
      {},
      '/products{?tag*}',
      { tag: ['a', 'b'] },
      '/products?tag=a&tag=b',
    ],
    [
      '/products',
      query({ 'page-size': {} }),
      {},
      '/products{?page%2Dsize}',
      { 'page%2Dsize': '5' },
      '/products?page%2Dsize=5',
    ],
    [LOG, {}, {}, '/log{/year}{/month}', { year: '2026' }, '/log/2026'],
    [LOG, {}, { month: 5 }, '/log/{year}/5', { year: '2026' }, '/log/2026/5'],
    [path('/f/:name{.:ext}', '/f/:name.:ext?'), {}, {}, '/f/{name}{.ext}', { name: 'a', ext: 'b' }, '/f/a.b'],
    [path('/docs/*rest', '/docs/*'), {}, {}, `/docs{/${REST}*}`, { [REST]: ['a', 'b c'] }, '/docs/a/b%20c'],
    ['/v:version/a/:id', { version: '2' }, {}, '/v2/a/{id}', { id: '1' }, '/v2/a/1'],
    ...(major === 5 ? [['/a/:id{/page/:n}', {}, {}, '/a/{id}', { id: '1' }, '/a/1']] : []),
  ];
  for (const [route, options, values, href, filled, url] of cases) {
    it(`${href} expands to ${url}, which reaches its route`, async () => {
      const api = hateoas().get(route, { name: 'It', ...options }, echo);
      expect(api.links().template('It', values)).to.eql({ href, templated: true });
      expect(parse(href).expand(filled)).to.equal(url);
      expect((await serve(api, { at: '/' }).follow(url)).body.route).to.equal('It');
    });
  }

  it('is a plain link when nothing is left open', () => {
    const links = hateoas().put('/a/:id', { name: 'It', title: 'A' }, echo).links();
    expect(links.template('It', { id: 1 }, { fragment: 'f', type: 'a/b' })).to.eql({
      href: '/a/1#f',
      method: 'PUT',
      title: 'A',
      type: 'a/b',
    });
  });

  it('checks the values that are given', () => {
    const api = hateoas()
      .get('/users/me/:id', echo)
      .get('/users/:user/:id', { name: 'It', params: { id: 'int' } }, echo);
    for (const values of [{ user: '..' }, { user: 'me' }, { id: 'x' }]) {
      errorOf(() => api.links().template('It', values), 'INVALID_VALUE');
    }
  });
});

describe('links.template for an optional end of the path', () => {
  for (const [of5, template] of [
    ['/files{/*rest}', '/api/files{/rest*}'],
    ['/files/{*rest}', '/api/files/{+rest}'],
  ]) {
    it(`reaches its route once expanded: ${path(of5, '/files/:rest?')}`, async () => {
      const api = hateoas({ mountPath: '/api' }).get(path(of5, '/files/:rest?'), { name: 'Files' }, echo);
      const { href } = api.links().template('Files');
      expect(href).to.equal(path(template, '/api/files{/rest}'));
      const { body } = await serve(api).follow(parse(href).expand({ rest: 'a' }));
      expect(body).to.deep.include({ route: 'Files', params: { rest: path(['a'], 'a') } });
    });
  }
});
