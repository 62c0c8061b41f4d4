import { type HypermediaRouter, type LinkMap, Router } from 'express-hypermedia';
import { name, notFound, params, refuse } from './common';
import { categories, type Category } from './store';

type Shown = Omit<Category, 'description'> & { description?: string };

const links: LinkMap<Shown> = {
  self: 'GetCategory',
  products: { route: 'ListProducts', fields: { category: 'id' } },
  update: 'UpdateCategory',
  delete: { route: 'DeleteCategory', when: (category) => category.productCount === 0 },
  collection: 'ListCategories',
};

const withName = { type: 'object', required: ['name'], properties: { name } } as const;

const withDescription = {
  ...withName,
  properties: { name, description: { type: 'string', title: 'Description', maxLength: 200, default: '' } },
} as const;

/** Version 2.0 gave categories a description. Clients of the older ones neither see it nor change it. */
export function categoryRoutes(hasDescription: boolean): HypermediaRouter {
  const router = Router();
  const body = hasDescription ? withDescription : withName;
  const view = ({ description, ...rest }: Category): Shown => (hasDescription ? { ...rest, description } : rest);
  const descriptionIn = (sent: { name: string; description?: string }): string | undefined =>
    hasDescription ? sent.description : undefined;

  router.get('/', { name: 'ListCategories', title: 'Categories' }, function listCategories(req, res) {
    const items = categories.all().map((category) => req.links.resource(view(category), links));
    res.resource({ total: items.length }, { create: 'CreateCategory', up: 'Root' }, { categories: items });
  });

  router.post('/', { name: 'CreateCategory', title: 'Add a category', body }, function createCategory(req, res) {
    const id = categories.add(req.valid.body.name, descriptionIn(req.valid.body));
    res.createdAtRoute('GetCategory', { id }, view(categories.find(id)!));
  });

  router
    .route('/:id')
    .get({ name: 'GetCategory', params, links }, function getCategory(req, res) {
      const category = categories.find(req.valid.params.id);
      if (!category) return notFound(res);
      res.resource(view(category));
    })
    .put({ name: 'UpdateCategory', params, links, body }, function updateCategory(req, res) {
      const { id } = req.valid.params;
      if (!categories.update(id, req.valid.body.name, descriptionIn(req.valid.body))) return notFound(res);
      res.resource(view(categories.find(id)!));
    })
    .delete({ name: 'DeleteCategory', params }, function deleteCategory(req, res) {
      const { id } = req.valid.params;
      if (categories.remove(id)) res.sendStatus(204);
      else if (categories.find(id)) refuse(res, 409, 'The category still has products. Move or delete them first.');
      else notFound(res);
    });

  return router;
}
