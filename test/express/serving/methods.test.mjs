import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, expectProblem, path, serve } from '../../support/apps.mjs';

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

describe('OPTIONS', () => {
  const declarations = {
    verbs: (router) => router.put('/a', echo).delete('/a', { version: '2' }, echo),
    'route(path)': (router) => router.route('/a').put(echo).delete({ version: '2' }, echo),
  };
  for (const [how, declare] of Object.entries(declarations)) {
    it(`lists the methods of the version that it names, and all if it names none, for ${how}`, async () => {
      const router = Router({ version: ['1', '2'] });
      declare(router);
      const client = serve(hateoas().use('/v1', router).use('/x/v:version', router).use(router));
      const allowOf = async (url, headers) =>
        (await client.raw(url, { method: 'OPTIONS', headers })).headers.allow.split(/, ?/).sort();
      for (const url of ['/api/a?api-version=1', '/api/v1/a', '/api/x/v1/a']) {
        expect(await allowOf(url), url).to.eql(['PUT']);
      }
      expect(await allowOf('/api/a', { 'api-version': '1' })).to.eql(['PUT']);
      for (const url of ['/api/a', '/api/x/v2/a']) expect(await allowOf(url), url).to.eql(['DELETE', 'PUT']);
    });
  }
});
