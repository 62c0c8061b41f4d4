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
import { objectOf, text } from './common';
import { linkKey } from './link-key';
import { orderRoutes } from './orders';
import { productRoutes } from './products';

const allowedHosts = process.env.ALLOWED_HOSTS?.split(',');

export const api = hateoas({
  formats: [hal, halForms, siren, explorer()],
  versioning: { default: 'latest', deprecated: { '1.0': { since: '2026-06-01', sunset: '2027-06-01' } } },
  forwarded: true,
  signingKeys: [linkKey],
  checkResponses: Boolean(process.env.CHECK_RESPONSES),
  openapi: {
    info: { title: 'Shop', description: 'Tea and coffee, by links.', license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: '/api' }],
    security: [], // Only shipping needs the token.
    components: {
      securitySchemes: { staffToken: { type: 'http', scheme: 'bearer', description: 'The demo prints it at start.' } },
    },
  },
  // With a list of hosts, links are absolute. All hosts serve the one shop, so a signed link is good on each.
  ...(allowedHosts && { baseUrl: 'request', allowedHosts, signingScope: () => '' }),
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

const response = { 200: objectOf({ name: text, version: { type: ['string', 'null'] } }) };

/** The whole shop in a range of versions, or in none. Each has the same names, and links within itself. */
function shop(range?: string): HypermediaRouter {
  const router = Router({ version: range });
  router.get('/', { name: 'Root', links: rootLinks, response, openapi: { summary: 'Where to start' } }, (req, res) => {
    res.resource({ name: 'Tea and coffee shop', version: range ? req.apiVersion : null });
  });
  router.use('/categories', categoryRoutes(range !== undefined));
  router.use('/products', productRoutes);
  router.use(orderRoutes);
  if (range) {
    router.get('/openapi.json', { name: 'OpenApi', title: 'OpenAPI document' }, (req, res) => {
      // The server is the api's root as this client sees it: that of the version, without its last segment.
      const { pathname } = new URL(req.links.href('Root'), 'http://localhost');
      const servers = [{ url: pathname.replace(/\/[^/]+$/, '') || '/' }];
      res.json(api.openapi({ version: req.apiVersion, typedLinks: true, document: { servers } }));
    });
  }
  return router;
}

api.use(shop());
api.use('/v:version', shop('1.0+'));
api.get('/route-debugger', { name: 'RouteDebugger', title: 'The route table' }, routeDebugger());
api.verify();
