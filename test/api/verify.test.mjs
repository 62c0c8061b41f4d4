import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, errorOf, path } from '../support/apps.mjs';

describe('api.verify()', () => {
  const codesOf = (api) => errorOf(() => api.verify(), 'CHECK_FAILED').problems.map(({ code }) => code);

  it('reports every finding at once', () => {
    const api = hateoas();
    api.get(
      '/users/:id',
      { name: 'User', params: { userId: 'int' }, links: { a: 'Nope', b: ['Old'] }, version: ['1', '3'] },
      echo,
    );
    api.get('/users/new', { name: 'New', version: '3' }, echo);
    api.post('/old', { name: 'Old', version: ['1', '2'], body: { type: 'nothing' } }, echo);
    expect(codesOf(api)).to.have.members([
      'INVALID_OPTION',
      'INVALID_OPTION',
      'UNKNOWN_ROUTE',
      'UNKNOWN_VERSION',
      'SHADOWED_ROUTE',
    ]);
  });

  it('reports a field that would be taken for another resource', () => {
    const api = hateoas().get('/categories/:id', { name: 'Category' }, echo);
    api.get('/products/:id', { name: 'Product', links: { self: 'Product', category: 'Category' } }, echo);
    expect(codesOf(api)).to.eql(['AMBIGUOUS_VALUE']);
  });

  it('reports a default that the api lacks, and a route that no mount reaches', () => {
    const api = hateoas({ version: ['1', '2'], versioning: { default: '3' } });
    api.use('/v1', Router().get('/a', { name: 'A', version: '2' }, echo));
    expect(codesOf(api)).to.have.members(['UNKNOWN_VERSION', 'SHADOWED_ROUTE']);
  });

  // The earlier route, the later one, and whether it is hidden.
  const pairs = [
    [['/users/:id'], ['/users/new'], true],
    [['/users/new'], ['/users/:id'], false],
    [['/users/:id', { params: { id: 'int' } }], ['/users/new'], false],
    [['/users/:id', { params: { id: 'int' } }], ['/users/1'], true],
    [['/users/:id'], ['/users/:key', { params: { key: 'int' } }], true],
    [['/users/:id', { params: { id: /.{1,50}/ } }], ['/users/:key'], false],
    [['/:kind/:id', { params: { id: 'int' } }], ['/users/:key', { params: { key: 'int' } }], true],
    [[path('/*all', '/*')], ['/a/:b'], true],
    [['/:a/:b'], [path('/a/*all', '/a/*')], false],
    [[path('/log{/:year}', '/log/:year?')], ['/log'], true],
    [['/log'], [path('/log{/:year}', '/log/:year?')], false],
    [[/^\/users/], ['/users/:id'], true],
    [['/users/:id', { version: '1' }], ['/users/new', { version: '2' }], false],
    [['/users/:id'], ['/users/new', { version: '2' }], true],
    [['/v:version/a', { version: '1' }], ['/videos/a'], false],
    [['/v:version/a', { version: '1' }], ['/v1/a', { version: '1' }], true],
  ];
  pairs.forEach(([[first, ofFirst = {}], [second, ofSecond], isHidden], row) => {
    it(`${row}: ${first} ${isHidden ? 'hides' : 'does not hide'} ${second}`, () => {
      const api = hateoas()
        .get(first, ofFirst, echo)
        .get(second, { name: 'Later', ...ofSecond }, echo);
      if (isHidden) expect(codesOf(api)).to.eql(['SHADOWED_ROUTE']);
      else expect(() => api.verify()).to.not.throw();
    });
  });
});
