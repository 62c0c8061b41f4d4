import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { answer, echo, emittedBy, errorOf, path, serve } from '../support/apps.mjs';

describe('baseUrl, allowedHosts and forwarded: the base of links', () => {
  const withOptions = (options, trust = false, at = '/api') => {
    const api = hateoas(options).get(
      '/a',
      { name: 'A' },
      answer((req) => req.links.href('A')),
    );
    api
      .get(
        '/url',
        answer((req) => req.links.url('A')),
      )
      .post('/a', (_req, res) => res.createdAtRoute('A'));
    api.use(answer((req) => [req.links.self().href, req.links.href('A')]));
    return serve(api, { at, setUp: (app) => app.set('trust proxy', trust) });
  };
  const own = { baseUrl: 'request', allowedHosts: ['*'] };
  const forwarded = { ...own, forwarded: true };
  const host = 'shop.example:8080';

  // The options, whether the peer is trusted, the headers, and what goes before /api/a.
  const cases = [
    [{}, true, { 'x-forwarded-host': 'evil.example', 'x-forwarded-prefix': '/p' }, ''],
    [{ baseUrl: 'https://example.com/shop/' }, false, {}, 'https://example.com/shop'],
    [{ baseUrl: '/shop' }, false, {}, '/shop'],
    [{ baseUrl: (req) => `https://${req.get('tenant')}.example` }, false, { tenant: 'a' }, 'https://a.example'],
    [{ forwarded: true }, true, { 'x-forwarded-prefix': '/shop/' }, '/shop'],
    [{ forwarded: true }, true, { 'x-forwarded-prefix': '/shop, /inner' }, '/shop'],
    [{ forwarded: true }, false, { 'x-forwarded-prefix': '/shop/' }, ''],
    [{ forwarded: true, baseUrl: '/shop' }, true, { 'x-forwarded-prefix': '/shop' }, '/shop'],
    ...['//evil.example', '/\\evil.example', 'https://evil.example', '/a/../b', '/a?b'].map((prefix) => [
      { forwarded: true },
      true,
      { 'x-forwarded-prefix': prefix },
      '',
    ]),
    [own, false, { 'x-forwarded-host': 'a.example', 'x-forwarded-proto': 'https' }, `http://${host}`],
    [
      own,
      true,
      { 'x-forwarded-host': 'a.example, b.internal', 'x-forwarded-proto': 'https, http' },
      'https://a.example',
    ],
    [
      own,
      true,
      { 'x-forwarded-proto': 'javascript', forwarded: 'host=a.example', 'x-forwarded-port': '1' },
      `http://${host}`,
    ],
    [own, false, { host: '[::1]:3000' }, 'http://[::1]:3000'],
    [forwarded, true, { forwarded: 'For=1.2.3.4;HOST="[::1]:81";Proto=HTTPS, host=b.internal' }, 'https://[::1]:81'],
    [forwarded, false, { forwarded: 'host=a.example;proto=https' }, `http://${host}`],
    [forwarded, true, { 'x-forwarded-port': '443, 80', 'x-forwarded-proto': 'https' }, 'https://shop.example'],
    [forwarded, true, { 'x-forwarded-port': '8443', 'x-forwarded-host': 'a.example' }, 'http://a.example:8443'],
    [forwarded, true, { 'x-forwarded-port': '99999', 'x-forwarded-prefix': '/p' }, `http://${host}/p`],
  ];
  cases.forEach(([options, isTrusted, sent, base], row) => {
    it(`${row}: is "${base}" for ${JSON.stringify(sent)}, in links and in Location`, async () => {
      const client = withOptions(options, isTrusted);
      const headers = { host, ...sent };
      const emitted = await emittedBy(async () => {
        expect((await client.raw('/api/a', { headers })).body.result).to.equal(`${base}/api/a`);
        expect((await client.raw('/api/a', { headers, method: 'POST' })).headers.location).to.equal(`${base}/api/a`);
        expect((await client.raw('/api/b?c', { headers })).body.result[0]).to.equal(`${base}/api/b?c`);
      });
      expect(emitted.map(({ code }) => code)).to.eql(options.forwarded && !isTrusted ? ['OPTION_UNUSED'] : []);
    });
  });

  it('refuses a host that is not allowed, or malformed, before a handler runs', async () => {
    const client = withOptions({ baseUrl: 'request', allowedHosts: ['example.com', '*.example.org'] });
    for (const name of ['EXAMPLE.com:81', 'a.b.example.org']) {
      expect((await client.raw('/api/a', { headers: { host: name } })).status).to.equal(200);
    }
    for (const name of [
      'example.org',
      'xexample.org',
      'example.com.evil.example',
      'a@example.com',
      'a/.example.org',
      'example.com:x',
    ]) {
      const { status, body } = await client.raw('/api/a', { headers: { host: name } });
      expect([status, body.code], name).to.eql([400, 'InvalidHost']);
    }
  });

  it('gives url() only from an absolute base', async () => {
    expect((await withOptions({}).get('/api/url')).body.thrown).to.equal('INVALID_OPTION');
    expect((await withOptions({ baseUrl: () => '//evil.example' }).get('/api/url')).body.thrown).to.equal(
      'INVALID_OPTION',
    );
    expect((await withOptions({ baseUrl: 'https://a.example' }).get('/api/url')).body.result).to.equal(
      'https://a.example/api/a',
    );
  });

  it('stays on the host whatever the path of the request', async () => {
    for (const at of ['/', '/:tenant', /^\/.*example/]) {
      for (const target of ['//evil.example/b', '/\\evil.example/b', 'http://evil.example//evil.example/b']) {
        const { body } = await withOptions({}, false, at).raw(target);
        for (const href of body.result ?? []) expect(new URL(href, 'http://here').host, href).to.equal('here');
      }
    }
    expect((await withOptions({}, false, '/').raw('//evil.example/b')).body.result[0]).to.equal('/.//evil.example/b');
  });

  it('comes from the options outside a request', () => {
    const api = hateoas({ baseUrl: 'https://example.com' }).get('/', { name: 'Root' }, echo);
    api.get(path('/f/*rest', '/f/*'), { name: 'F', allow: () => false }, echo);
    const { href, url, to, self } = api.links({ mountPath: '/api/' });
    expect([href('Root'), url('Root'), api.links().url('Root')]).to.eql([
      'https://example.com/api',
      'https://example.com/api',
      'https://example.com/',
    ]);
    expect(to('F', { [path('rest', 0)]: 'a' })).to.eql({ href: 'https://example.com/api/f/a' });
    expect(api.links({ baseUrl: '/shop', mountPath: '/api' }).href('Root')).to.equal('/shop/api');
    errorOf(self, 'INVALID_OPTION');
    errorOf(() => api.links({ mountPath: 'api' }), 'INVALID_OPTION');
    errorOf(() => href('Root', {}, { titel: 'x' }), 'INVALID_OPTION');
  });
});
