import type { Response } from 'express';
import { type LinkMap, Router } from 'express-hypermedia';
import { name, notFound, paging, params, refuse } from './common';
import { categories, type Product, products } from './store';

const links: LinkMap<Product> = {
  self: 'GetProduct',
  category: { route: 'GetCategory', fields: { id: 'categoryId' } },
  collection: 'ListProducts',
  order: { route: 'OrderProduct', when: (product) => product.inStock },
  update: 'UpdateProduct',
  delete: 'DeleteProduct',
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
  refuse(res, 422, 'There is no such category.', [{ pointer: '#/categoryId', detail: 'must be the id of a category' }]);
}

export const productRoutes = Router();

productRoutes.get('/', { name: 'ListProducts', title: 'Products', query }, function listProducts(req, res) {
  const { page, size } = req.valid.query;
  const { rows, total } = products.search(req.valid.query);
  res.resource(
    { page, size, total },
    {
      ...req.links.page({ page, size, total }),
      search: req.links.template('ListProducts'),
      create: 'CreateProduct',
      up: 'Root',
    },
    { products: rows.map((product) => req.links.resource(product, links)) },
  );
});

productRoutes.post('/', { name: 'CreateProduct', title: 'Add a product', body }, function createProduct(req, res) {
  if (!categories.find(req.valid.body.categoryId)) return noSuchCategory(res);
  const id = products.add(req.valid.body);
  res.createdAtRoute('GetProduct', { id }, products.find(id));
});

productRoutes
  .route('/:id')
  .get({ name: 'GetProduct', params, links }, function getProduct(req, res) {
    const product = products.find(req.valid.params.id);
    if (!product) return notFound(res);
    res.resource(product);
  })
  .put({ name: 'UpdateProduct', params, links, body }, function updateProduct(req, res) {
    const { id } = req.valid.params;
    if (!categories.find(req.valid.body.categoryId)) return noSuchCategory(res);
    if (!products.update(id, req.valid.body)) return notFound(res);
    res.resource(products.find(id)!);
  })
  .delete({ name: 'DeleteProduct', params }, function deleteProduct(req, res) {
    if (!products.remove(req.valid.params.id)) return notFound(res);
    res.sendStatus(204);
  });
