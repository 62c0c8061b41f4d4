// Lists of 100 rows with 4 links each. The peer makes the same checks for each row, and sends the same bytes.
import express from 'express';
import { links, namedRoutes, OF_RESOURCE, plainRoutes, products, setHeaders, spread, withHalson } from '../apps.mjs';
import { OURS } from '../measure.mjs';
import { requestCase } from './request-case.mjs';

const BY_HAND = 'a hand-written spread';

function listCase({ work, url = '/api/products', goal, ours, byHand, peers }) {
  const request = { url, headers: { 'x-role': 'editor' } };
  const apps = { [OURS]: ours, [BY_HAND]: byHand, ...peers };
  return requestCase({ work, request, batch: 50, goals: { [BY_HAND]: goal }, apps });
}

const listByHand = (rowOf) =>
  express.Router().get('/products', (req, res) => res.json(products.map((row) => rowOf(req, row))));

/** JSON leaves out a link that is `undefined`, so the peer's objects keep one shape. */
const spreadIf = (canUpdate, product) => ({
  ...product,
  _links: {
    self: { href: `/api/products/${encodeURIComponent(product.id)}` },
    update: canUpdate ? { href: `/api/products/${encodeURIComponent(product.id)}`, method: 'PUT' } : undefined,
    category: { href: `/api/categories/${encodeURIComponent(product.categoryId)}` },
    collection: { href: '/api/products' },
  },
});

// Each leaves the link out for one row in ten.
const allow = (req, params) => req.headers['x-role'] === 'editor' && Number(params.id) % 10 !== 0;
const when = (product) => product.price % 10 !== 0;

const envelopeOf = (results) => ({ page: 1, size: 100, total: 100, results });

function wrapInEnvelope(_req, res, next) {
  const { json } = res;
  const inEnvelope = (data) => json.call(res, { data });
  res.json = inEnvelope;
  next();
}

export const LIST_CASES = {
  rows: listCase({
    work: '100 rows with 4 links each, from a plain map',
    goal: 1.25,
    ours: ({ hateoas }) => namedRoutes(hateoas()),
    byHand: () => plainRoutes('/api'),
    peers: { halson: () => plainRoutes('/api', { link: withHalson }) },
  }),
  'rows-allow': listCase({
    work: '100 rows, where one target has `allow`',
    goal: 1.1,
    ours: ({ hateoas }) => namedRoutes(hateoas(), products, { allow }),
    byHand: () => listByHand((req, row) => spreadIf(allow(req, { id: String(row.id) }), row)),
  }),
  'rows-when': listCase({
    work: '100 rows, where one entry has `when`',
    goal: 1.1,
    ours: ({ hateoas }) =>
      namedRoutes(hateoas(), products, { map: { ...links, update: { route: 'UpdateProduct', when } } }),
    byHand: () => listByHand((_req, row) => spreadIf(when(row), row)),
  }),
  'rows-tenant': listCase({
    work: '100 rows beneath `/t/:tenant`',
    url: '/api/t/acme/products',
    goal: 1.1,
    ours: ({ hateoas, Router }) => hateoas().use('/t/:tenant', namedRoutes(Router())),
    byHand() {
      const tenant = express.Router({ mergeParams: true }).get('/products', (req, res) => {
        const base = `/api/t/${encodeURIComponent(req.params.tenant)}`;
        res.json(products.map((row) => spread(base, row)));
      });
      return express.Router().use('/t/:tenant', tenant);
    },
  }),
  'rows-resource': listCase({
    work: '100 rows built with `req.links.resource`, and embedded by `res.resource`',
    url: '/api/search',
    goal: 0.9,
    ours: ({ hateoas }) =>
      namedRoutes(hateoas()).get('/search', (req, res) =>
        res.resource({ total: 100 }, {}, { products: products.map((row) => req.links.resource(row, links)) }),
      ),
    byHand: () =>
      plainRoutes('/api').get('/search', (req, res) =>
        setHeaders(res, { ...OF_RESOURCE, 'Content-Type': 'application/hal+json; charset=utf-8' }).json({
          total: 100,
          _links: { self: { href: req.originalUrl } },
          _embedded: { products: products.map((row) => spread('/api', row)) },
        }),
      ),
  }),
  'rows-wrapper': listCase({
    work: '100 rows, where middleware wraps `res.json`',
    ours: ({ hateoas }) => [wrapInEnvelope, namedRoutes(hateoas())],
    byHand: () => [wrapInEnvelope, plainRoutes('/api')],
  }),
  envelope: listCase({
    work: '100 rows in an envelope, by `linksAt`',
    url: '/api/search',
    goal: 1.1,
    ours: ({ hateoas }) =>
      namedRoutes(hateoas()).get('/search', { linksAt: { results: links } }, (_req, res) =>
        res.json(envelopeOf(products)),
      ),
    byHand: () =>
      plainRoutes('/api').get('/search', (_req, res) =>
        setHeaders(res, OF_RESOURCE).json(envelopeOf(products.map((row) => spread('/api', row)))),
      ),
  }),
};
