import type { Response } from 'express';
import { type LinkMap, problemSchema, Router, sendProblem } from 'express-hypermedia';
import {
  cents,
  integer,
  listOf,
  name,
  notFound,
  objectOf,
  pageFields,
  pageLinks,
  paging,
  routerById,
  text,
} from './common';
import { categories, type Product, products } from './store';

const links: LinkMap<Product> = {
  self: 'GetProduct',
  category: { route: 'GetCategory', fields: { id: 'categoryId' } },
  collection: 'ListProducts',
  order: { route: 'OrderProduct', when: (product) => product.inStock },
  update: { route: 'UpdateProduct', revision: 'revision' },
  delete: { route: 'DeleteProduct', revision: 'revision' },
};

const listLinks: LinkMap = {
  self: 'ListProducts',
  search: (_list, links) => links.template('ListProducts'),
  create: 'CreateProduct',
  up: 'Root',
};

const schema = {
  $id: 'Product',
  ...objectOf({
    id: integer,
    name: text,
    price: cents,
    inStock: { type: 'boolean' },
    categoryId: integer,
    revision: integer,
  }),
};

const query = {
  type: 'object',
  properties: {
    q: { type: 'string', title: 'Name contains', maxLength: 80 },
    category: { type: 'integer', title: 'Category id' },
    ...paging,
  },
} as const;

const body = {
  type: 'object',
  required: ['name', 'price', 'categoryId'],
  properties: {
    name,
    price: { type: 'integer', title: 'Price in cents', minimum: 0, maximum: 10_000_000 },
    categoryId: { type: 'integer', title: 'Category id', minimum: 1, maximum: Number.MAX_SAFE_INTEGER },
    inStock: { type: 'boolean', title: 'In stock', default: true },
  },
} as const;

function noSuchCategory(res: Response): void {
  const errors = [{ pointer: '#/categoryId', detail: 'must be the id of a category' }];
  sendProblem(res, 422, { detail: 'There is no such category.', errors });
}

/** Answers a write that changed no row. */
function notWritten(res: Response, id: number): void {
  if (products.find(id)) sendProblem(res, 412, { detail: 'Someone else has changed this product.' });
  else notFound(res);
}

export const productRoutes = Router({ openapi: { tags: ['Products'] } });

productRoutes.get(
  '/',
  {
    name: 'ListProducts',
    title: 'Products',
    query,
    links: listLinks,
    linksAt: { '_embedded.products': links },
    embed: ['category'],
    paging: pageLinks,
    response: { 200: listOf('products', schema, pageFields) },
  },
  function listProducts(req, res) {
    const { page, size } = req.valid.query;
    const { rows, total } = products.search(req.valid.query);
    res.resource({ page, size, total }, undefined, { products: rows });
  },
);

productRoutes.post(
  '/',
  { name: 'CreateProduct', title: 'Add a product', body, links, response: { 201: schema, 422: problemSchema } },
  function createProduct(req, res) {
    if (!categories.find(req.valid.body.categoryId)) return noSuchCategory(res);
    const id = products.add(req.valid.body);
    res.createdAtRoute('GetProduct', { id }, products.find(id));
  },
);

const oneProduct = routerById();
productRoutes.use('/:id', oneProduct);

oneProduct
  .route('/')
  .get(
    {
      name: 'GetProduct',
      embed: ['category'],
      links,
      revision: 'revision',
      response: { 200: schema },
      openapi: { summary: 'A product' },
    },
    function getProduct(req, res) {
      const product = products.find(req.valid.params.id);
      if (!product) return notFound(res);
      res.resource(product);
    },
  )
  .put(
    {
      name: 'UpdateProduct',
      links,
      body,
      revision: 'revision',
      ifMatch: 'optional', // Clients from before there were revisions send none.
      response: { 200: schema, 422: problemSchema },
      openapi: { summary: 'Change a product' },
    },
    function updateProduct(req, res) {
      const { id } = req.valid.params;
      if (!categories.find(req.valid.body.categoryId)) return noSuchCategory(res);
      if (!products.update(id, req.valid.body, req.valid.revision)) return notWritten(res, id);
      res.resource(products.find(id)!);
    },
  )
  .delete(
    { name: 'DeleteProduct', ifMatch: 'optional', response: { 204: null }, openapi: { summary: 'Delete a product' } },
    function deleteProduct(req, res) {
      const { id } = req.valid.params;
      if (!products.remove(id, req.valid.revision)) return notWritten(res, id);
      res.sendStatus(204);
    },
  );
