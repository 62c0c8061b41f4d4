import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, errorOf, major, path, serve } from '../support/apps.mjs';

const LOG = path('/log{/:year}{/:month}', '/log/:year?/:month?');
const DOCS = path('/docs/*path', '/docs/*');
const rest = (value) => ({ [path('path', 0)]: value });
const UUID = '123e4567-e89b-12d3-a456-426614174000';

function apiWith(route, options) {
  return hateoas().get(route, { name: 'It', ...options }, echo);
}

describe('values in links.href', () => {
  // The path, the values, the link, and the parameters that must come back if they differ from the values.
  const built = [
    ['/files/:id', { id: 'a/b' }, '/files/a%2Fb'],
    ['/files/:id', { id: '50%' }, '/files/50%25'],
    ['/files/:id', { id: 'a%20b' }, '/files/a%2520b'],
    ['/files/:id', { id: 'café' }, '/files/caf%C3%A9'],
    ['/files/:id', { id: '?#\\ 😀' }, '/files/%3F%23%5C%20%F0%9F%98%80'],
    ['/files/:id', { id: '...' }, '/files/...'],
    ['/files/:id', { id: '%2e%2e' }, '/files/%252e%252e'],
    ['/files/:id', { id: 0 }, '/files/0', { id: '0' }],
    ['/files/:id', { id: false }, '/files/false', { id: 'false' }],
    ['/files/:id', { id: 1e21 }, '/files/1e%2B21', { id: '1e+21' }],
    ['/files/:id', { id: 2n ** 64n }, '/files/18446744073709551616', { id: '18446744073709551616' }],
    ['/files/:id', { id: new Date(0) }, '/files/1970-01-01T00%3A00%3A00.000Z', { id: '1970-01-01T00:00:00.000Z' }],
    ['/:org/:orgId', { org: 'a', orgId: 'b' }, '/a/b'],
    ['/items/', {}, '/items/'],
    ['/', {}, '/'],
    ['/:name.json', { name: 'a' }, '/a.json'],
    ['/:from-:to', { from: 'a-b', to: 'c' }, '/a-b-c'],
    [LOG, {}, '/log'],
    [LOG, { year: 2026 }, '/log/2026', { year: '2026' }],
    [LOG, { year: 2026, month: null }, '/log/2026', { year: '2026' }],
    [LOG, { year: '2026', month: '5' }, '/log/2026/5'],
    [path('/f/:name{.:ext}', '/f/:name.:ext?'), { name: 'a', ext: 'txt' }, '/f/a.txt'],
    [DOCS, rest('a/b c'), '/docs/a/b%20c', rest(path(['a', 'b c'], 'a/b c'))],
    [DOCS, rest(['a', 7]), '/docs/a/7', rest(path(['a', '7'], 'a/7'))],
    [['/first/:id', '/second/:id'], { id: 'a' }, '/first/a'],
    ...(major === 4
      ? [
          ['/n/:id(\\d+)', { id: '12' }, '/n/12'],
          ['*', { 0: '/a/b' }, '/a/b'],
        ]
      : [
          ['/docs/*path', { path: ['a/b', 'c'] }, '/docs/a%2Fb/c'],
          ['/a\\:b/:"odd name"', { 'odd name': 'x' }, '/a:b/x'],
          ['/log{/:year{/:month}}', { year: '1', month: '2' }, '/log/1/2'],
          ['/a{/x/:x}{/y/:y}', { y: '2' }, '/a/y/2'],
        ]),
  ];
  for (const [route, values, href, params = values] of built) {
    it(`${route} gives ${href}, which reaches it`, async () => {
      const api = apiWith(route);
      expect(api.links().href('It', values)).to.equal(href);
      const { body } = await serve(api, { at: '/' }).follow(href);
      expect(body).to.deep.include({ route: 'It', params });
    });
  }

  const invalid = [
    ...['', '.', '..', NaN, Infinity, {}, ['a'], '\ud800', new Date(NaN), Symbol('s'), () => 1].map((id) => [
      '/files/:id',
      { id },
    ]),
    [LOG, { month: 5 }],
    ['/:from-:to', { from: 'a', to: 'b-c' }],
    [path('/f/:name{.:ext}', '/f/:name.:ext?'), { name: 'a.b' }],
    ['/f/:name.', { name: '.' }],
    ...['', 'a//b', '/a', 'a/', 'a/../b', [], ['a', '.'], ['a', null]].map((value) => [DOCS, rest(value)]),
    ['/n/:id', { id: 'x' }, { id: 'int' }],
    ['/n/:id', { id: 1.5 }, { id: 'int' }],
    ['/n/:id', { id: 2 ** 53 }, { id: 'int' }],
    ['/n/:id', { id: 5 }, { id: 'uuid' }],
    ['/n/:id', { id: 'ab1' }, { id: /[a-z]+/ }],
    ['/n/:id', { id: 0 }, { id: { type: 'integer', minimum: 1 } }],
    ['/find', { q: {} }],
    ['/find', { q: [['a']] }],
    ['/find', { q: '\udc00' }],
    ['/find', 7],
    major === 4 ? ['/n/:id(\\d+)', { id: 'x' }] : ['/a{/:x}/*rest', { rest: 'p/q' }],
  ];
  invalid.forEach(([route, values, params], row) => {
    it(`${route} refuses the values of row ${row}`, () => {
      const error = errorOf(() => apiWith(route, { params }).links().href('It', values), 'INVALID_VALUE');
      expect(error.message).to.include('"It"');
    });
  });

  it('lists every missing value', () => {
    const links = apiWith('/:org/:orgId').links();
    expect(errorOf(() => links.href('It'), 'MISSING_VALUE').message).to.include('"org", "orgId"');
    expect(errorOf(() => links.href('It', { org: '', orgId: null }), 'MISSING_VALUE').message).to.include('"orgId"');
  });

  it('takes values that pass their constraints', () => {
    const params = { a: 'int', b: 'uuid', c: /[a-z]+/g, d: { enum: ['x'] } };
    const links = apiWith('/:a/:b/:c/:d', { params }).links();
    const values = { a: '-4', b: UUID, c: 'ab', d: 'x' };
    expect([links.href('It', values), links.href('It', values)]).to.eql(Array(2).fill(`/-4/${UUID}/ab/x`));
  });

  const queries = [
    [{ tag: ['a', 'b'], on: false, q: '', x: null }, '/find?tag=a&tag=b&on=false&q='],
    [{ after: '10:00+02:00' }, '/find?after=10%3A00%2B02%3A00'],
    [{ 'a&b=': 0, none: [], gaps: [undefined, 1] }, '/find?a%26b%3D=0&gaps=1'],
    [{ x: undefined }, '/find'],
    [JSON.parse('{"__proto__":"x"}'), '/find?__proto__=x'],
  ];
  for (const [values, href] of queries) {
    it(`puts what is left over in the query: ${href}`, () => {
      expect(apiWith('/find').links().href('It', values)).to.equal(href);
    });
  }

  it('adds the query and the fragment of the options', () => {
    const links = apiWith('/n/:id').links();
    expect(links.href('It', { id: 1, a: 1 }, { query: { id: 2 }, fragment: 'x y' })).to.equal('/n/1?a=1&id=2#x%20y');
  });

  it('reads only path values from a class instance, getters included', () => {
    class User {
      password = 'secret';
      get id() {
        return 7;
      }
    }
    expect(apiWith('/users/:id').links().href('It', new User())).to.equal('/users/7');
  });
});

describe('links.href with a value that an earlier route would take', () => {
  const passOn = (_req, _res, next) => next();

  it('is refused where it spells a fixed segment, in any letter case', () => {
    const api = hateoas().get('/users/me', echo).get('/users/:id', { name: 'User' }, echo);
    api.put('/users/:id', { name: 'Update' }, echo);
    for (const id of ['me', 'ME']) {
      expect(errorOf(() => api.links().href('User', { id }), 'INVALID_VALUE').message).to.include('/users/me');
    }
    expect(api.links().href('User', { id: 'men' })).to.equal('/users/men');
    expect(api.links().href('Update', { id: 'me' })).to.equal('/users/me');
  });

  it('is refused across routers, and among many fixed segments', () => {
    const api = hateoas();
    for (const word of ['a', 'b', 'c', 'd', 'e']) api.use('/users', Router().get(`/${word}`, passOn));
    api.get('/users/:id', { name: 'User' }, echo);
    errorOf(() => api.links().href('User', { id: 'E' }), 'INVALID_VALUE');
    expect(api.links().href('User', { id: 'f' })).to.equal('/users/f');
  });

  it('is kept where the letter case or the version tells the routes apart', async () => {
    const api = hateoas({ caseSensitive: true }).get('/users/me', { version: '1.0' }, echo);
    api.get('/users/:id', { name: 'User', version: ['1.0', '2.0'] }, echo);
    errorOf(() => api.links().href('User', { id: 'me' }), 'INVALID_VALUE');
    for (const [id, version] of [
      ['ME', '1.0'],
      ['me', '2.0'],
    ]) {
      const { body } = await serve(api, { at: '/' }).follow(api.links().href('User', { id }, { version }));
      expect(body).to.deep.include({ route: 'User', version, params: { id } });
    }
  });

  it('is refused where it passes the constraint of an earlier route', () => {
    const api = hateoas().get('/items/:id', { name: 'ById', params: { id: 'int' } }, echo);
    api.get('/items/:slug', { name: 'BySlug' }, echo);
    errorOf(() => api.links().href('BySlug', { slug: '12' }), 'INVALID_VALUE');
    expect(api.links().href('BySlug', { slug: 'tea' })).to.equal('/items/tea');
  });

  it('is refused for an earlier RegExp route, and for one that is declared after the first link', () => {
    const api = hateoas()
      .get(/^\/users\/x+$/, echo)
      .get('/users/:id', { name: 'User' }, echo);
    const links = api.links();
    errorOf(() => links.href('User', { id: 'xx' }), 'INVALID_VALUE');
    expect(links.href('User', { id: 'me' })).to.equal('/users/me');
    api.get('/users/me', { order: -1 }, echo);
    errorOf(() => links.href('User', { id: 'me' }), 'INVALID_VALUE');
  });

  it('is kept where the earlier route is middleware', async () => {
    const api = hateoas()
      .all(path('/*rest', '/*'), passOn)
      .all('/users/:id', { params: { id: 'int' } }, passOn);
    api.get('/users/:id', { name: 'User' }, echo).verify();
    const { body } = await serve(api, { at: '/' }).follow(api.links().href('User', { id: 1 }));
    expect(body.route).to.equal('User');
  });
});

describe('the option fragment of links.href', () => {
  const links = hateoas()
    .get('/', { name: 'Root' }, () => {})
    .links();
  for (const [fragment, written] of [
    ['/orders/7', '/orders/7'],
    ["page=3&a=b?c:@!$'()*+,;", "page=3&a=b?c:@!$'()*+,;"],
    ['50% #1 "é" {a}[b]\\\n', '50%25%20%231%20%22%C3%A9%22%20%7Ba%7D%5Bb%5D%5C%0A'],
  ]) {
    it(`${JSON.stringify(fragment)} has only what RFC 3986 forbids escaped, and %`, () => {
      const href = links.href('Root', {}, { fragment });
      expect([href, decodeURIComponent(new URL(href, 'http://localhost').hash)]).to.eql([
        `/#${written}`,
        `#${fragment}`,
      ]);
    });
  }

  it('is refused with a lone surrogate', () => {
    errorOf(() => links.href('Root', {}, { fragment: 'a\ud800' }), 'INVALID_VALUE');
  });
});
