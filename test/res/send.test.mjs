import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { serve } from '../support/apps.mjs';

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
