// The apps that `requests.mjs` compares. Within a work, each sends the same data and links.
import express from 'express';
import hateoasLinks from 'express-hateoas-links';
import { hateoas, Router } from 'express-hypermedia';
import halson from 'halson';
import { OURS } from './measure.mjs';

export const productsOf = (count) =>
  Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    name: `Product ${index + 1}`,
    price: 350 + index,
    inStock: index % 3 > 0,
    categoryId: (index % 7) + 1,
  }));

const products = productsOf(100);
const unused = (_req, res) => res.end();

const links = {
  self: 'GetProduct',
  update: 'UpdateProduct',
  category: { route: 'GetCategory', fields: { id: 'categoryId' } },
  collection: 'ListProducts',
};

export function namedRoutes(router, rows = products) {
  return router
    .get('/products', { name: 'ListProducts', links }, (_req, res) => res.json(rows))
    .get('/products/:id', { name: 'GetProduct', links }, (req, res) => res.json(rows[req.params.id - 1]))
    .put('/products/:id', { name: 'UpdateProduct' }, unused)
    .get('/categories/:id', { name: 'GetCategory' }, unused);
}

const linksByHand = (base, { id, categoryId }) => ({
  self: { href: `${base}/products/${encodeURIComponent(id)}` },
  update: { href: `${base}/products/${encodeURIComponent(id)}`, method: 'PUT' },
  category: { href: `${base}/categories/${encodeURIComponent(categoryId)}` },
  collection: { href: `${base}/products` },
});

const spread = (base, product) => ({ ...product, _links: linksByHand(base, product) });

function withHalson(base, product) {
  const { self, update, category, collection } = linksByHand(base, product);
  return halson(product)
    .addLink('self', self)
    .addLink('update', update)
    .addLink('category', category)
    .addLink('collection', collection);
}

function plainRoutes(base, link, sendOne = (res, product) => res.json(link(base, product))) {
  return express
    .Router()
    .get('/products', (_req, res) => res.json(products.map((product) => link(base, product))))
    .get('/products/:id', (req, res) => sendOne(res, products[req.params.id - 1]))
    .put('/products/:id', unused)
    .get('/categories/:id', unused);
}

// It has a shape of its own, `links: [{ rel, href }]`, and none for the rows of an array.
function hateoasLinksRoutes(base) {
  return plainRoutes(base, spread, (res, product) => {
    const { self, update, category, collection } = linksByHand(base, product);
    res.json(product, [
      { rel: 'self', href: self.href },
      { rel: 'update', href: update.href, method: 'PUT' },
      { rel: 'category', href: category.href },
      { rel: 'collection', href: collection.href },
    ]);
  });
}

const plainVersions = (routes) => express.Router().use('/v1', routes('/api/v1')).use('/v2', routes('/api/v2'));
const health = (_req, res) => res.json({ ok: true });

/** For each work: the path to ask for, the goals, and each contender's middleware for `/api`. */
export const WORKS = {
  '100 rows, 4 links each': {
    path: '/api/products',
    goals: { 'a hand-written spread': 1.1 },
    contenders: {
      [OURS]: () => namedRoutes(hateoas()),
      'a hand-written spread': () => plainRoutes('/api', spread),
      halson: () => plainRoutes('/api', withHalson),
    },
  },
  'One resource, 4 links, versioned': {
    path: '/api/v2/products/7',
    goals: { 'hand-written links': 0.9 },
    contenders: {
      [OURS]: () =>
        hateoas()
          .use('/v:version', namedRoutes(Router({ version: '1.0' })))
          .use('/v:version', namedRoutes(Router({ version: '2.0' }))),
      'hand-written links': () => plainVersions((base) => plainRoutes(base, spread)),
      halson: () => plainVersions((base) => plainRoutes(base, withHalson)),
      'express-hateoas-links': () => [hateoasLinks, plainVersions(hateoasLinksRoutes)],
    },
  },
  'A route with no options': {
    path: '/api/health',
    goals: { '`express.Router`': 0.95 },
    contenders: {
      [OURS]: () => hateoas().get('/health', health),
      '`express.Router`': () => express.Router().get('/health', health),
    },
  },
};
