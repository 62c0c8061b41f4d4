import { type HypermediaRouter, type LinkMap, problemSchema, Router, sendProblem } from 'express-hypermedia';
import { integer, listOf, name, notFound, objectOf, routerById, text } from './common';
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

const fields = { id: integer, name: text, productCount: integer };
const plain = { $id: 'Category', ...objectOf(fields) };
const described = { $id: 'DescribedCategory', ...objectOf({ ...fields, description: text }) };

/** Declares the routes that show or take a category. Clients of a version with no description neither see nor change it. */
function addRoutes(
  router: HypermediaRouter,
  one: ReturnType<typeof routerById>,
  hasDescription: boolean,
  version?: string,
): void {
  const body = hasDescription ? withDescription : withName;
  const category = hasDescription ? described : plain;
  const view = ({ description, ...rest }: Category): Shown => (hasDescription ? { ...rest, description } : rest);
  const descriptionIn = (sent: { name: string; description?: string }): string | undefined =>
    hasDescription ? sent.description : undefined;

  router.get(
    '/',
    {
      name: 'ListCategories',
      version,
      title: 'Categories',
      links: { create: 'CreateCategory', up: 'Root' },
      linksAt: { '_embedded.categories': links },
      response: { 200: listOf('categories', category, { total: integer }) },
    },
    function listCategories(req, res) {
      const items = categories.all().map(view);
      res.resource({ total: items.length }, undefined, { categories: items });
    },
  );

  router.post(
    '/',
    { name: 'CreateCategory', version, title: 'Add a category', body, links, response: { 201: category } },
    function createCategory(req, res) {
      const id = categories.add(req.valid.body.name, descriptionIn(req.valid.body));
      res.createdAtRoute('GetCategory', { id }, view(categories.find(id)!));
    },
  );

  const response = { 200: category };
  one
    .route('/')
    .get(
      { name: 'GetCategory', version, links, response, openapi: { summary: 'A category' } },
      function getCategory(req, res) {
        const found = categories.find(req.valid.params.id);
        if (!found) return notFound(res);
        res.resource(view(found));
      },
    )
    .put(
      { name: 'UpdateCategory', version, links, body, response, openapi: { summary: 'Change a category' } },
      function updateCategory(req, res) {
        const { id } = req.valid.params;
        if (!categories.update(id, req.valid.body.name, descriptionIn(req.valid.body))) return notFound(res);
        res.resource(view(categories.find(id)!));
      },
    );
}

export function categoryRoutes(hasVersions: boolean): HypermediaRouter {
  const one = routerById();
  const router = Router({ openapi: { tags: ['Categories'] } }).use('/:id', one);
  addRoutes(router, one, false);
  // Version 2.0 gave categories a description. From there on, these take over from the routes of the same names.
  if (hasVersions) addRoutes(router, one, true, '2.0+');

  const response = { 204: null, 409: problemSchema };
  const openapi = { summary: 'Delete an empty category' };
  one.delete('/', { name: 'DeleteCategory', response, openapi }, function deleteCategory(req, res) {
    const { id } = req.valid.params;
    if (categories.remove(id)) res.sendStatus(204);
    else if (!categories.find(id)) notFound(res);
    else sendProblem(res, 409, { detail: 'The category still has products. Move or delete them first.' });
  });
  return router;
}
