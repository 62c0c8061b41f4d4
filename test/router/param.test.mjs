import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';

describe('a router.param callback that rewrites req.params', () => {
  it('changes no link', async () => {
    const api = hateoas({ versioning: { deprecated: { 1: { since: '2026-01-01' } } } });
    const shop = Router({ version: ['1', '2'] });
    api.param('tenant', (req, _res, next) => ((req.params.tenant = 42), next()));
    shop.param('id', (req, _res, next, id) => ((req.params.id = parseInt(id, 36)), next()));
    shop.get('/:id', { name: 'Item' }, (req, res) => res.json([req.valid.params, req.links.href('Item', { id: 1 })]));
    const { body, headers } = await serve(api.use('/v:version/:tenant', shop)).get('/api/v1/acme/zz');
    expect(body).to.eql([{ version: '1', tenant: 42, id: 1295 }, '/api/v1/acme/1']);
    expect(headers.link).to.equal('</api/v2/acme/zz>; rel="successor-version"');
  });

  it('may put a model there', async () => {
    const api = hateoas().get('/:user', { params: { user: 'int' } }, echo);
    api.param('user', (req, _res, next, id) => ((req.params.user = { id }), next()));
    expect((await serve(api).get('/api/5')).body.params).to.eql({ user: 5 });
  });
});
