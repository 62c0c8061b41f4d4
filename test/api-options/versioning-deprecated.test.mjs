import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';

describe("a deprecated version's response", () => {
  it('has no successor-version link if the next version needs other values', async () => {
    const api = hateoas({ versioning: { deprecated: { '1.0': { since: '2025-01-01' } } } })
      .use('/v1', Router({ version: '1.0' }).get('/a/:id', { name: 'A' }, echo))
      .use('/v2', Router({ version: '2.0' }).get('/a/:slug', { name: 'A' }, echo));
    const { status, headers } = await serve(api).get('/api/v1/a/7');
    expect([status, headers.deprecation, headers.link]).to.eql([200, '@1735689600', undefined]);
  });
});
