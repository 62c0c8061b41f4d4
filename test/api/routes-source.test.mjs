import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';

describe("a route's source in api.routes()", () => {
  it('costs no stack to be formatted, and so no source map to be loaded, until it is read', async () => {
    const { prepareStackTrace } = Error;
    const formatted = [];
    Error.prepareStackTrace = (holder, frames) => {
      if (!(holder instanceof Error)) formatted.push(holder);
      return ['', ...frames].join('\n    at ');
    };
    try {
      const deprecated = { since: '2026-01-01' };
      const api = hateoas({ versioning: { deprecated: { 1: deprecated } }, openapi: { tags: [] } });
      const router = Router({ version: '1+', openapi: { tags: ['a'] } });
      const links = { self: { route: 'A' } };
      const options = { name: 'A', params: { id: 'int' }, query: {}, response: { 200: {} }, deprecated };
      router.route('/:id').get({ ...options, links, linksAt: { params: links } }, echo);
      api.use('/v:version', router).define('B', '/b').put('/c', echo).verify();
      expect(formatted).to.have.length(0);
      await serve(api).put('/api/c').expect(200);
      expect(formatted).to.have.length(0);
      expect(api.routes()[0].source).to.match(/routes-source\.test\.mjs:\d+$/);
      expect(formatted).to.have.length(3);
    } finally {
      Error.prepareStackTrace = prepareStackTrace;
    }
  });
});
