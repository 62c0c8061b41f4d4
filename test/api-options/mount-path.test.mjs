import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { answer, errorOf, serve } from '../support/apps.mjs';

describe('the option mountPath', () => {
  function apiWith(options) {
    const show = answer(({ links }) => [
      links.href('Root'),
      links.href('Item', { id: 1 }),
      links.self().href,
      links.page({ page: 1, size: 1, total: 2 }).next.href,
    ]);
    return hateoas(options).get('/', { name: 'Root' }, show).get('/items/:id', { name: 'Item' }, show);
  }

  it("replaces the request's mount and X-Forwarded-Prefix, in self and paging too", async () => {
    const client = serve(apiWith({ mountPath: '/shop/', forwarded: true }), {
      setUp: (app) => app.set('trust proxy', true),
    });
    const { body } = await client.get('/API/items/7?a=b').set('X-Forwarded-Prefix', '/other');
    expect(body.result).to.eql(['/shop', '/shop/items/1', '/shop/items/7?a=b', '/shop/items/7?a=b&page=2&size=1']);
    expect((await client.get('/api')).body.result[2]).to.equal('/shop');
  });

  it('may be the root, and follows baseUrl', async () => {
    expect((await serve(apiWith({ mountPath: '/' })).get('/api')).body.result).to.eql([
      '/',
      '/items/1',
      '/',
      '/?page=2&size=1',
    ]);
    const { body } = await serve(apiWith({ mountPath: '/shop', baseUrl: 'https://a.example/b' })).get('/api/items/7');
    expect(body.result[2]).to.equal('https://a.example/b/shop/items/7');
  });

  it('holds where middleware has rewritten the path', async () => {
    const setUp = (app) => app.use((req, _res, next) => ((req.url = `/api${req.url}`), next()));
    expect((await serve(apiWith({ mountPath: '/shop' }), { setUp }).get('/items/7')).body.result[2]).to.equal(
      '/shop/items/7',
    );
  });

  it('is the default outside a request, and must be a path', () => {
    const api = apiWith({ mountPath: '/shop' });
    expect([api.links().href('Root'), api.links({ mountPath: '/b' }).href('Root')]).to.eql(['/shop', '/b']);
    expect(api.openapi({ title: 'Shop' }).servers).to.eql([{ url: '/shop' }]);
    errorOf(() => hateoas({ mountPath: 'shop' }), 'INVALID_OPTION');
  });
});
