// One shop, with named routes and by hand. Both send the same bodies and the same headers.
import express from 'express';
import halson from 'halson';

export const productsOf = (count) =>
  Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    name: `Product ${index + 1}`,
    price: 350 + index,
    inStock: index % 3 > 0,
    categoryId: (index % 7) + 1,
  }));

export const products = productsOf(100);
const unused = (_req, res) => res.end();

export const links = {
  self: 'GetProduct',
  update: 'UpdateProduct',
  category: { route: 'GetCategory', fields: { id: 'categoryId' } },
  collection: 'ListProducts',
};

export function namedRoutes(router, rows = products, { map = links, allow, revision } = {}) {
  return router
    .get('/products', { name: 'ListProducts', links: map }, (_req, res) => res.json(rows))
    .get('/products/:id', { name: 'GetProduct', links: map, ...(revision && { revision }) }, (req, res) =>
      res.json(rows[req.params.id - 1]),
    )
    .put('/products/:id', { name: 'UpdateProduct', ...(allow && { allow }) }, unused)
    .get('/categories/:id', { name: 'GetCategory' }, unused);
}

const linksByHand = (base, { id, categoryId }) => ({
  self: { href: `${base}/products/${encodeURIComponent(id)}` },
  update: { href: `${base}/products/${encodeURIComponent(id)}`, method: 'PUT' },
  category: { href: `${base}/categories/${encodeURIComponent(categoryId)}` },
  collection: { href: `${base}/products` },
});

export const spread = (base, product) => ({ ...product, _links: linksByHand(base, product) });

export function withHalson(base, product) {
  const { self, update, category, collection } = linksByHand(base, product);
  return halson(product)
    .addLink('self', self)
    .addLink('update', update)
    .addLink('category', category)
    .addLink('collection', collection);
}

/** The second argument that express-hateoas-links gives `res.json`. */
export function linkList(base, product) {
  const { self, update, category, collection } = linksByHand(base, product);
  return [
    { rel: 'self', href: self.href },
    { rel: 'update', href: update.href, method: 'PUT' },
    { rel: 'category', href: category.href },
    { rel: 'collection', href: collection.href },
  ];
}

/** Sets headers in the cheapest way that a plain app has. */
export function setHeaders(res, headers) {
  for (const name in headers) res.setHeader(name, headers[name]);
  return res;
}

export const OF_RESOURCE = { Vary: 'Accept' };
const OF_VERSIONS = { ...OF_RESOURCE, 'api-supported-versions': '1.0, 2.0' };

export function plainRoutes(base, { link = spread, headers = OF_RESOURCE, sendOne } = {}) {
  sendOne ??= (res, product) => res.json(link(base, product));
  return express
    .Router()
    .get('/products', (_req, res) => res.json(products.map((product) => link(base, product))))
    .get('/products/:id', (req, res) => sendOne(setHeaders(res, headers), products[req.params.id - 1], base))
    .put('/products/:id', unused)
    .get('/categories/:id', unused);
}

export function plainVersions(options) {
  const routesAt = (base) => plainRoutes(base, { headers: OF_VERSIONS, ...options });
  return express.Router().use('/v1', routesAt('/api/v1')).use('/v2', routesAt('/api/v2'));
}

/** The same behind `/v:version`, which costs Express more to match than fixed text does. */
export function plainVersionParameter() {
  const only = (version) => {
    const routes = plainRoutes(`/api/v${version}`, { headers: OF_VERSIONS });
    return (req, res, next) => (req.params.version === version ? routes(req, res, next) : next());
  };
  return express.Router().use('/v:version', only('1')).use('/v:version', only('2'));
}
