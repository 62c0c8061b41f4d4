import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { echo, expectProblem, path, serve } from '../support/apps.mjs';

const pass = (_req, _res, next) => next();

describe('methodNotAllowed', () => {
  function ask(method, url, options = { methodNotAllowed: true }) {
    const api = hateoas({ version: ['1', '2'], ...options })
      .all(path('/*rest', '/*'), pass)
      .get('/items/:id', { params: { id: 'int' } }, echo)
      .put('/items/:id', pass)
      .delete('/items/:id', { version: '2' }, echo)
      .define('Upload', '/uploads', { method: 'POST' });
    return serve(api).raw(`/api${url}`, { method });
  }

  for (const [method, url, allow] of [
    ['POST', '/items/1', 'GET, HEAD, PUT'],
    ['POST', '/items/1?api-version=2', 'DELETE, GET, HEAD, PUT'],
    ['GET', '/items/word', 'PUT'],
    ['GET', '/uploads', 'POST'],
  ]) {
    it(`answers ${method} ${url} with Allow: ${allow}`, async () => {
      const response = await ask(method, url);
      expectProblem(response, 405, 'MethodNotAllowed');
      expect(response.headers.allow).to.equal(allow);
      expect(response.headers.vary !== undefined).to.equal(!url.includes('?'));
    });
  }

  it('leaves alone an unknown path, a route that passed the request on, a defined route and OPTIONS', async () => {
    for (const [method, url] of [
      ['GET', '/none'],
      ['PUT', '/items/1'],
      ['POST', '/uploads'],
      ['OPTIONS', '/uploads'],
    ]) {
      expect((await ask(method, url)).body, `${method} ${url}`).to.eql({ appNotFound: true });
    }
  });

  it('comes after a version problem, and is off by default', async () => {
    expectProblem(await ask('DELETE', '/items/1?api-version=1'), 400, 'UnsupportedApiVersion');
    expect((await ask('POST', '/items/1', {})).status).to.equal(404);
  });
});
