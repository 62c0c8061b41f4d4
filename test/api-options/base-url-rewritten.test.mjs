import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { serve } from '../support/apps.mjs';

/** An app that cuts the tenant 42 off each URL, as one that chooses a database by it does. */
function tenantApp(options, at) {
  const api = hateoas(options).get(['/x', '/42/x', '/'], (req, res) => {
    const { next } = req.links.page({ page: 1, size: 1, total: 2 });
    res.json({ named: req.links.href('Y'), self: req.links.self().href, next: next.href });
  });
  const cutOff = (req, _res, next) => {
    req.url = req.url.replace(/^\/42\/?/, '/');
    next();
  };
  return serve(api.define('Y', '/y'), { at, setUp: (app) => app.use(cutOff) });
}

describe('the option baseUrl, where middleware cuts it off req.url', () => {
  const forms = {
    'a path': [{ baseUrl: '/42' }, ''],
    'a function': [{ baseUrl: (req) => `/${req.originalUrl.split(/[/?]/)[1]}` }, ''],
    'a URL': [{ baseUrl: 'https://a.example/42' }, 'https://a.example'],
    'the end of a longer path': [{ baseUrl: '/gateway/42' }, '/gateway'],
  };
  for (const [form, [options, before]] of Object.entries(forms)) {
    it(`stands once in href, self and paging, as ${form}`, async () => {
      for (const mount of ['', '/api']) {
        for (const mountPath of [undefined, mount]) {
          for (const path of ['/x', '/x/', '/42/x', '/']) {
            const { body } = await tenantApp({ ...options, mountPath }, mount || '/').get(`/42${mount}${path}?a=1`);
            const self = `${before}/42${mount}${path}?a=1`;
            expect(body).to.eql({ named: `${before}/42${mount}/y`, self, next: `${self}&page=2&size=1` });
          }
        }
      }
    });
  }

  it('stands before a path that starts alike, where nothing was cut off', async () => {
    const api = hateoas({ baseUrl: '/42' }).get('/42/x', (req, res) => res.json(req.links.self()));
    expect((await serve(api, { at: '/' }).get('/42/x')).body.href).to.equal('/42/42/x');
  });
});
