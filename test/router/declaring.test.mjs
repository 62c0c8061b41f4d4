import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, errorOf, serve } from '../support/apps.mjs';

const HERE = /test\/router\/declaring\.test\.mjs:\d+/;

describe('declaring a route', () => {
  it('throws for one name on two paths, with both paths and sources, and adds nothing', async () => {
    const api = hateoas().get('/Test/GetC', { name: 'GetCategory' }, echo);
    const { message } = errorOf(() => api.get('/Test/GetC/:c', { name: 'GetCategory' }, echo), 'DUPLICATE_NAME');
    expect(message).to.include('/Test/GetC ').and.include('/Test/GetC/:c');
    expect(new Set(message.match(new RegExp(HERE, 'g'))).size).to.equal(2);
    expect(api.routes()).to.have.length(1);
    await serve(api).get('/api/Test/GetC/1').expect(404);
  });

  it('lists every clash that a mount brings', () => {
    const api = hateoas()
      .get('/a', { name: 'A', version: ['1', '2'] }, echo)
      .get('/r/:id', { name: 'B' }, echo);
    const router = Router({ version: '2' }).get('/a/a', { name: 'A' }, echo).get('/:key', { name: 'C' }, echo);
    const { problems } = errorOf(() => api.use('/R', router), 'DUPLICATE_NAME');
    expect(problems.map(({ code }) => code)).to.eql(['DUPLICATE_NAME', 'AMBIGUOUS_ROUTE']);
    expect(api.routes()).to.have.length(2);
  });

  it('throws when a route is added to a mounted router', () => {
    const router = Router();
    hateoas().get('/a', { name: 'A' }, echo).use(router);
    errorOf(() => router.get('/a/', { name: 'Other' }, echo), 'AMBIGUOUS_ROUTE');
    errorOf(() => router.get('/b', { name: 'A' }, echo), 'DUPLICATE_NAME');
  });

  it('allows what differs in method, constraint, order or version, or has no name', () => {
    const api = hateoas().get('/:a', { name: 'A', version: '1' }, echo).put('/:a', { name: 'A', version: '1' }, echo);
    api.get('/:b', { name: 'B', params: { b: 'int' } }, echo).get('/:c', { name: 'C', order: 1 }, echo);
    api.get('/:d', { name: 'A', version: '2' }, echo).get('/:e', echo);
    expect(api.routes()).to.have.length(6);
  });

  const mistakes = {
    'a misspelled option': [(api) => api.get('/', { nmae: 'A' }, echo), 'Did you mean "name"'],
    'an empty name': [(api) => api.get('/', { name: '' }, echo), '"name"'],
    'a name on a RegExp': [(api) => api.get(/a/, { name: 'A' }, echo), 'regular expression'],
    'a name beneath a RegExp': [(api) => api.use(/^\/a/, Router().get('/', { name: 'A' }, echo)), 'regular expression'],
    'a parameter twice': [(api) => api.use('/:id', Router().get('/:id', { name: 'A' }, echo)), '"id"'],
    'a path that no client sends': [(api) => api.get('/café', { name: 'A' }, echo), 'percent-encoded'],
    'a path with no slash': [(api) => api.get('a', { name: 'A' }, echo), 'slash'],
    'a path that Express refuses': [(api) => api.get('/a(', echo), 'malformed'],
    'no path': [(api) => api.get(undefined, echo), 'path'],
    'a constraint that is none': [(api) => api.get('/:id', { params: { id: 'integer' } }, echo), '"integer"'],
    'an order that is no number': [(api) => api.get('/', { order: '1' }, echo), '"order"'],
    'a version that is none': [(api) => api.get('/', { version: 'one' }, echo), '"version"'],
    'a version that widens': [(api) => api.use(Router({ version: '1' }).get('/', { version: '2' }, echo)), 'narrows'],
    'a mount that widens': [() => hateoas({ version: '1' }).use(Router({ version: '2' })), 'narrows'],
    'a malformed link map': [(api) => api.get('/', { links: { a: { route: 'A', feilds: {} } } }, echo), '"fields"'],
    'a link that is none': [(api) => api.get('/', { links: { a: 5 } }, echo), 'link "a"'],
    'a handler that is undefined': [(api) => api.get('/', {}, undefined, echo), 'undefined'],
    'no handler': [(api) => api.route('/').get({}), 'no handler'],
    'a router beneath itself': [() => ((router) => router.use(Router().use(router)))(Router()), 'itself'],
    'an option that define lacks': [(api) => api.define('A', '/', { allow: () => true }), '"allow"'],
    "an api's option on a Router": [() => Router({ baseUrl: '/a' }), '"baseUrl"'],
    'an unknown source': [() => hateoas({ versioning: { sources: ['cookie'] } }), '"sources"'],
    'a day that is none': [() => hateoas({ versioning: { deprecated: { 1: { since: '2026-02-30' } } } }), '"since"'],
    'a sunset before its deprecation': [
      () => hateoas({ versioning: { deprecated: { 1: { since: '2026-02-02', sunset: '2026-01-01' } } } }),
      '"sunset"',
    ],
    'a base with a query': [() => hateoas({ baseUrl: 'https://example.com/?a' }), '"baseUrl"'],
    "'request' without hosts": [() => hateoas({ baseUrl: 'request' }), 'allowedHosts'],
    'a host with a port': [() => hateoas({ allowedHosts: ['example.com:80'] }), '"allowedHosts"'],
    'a format that is none': [() => hateoas({ formats: [() => {}] }), '"formats"'],
  };
  for (const [mistake, [declare, hint]] of Object.entries(mistakes)) {
    it(`throws for ${mistake}, with the file and line`, () => {
      expect(errorOf(() => declare(hateoas()), 'INVALID_OPTION').message)
        .to.include(hint)
        .and.match(HERE);
    });
  }
});
