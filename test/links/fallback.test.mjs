import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { answer, echo, errorOf, serve } from '../support/apps.mjs';

describe('the option fallback of href and url', () => {
  let api, warnings;

  beforeEach(() => {
    warnings = [];
    api = hateoas({ baseUrl: 'https://example.com', mountPath: '/api', onWarning: (one) => warnings.push(one) });
    api.get('/teas/:id', { name: 'GetTea', params: { id: 'int' } }, echo);
    api.get('/users/me', { name: 'Me' }, echo).get('/users/:name', { name: 'GetUser' }, echo);
  });

  const bad = [
    ['GetTea', {}, 'MISSING_VALUE'],
    ['GetTea', undefined, 'MISSING_VALUE'],
    ['GetTea', { id: null }, 'MISSING_VALUE'],
    ['GetTea', { id: 'seven' }, 'INVALID_VALUE'],
    ['GetTea', { id: NaN }, 'INVALID_VALUE'],
    ['GetTea', { id: 7, q: { a: 1 } }, 'INVALID_VALUE'],
    ['GetUser', { name: '..' }, 'INVALID_VALUE'],
    ['GetUser', { name: '\ud800' }, 'INVALID_VALUE'],
    ['GetUser', { name: 'me' }, 'INVALID_VALUE'],
  ];

  for (const method of ['href', 'url']) {
    it(`is what ${method} gives for a missing or invalid value, with a warning, in a request and outside one`, async () => {
      const build = (links) => bad.map(([name, values]) => links[method](name, values, { fallback: '#' }));
      api.get(
        '/page',
        answer((req) => build(req.links)),
      );
      const { body } = await serve(api).get('/api/page').expect(200);
      expect([...body.result, ...build(api.links())]).to.eql([...bad, ...bad].map(() => '#'));
      expect(warnings.map(({ code }) => code)).to.eql([...bad, ...bad].map(([, , code]) => code));
    });

    it(`changes nothing in ${method} where the values are good`, async () => {
      const href = api.links()[method]('GetTea', { id: 7 }, { fallback: '#', query: { a: 1 }, fragment: 'top' });
      expect(href).to.equal('https://example.com/api/teas/7?a=1#top');
      expect((await serve(api).follow(new URL(href).pathname)).body.params).to.eql({ id: 7 });
      expect(warnings).to.eql([]);
    });

    it(`lets ${method} throw for a mistake of the program`, () => {
      const build = api.links()[method];
      errorOf(() => build('GetTae', {}, { fallback: '#' }), 'UNKNOWN_ROUTE');
      errorOf(() => build('GetTea', { id: 7 }, { fallback: '#', fragmnet: 'a' }), 'INVALID_OPTION');
      errorOf(() => build('GetTea', { id: 7 }, { fallback: null }), 'INVALID_OPTION');
      errorOf(() => build('GetTea', {}, { fallback: undefined }), 'MISSING_VALUE');
      expect(warnings).to.eql([]);
    });
  }

  it('may be empty', () => {
    expect(api.links().href('GetTea', {}, { fallback: '' })).to.equal('');
  });

  it('is refused by to, template and a link map, where it would do nothing', () => {
    errorOf(() => api.links().to('GetTea', { id: 7 }, { fallback: '#' }), 'INVALID_OPTION');
    errorOf(() => api.links().template('GetTea', {}, { fallback: '#' }), 'INVALID_OPTION');
    errorOf(() => api.get('/a', { links: { tea: { route: 'GetTea', fallback: '#' } } }, echo), 'INVALID_OPTION');
  });
});
