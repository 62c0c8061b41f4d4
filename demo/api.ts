import {
  explorer,
  hal,
  halForms,
  hateoas,
  type HypermediaRouter,
  type LinkMap,
  routeDebugger,
  Router,
  siren,
} from 'express-hypermedia';
import { categoryRoutes } from './categories';
import { orderRoutes } from './orders';
import { productRoutes } from './products';

const allowedHosts = process.env.ALLOWED_HOSTS?.split(',');

export const api = hateoas({
  formats: [hal, halForms, siren, explorer()],
  versioning: { default: 'latest', deprecated: { '1.0': { since: '2026-06-01', sunset: '2027-06-01' } } },
  forwarded: true,
  // With a list of hosts, links are absolute.
  ...(allowedHosts && { baseUrl: 'request', allowedHosts }),
});

const rootLinks: LinkMap = {
  self: 'Root',
  categories: 'ListCategories',
  products: 'ListProducts',
  orders: 'ListOrders',
  search: (_root, links) => links.template('ListProducts', {}, { title: 'Search the products' }),
  v1: { route: 'Root', version: '1.0', title: 'Version 1.0' },
  v2: { route: 'Root', version: '2.0', title: 'Version 2.0' },
  'service-desc': 'OpenApi',
  routes: 'RouteDebugger',
};

/** The whole shop in one version, or in none. Each has the same names, and links within itself. */
function shop(version?: string): HypermediaRouter {
  const router = Router({ version });
  router.get('/', { name: 'Root', links: rootLinks }, (req, res) => {
    res.resource({ name: 'Tea and coffee shop', version: version ?? null });
  });
  router.use('/categories', categoryRoutes(version === '2.0'));
  router.use('/products', productRoutes);
  router.use(orderRoutes);
  if (version) {
    router.get('/openapi.json', { name: 'OpenApi', title: 'OpenAPI document' }, (req, res) => {
      // The server is the api's root: that of the version, without its last segment.
      const { pathname } = new URL(req.links.href('Root'), 'http://localhost');
      res.json(api.openapi({ title: 'Shop', version, mountPath: pathname.replace(/\/[^/]+$/, '') }));
    });
  }
  return router;
}

api.use(shop());
api.use('/v:version', shop('1.0'));
api.use('/v:version', shop('2.0'));
api.get('/route-debugger', { name: 'RouteDebugger', title: 'The route table' }, routeDebugger());
api.verify();
