import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import serverless from 'serverless-http';
import { projectWith } from '../support/packed.mjs';

const HOST = 'shop.execute-api.example.com';

// The function is the one in docs/guides/deployment.md.
const stageOf = ({ requestContext: { stage } }) => (stage === '$default' ? '' : `/${stage}`);

/** A REST API's `path` lacks the stage. */
const restEvent = (stage, { method, url, headers, body }) => ({
  httpMethod: method,
  path: url.pathname.slice(`/${stage}`.length),
  queryStringParameters: url.search ? Object.fromEntries(url.searchParams) : null,
  headers,
  body: body ?? null,
  isBase64Encoded: false,
  requestContext: { stage, path: url.pathname, domainName: HOST, identity: { sourceIp: '192.0.2.1' } },
});

/** An HTTP API's `rawPath` has the stage, if that has a name. */
const httpEvent = (stage, { method, url, headers, body }) => ({
  version: '2.0',
  rawPath: url.pathname,
  rawQueryString: url.search.slice(1),
  headers,
  body: body && Buffer.from(body).toString('base64'),
  isBase64Encoded: body !== undefined,
  requestContext: { stage, domainName: HOST, http: { method, path: url.pathname, sourceIp: '192.0.2.1' } },
});

const GATEWAYS = {
  'a REST API': { eventOf: restEvent, stage: 'prod', base: '/prod/api' },
  'an HTTP API': { eventOf: httpEvent, stage: 'prod', base: '/prod/api', options: { basePath: '/prod' } },
  "an HTTP API's default stage": { eventOf: httpEvent, stage: '$default', base: '/api' },
};

for (const major of [4, 5]) {
  describe(`serverless-http, on Express ${major}`, () => {
    let createShop;

    before(() => {
      const { folder } = projectWith(major, { 'shop.js': readFileSync('test/support/tea-shop.cjs', 'utf8') });
      ({ createShop } = createRequire(import.meta.url)(join(folder, 'shop.js')));
    });

    for (const [name, { eventOf, stage, base, options }] of Object.entries(GATEWAYS)) {
      it(`gives links that lead back through ${name}`, async () => {
        const handler = serverless(createShop({ baseUrl: stageOf }).app, options);
        async function follow({ href, method = 'GET' }, data) {
          const headers = { host: HOST, ...(data && { 'content-type': 'application/json' }) };
          const request = { method, url: new URL(href, `https://${HOST}`), headers, body: JSON.stringify(data) };
          const response = await handler(eventOf(stage, request), {});
          return { ...response, data: JSON.parse(response.body) };
        }

        const { self, create } = (await follow({ href: `${base}/v1/teas?sort=name` })).data._links;
        expect(self.href).to.equal(`${base}/v1/teas?sort=name&page=1&size=10`);
        expect(create).to.eql({ href: `${base}/v1/teas`, method: 'POST' });
        expect((await follow(create, { name: '' })).data.code).to.equal('InvalidBody');

        const { statusCode, headers } = await follow(create, { name: 'Thé vert' });
        expect([statusCode, headers.location]).to.eql([201, `${base}/v1/teas/1`]);
        const { data } = await follow({ href: headers.location });
        expect(data.name).to.equal('Thé vert');
        expect((await follow(data._links.collection)).data._embedded.teas).to.eql([data]);
      });
    }
  });
}
