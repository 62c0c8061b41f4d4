import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import fc from 'fast-check';
import LinkHeader from 'http-link-header';
import { serve } from '../support/apps.mjs';
import { runs, scaled, textOf } from '../support/random.mjs';

const PIECES = [
  ...'//\\.@:;,="<>#? ',
  '..',
  '%2f',
  '%5c',
  '%09',
  '%0d%0aX-Evil:%201',
  '%',
  'evil.example',
  'http://',
  'é',
  'v1',
  'host=',
  'proto=',
  'application/json;v=',
];
const headerValue = textOf([...PIECES, '\t']);
const target = fc
  .tuple(
    fc.constantFrom('/', '//', '/a/v1/', '/a/', 'http://evil.example/'),
    textOf(PIECES.filter((piece) => piece !== ' ')),
  )
  .map((parts) => parts.join(''));
const NAMES = [
  'host',
  'forwarded',
  'x-forwarded-host',
  'x-forwarded-proto',
  'x-forwarded-port',
  'x-forwarded-prefix',
  'accept',
  'api-version',
];
// Half of the hosts are good, so that the other headers are read too.
const GOOD = { host: '127.0.0.1', 'x-forwarded-host': '127.0.0.1:81', forwarded: 'host=127.0.0.1' };
const valueOf = (name) => (name in GOOD ? fc.oneof(headerValue, fc.constant(GOOD[name])) : headerValue);
const headers = fc.record(Object.fromEntries(NAMES.map((name) => [name, valueOf(name)])), { requiredKeys: [] });

const HEADERS = [
  ...['x-powered-by', 'date', 'connection', 'keep-alive', 'etag', 'content-type', 'content-length', 'vary', 'link'],
  ...['location', 'content-location', 'deprecation', 'api-supported-versions', 'api-deprecated-versions'],
];

function apiWith(options) {
  const api = hateoas({ versioning: { deprecated: { 1: { since: '2026-01-01' } } }, onWarning() {}, ...options });
  const respond = (req, res) => {
    const links = req.links.page({ page: 1, size: 1, total: 2 });
    const data = { id: req.params.id ?? 'x', tenant: req.valid.params.tenant };
    res
      .linkHeader(links)
      .status(201)
      .resource(data, { ...links, root: 'Root', row: 'Row' });
  };
  api.use(
    '/v:version/:tenant',
    Router({ version: ['1', '2'] })
      .get('/:id', { name: 'Row' }, respond)
      .use(respond),
  );
  return api.get('/', { name: 'Root' }, respond).use(respond);
}

describe('no request path or header', () => {
  const setUps = {
    'with default options': {},
    'with forwarded headers from a trusted peer': { forwarded: true },
    'with the hosts that are allowed': { forwarded: true, baseUrl: 'request', allowedHosts: ['127.0.0.1'] },
  };
  for (const [name, options] of Object.entries(setUps)) {
    it(`takes a link off the host, adds a header or fails the request, ${name}`, async () => {
      const api = apiWith(options);
      let linksSeen = 0;
      const property = fc.asyncProperty(
        fc.constantFrom('/', '/:mount', /^\/.*example/),
        target,
        headers,
        async (at, path, sent) => {
          const response = await serve(api, { at, setUp: (app) => app.set('trust proxy', true) }).raw(path, {
            headers: sent,
          });
          expect(response.status, response.text).to.be.oneOf([201, 400, 404]);
          if (response.status !== 201) return;
          expect(HEADERS).to.include.members(Object.keys(response.headers));
          const inHeader = LinkHeader.parse(response.headers.link).refs;
          expect(['self', 'first', 'next', 'last', 'successor-version']).to.include.members(
            inHeader.map(({ rel }) => rel),
          );
          const inBody = Object.values(response.body._links).map(({ href }) => href);
          for (const href of [response.headers.location, ...inBody, ...inHeader.map(({ uri }) => uri)]) {
            const { protocol, hostname } = new URL(href, 'http://127.0.0.1/a/b');
            expect(`${protocol}//${hostname}`, href).to.match(/^https?:\/\/127\.0\.0\.1$/);
            linksSeen++;
          }
        },
      );
      await fc.assert(property, runs(400));
      expect(linksSeen).to.be.above(scaled(200));
    });
  }
});
