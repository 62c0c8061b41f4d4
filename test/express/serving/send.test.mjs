import { expect } from 'chai';
import { hal, hateoas, Router } from 'express-hypermedia';
import { echo, serve } from '../../support/apps.mjs';

describe('a format that declines', () => {
  it('gives way to HAL, also where it is the only one', async () => {
    const api = hateoas({ formats: [{ mediaTypes: ['text/csv'], render: () => undefined }] });
    api.get('/', (_req, res) => res.resource({ id: 1 }));
    const { type, body } = await serve(api).get('/api').accept('text/csv');
    expect([type, body]).to.eql([hal.mediaTypes[0], { id: 1, _links: { self: { href: '/api' } } }]);
  });
});

describe("a deprecated version's response", () => {
  it('has no successor-version link if the next version needs other values', async () => {
    const api = hateoas({ versioning: { deprecated: { '1.0': { since: '2025-01-01' } } } })
      .use('/v1', Router({ version: '1.0' }).get('/a/:id', { name: 'A' }, echo))
      .use('/v2', Router({ version: '2.0' }).get('/a/:slug', { name: 'A' }, echo));
    const { status, headers } = await serve(api).get('/api/v1/a/7');
    expect([status, headers.deprecation, headers.link]).to.eql([200, '@1735689600', undefined]);
  });
});

describe('middleware that wraps res.send', () => {
  const row = { id: 1, name: 'Zoë' };
  const linked = { ...row, _links: { self: { href: '/api/rows/1' } } };
  for (const [what, status, body, expected] of [
    ['an object', 200, row, linked],
    ['an array', 200, [row], [linked]],
    ['a 201', 201, row, linked],
  ]) {
    it(`finds the type that res.json sets, and may end the response itself, for ${what}`, async () => {
      const api = hateoas();
      api.get('/rows/:id', { name: 'Row', links: { self: 'Row' } }, (_req, res) => res.status(status).json(body));
      const endAtOnce = (_req, res, next) => {
        res.send = (text) => res.end(text);
        next();
      };
      const response = await serve(api, { setUp: (app) => app.use(endAtOnce) }).raw('/api/rows/1');
      expect([response.headers['content-type'], response.body]).to.eql(['application/json; charset=utf-8', expected]);
    });
  }
});
