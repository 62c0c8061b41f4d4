import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { answer, errorOf, serve } from '../support/apps.mjs';
import { list, object, SEARCH, string } from '../support/query-schemas.mjs';

const read = answer((req) => req.valid.query);

describe('query values in links.href', () => {
  const hrefOf = (query, values) => hateoas().define('Find', '/', { query }).links().href('Find', values);
  const circle = {};
  circle.circle = circle;
  const refused = {
    'an object where the schema has none': [SEARCH, { q: { a: 1 } }],
    'an object for a route with no schema': [undefined, { filter: { a: 1 } }],
    'a class instance': [SEARCH, { filter: new Map() }],
    'a key with a bracket': [SEARCH, { stock: { 'a]': 1 } }],
    'an empty key': [SEARCH, { stock: { '': 1 } }],
    'the key __proto__': [SEARCH, { stock: JSON.parse('{"__proto__":1}') }],
    'an empty item': [SEARCH, { sort: [{}, { by: 'a' }] }],
    'a value that is given twice': [SEARCH, { filter: { state: 'a' }, 'filter[state]': 'b' }],
    'a value that another property would take': [object({ a: object({}), 'a[b]': string }), { a: { b: '1' } }],
    'an object that holds itself': [SEARCH, { filter: circle }],
    'an empty list that is required': [{ ...SEARCH, required: ['tag'] }, { tag: [] }],
    'an empty list that would become the default': [object({ tag: list(string, { default: ['a'] }) }), { tag: [] }],
  };
  for (const [what, [query, values]] of Object.entries(refused)) {
    it(`can't be ${what}`, () => void errorOf(() => hrefOf(query, values), 'INVALID_VALUE'));
  }

  it("can't be more than the app's parser reads", async () => {
    const link = answer((req) => req.links.href('Find', { tag: Array(1001).fill('a') }));
    const api = hateoas().get('/', { name: 'Find', query: SEARCH }, read).get('/link', link);
    expect((await serve(api).get('/api/link')).body.thrown).to.equal('INVALID_VALUE');
    const setUp = (app) => app.set('query parser', (text) => ({ tag: new URLSearchParams(text ?? '').getAll('tag') }));
    const { body } = await serve(api, { setUp }).get('/api/link');
    expect((await serve(api, { setUp }).follow(body.result)).body.result.tag).to.have.length(1001);
  });

  it("take an object from a link map's entry", async () => {
    const map = { open: { route: 'Find', query: { filter: { state: 'open' } } } };
    const api = hateoas()
      .get('/', { name: 'Find', query: SEARCH }, read)
      .get('/home', (_req, res) => res.resource({}, map));
    const { body } = await serve(api).get('/api/home');
    expect((await serve(api).follow(body._links.open.href)).body.result).to.eql({ filter: { state: 'open' } });
  });

  it('leave out what is empty, and keep text and toJSON as one value', () => {
    expect(hrefOf(SEARCH, { tag: [], filter: {}, max: null })).to.equal('/');
    expect(hrefOf(SEARCH, { filter: { toJSON: () => 'a' }, max: '5' })).to.equal('/?filter=a&max=5');
  });
});
