import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';

describe('an OPTIONS request', () => {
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
