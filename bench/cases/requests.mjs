// Whole requests through an Express app.
import { createHash } from 'node:crypto';
import Ajv from 'ajv';
import express from 'express';
import hateoasLinks from 'express-hateoas-links';
import {
  linkList,
  namedRoutes,
  OF_RESOURCE,
  plainRoutes,
  plainVersionParameter,
  plainVersions,
  products,
  setHeaders,
  spread,
  withHalson,
} from '../apps.mjs';
import { OURS } from '../measure.mjs';
import { requestCase } from './request-case.mjs';

const versionsAt =
  (first, second) =>
  ({ hateoas, Router }) =>
    hateoas()
      .use(first, namedRoutes(Router({ version: '1.0' })))
      .use(second, namedRoutes(Router({ version: '2.0' })));

/** express-hateoas-links has a shape of its own, `links: [{ rel, href }]`, and so another length and ETag. */
function asHal({ status, headers: { etag, 'content-length': length, ...headers }, body }) {
  const { links: list, ...data } = JSON.parse(body);
  if (list) data._links = Object.fromEntries(list.map(({ rel, ...link }) => [rel, link]));
  return { status, headers, data };
}

const health = (_req, res) => res.json({ ok: true });

const schema = {
  type: 'object',
  required: ['name', 'price', 'categoryId'],
  additionalProperties: false,
  properties: {
    name: { type: 'string', minLength: 1, maxLength: 80 },
    price: { type: 'integer', minimum: 0 },
    inStock: { type: 'boolean' },
    categoryId: { type: 'integer', minimum: 1 },
  },
};
const posted = Buffer.from(JSON.stringify({ name: 'Sencha', price: 350, inStock: true, categoryId: 3 }));

function createByName(req, res) {
  const product = { id: 101, ...req.valid.body };
  res.createdAtRoute('GetProduct', { id: product.id }, product);
}

function creatingByHand() {
  const validate = new Ajv().compile(schema);
  return plainRoutes('/api').post('/products', express.json(), (req, res) => {
    if (!validate(req.body)) return res.status(400).json({ errors: validate.errors });
    const product = spread('/api', { id: 101, ...req.body });
    res.setHeader('Location', product._links.self.href);
    res.setHeader('Content-Location', product._links.self.href);
    res.setHeader('Content-Type', 'application/hal+json; charset=utf-8');
    setHeaders(res, OF_RESOURCE).status(201).json(product);
  });
}

/** The same tag as `revision` gives, so that both sides hash the same bytes. */
function sendWithTag(res, product, base) {
  const type = 'application/json; charset=utf-8';
  const bytes = Buffer.from(JSON.stringify(spread(base, product)));
  const hash = createHash('sha256').update(`${type}\n`).update(bytes).digest('base64url').slice(0, 16);
  const revision = Buffer.from(String(product.price)).toString('base64url');
  res.setHeader('Content-Type', type).setHeader('ETag', `"${revision}.${hash}"`).send(bytes);
}

export const REQUEST_CASES = {
  resource: requestCase({
    work: 'One resource with 4 links, under `/v:version`, where the peer is at a fixed `/v2`',
    request: { url: '/api/v2/products/7' },
    apps: { [OURS]: versionsAt('/v:version', '/v:version'), 'hand-written links': plainVersions },
  }),
  'resource-fixed': requestCase({
    work: 'The resource under a fixed `/v2`',
    request: { url: '/api/v2/products/7' },
    apps: { [OURS]: versionsAt('/v1', '/v2'), 'hand-written links': plainVersions },
  }),
  'resource-unversioned': requestCase({
    work: 'The resource with no versions',
    request: { url: '/api/products/7' },
    apps: { [OURS]: ({ hateoas }) => namedRoutes(hateoas()), 'hand-written links': () => plainRoutes('/api') },
  }),
  'version-parameter': requestCase({
    work: 'The resource under `/v:version`, where the peer is mounted there too',
    request: { url: '/api/v2/products/7' },
    apps: { [OURS]: versionsAt('/v:version', '/v:version'), 'hand-written links': plainVersionParameter },
  }),
  'resource-libraries': requestCase({
    work: 'The resource under `/v:version`',
    request: { url: '/api/v2/products/7' },
    comparable: asHal,
    apps: {
      [OURS]: versionsAt('/v:version', '/v:version'),
      halson: () => plainVersions({ link: withHalson }),
      'express-hateoas-links': () => [
        hateoasLinks,
        plainVersions({ sendOne: (res, product, base) => res.json(product, linkList(base, product)) }),
      ],
    },
  }),
  revision: requestCase({
    work: 'The resource with `revision`',
    request: { url: '/api/products/7' },
    apps: {
      [OURS]: ({ hateoas }) => namedRoutes(hateoas(), products, { revision: 'price' }),
      'hand-written links and tag': () => plainRoutes('/api', { sendOne: sendWithTag }),
    },
  }),
  'no-options': requestCase({
    work: 'A route with no options',
    request: { url: '/api/health' },
    goals: { '`express.Router`': 0.95 },
    apps: {
      [OURS]: ({ hateoas }) => hateoas().get('/health', health),
      '`express.Router`': () => express.Router().get('/health', health),
    },
  }),
  post: requestCase({
    work: 'A POST with a `body` schema, answered 201',
    request: {
      method: 'POST',
      url: '/api/products',
      headers: { 'content-type': 'application/json', 'content-length': String(posted.length) },
      body: posted,
    },
    status: 201,
    batch: 500,
    goals: { '`express.json()` and ajv': 0.9 },
    apps: {
      [OURS]: ({ hateoas }) =>
        namedRoutes(hateoas()).post('/products', { name: 'CreateProduct', body: schema }, createByName),
      '`express.json()` and ajv': creatingByHand,
    },
  }),
};
