import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { echo, errorOf, expectProblem, path, serve } from '../support/apps.mjs';

const pass = (_req, _res, next) => next();
const send405 = (_req, res) => res.sendStatus(405);
const EVERYTHING = path('/*rest', '/*');

describe('middleware in router.all()', () => {
  it('does not turn off the version problems, nor cause one', async () => {
    const api = hateoas().all(EVERYTHING, pass).all(EVERYTHING, { version: '1' }, pass);
    api.route('/a').all(pass).get({ version: '2' }, echo);
    api.route('/b').get({ version: '2' }, echo).all(send405);
    for (const at of ['/a', '/b']) {
      expectProblem(await serve(api).get(`/api${at}?api-version=3`), 400, 'UnsupportedApiVersion');
    }
    expect((await serve(api).get('/api/c?api-version=2')).body).to.eql({ appNotFound: true });
  });

  it('is no rival of a link, but an unnamed route is, though it takes next', () => {
    const api = hateoas().all(EVERYTHING, pass).get('/users/:id', pass);
    api.get('/users/:id', { name: 'User' }, echo).get('/posts/:id', pass).get('/posts/new', { name: 'New' }, echo);
    expect(api.links().href('User', { id: 1 })).to.equal('/users/1');
    errorOf(() => api.links().href('New'), 'INVALID_VALUE');
  });
});
