// This file must compile, and each line under @ts-expect-error must not.
import { Type } from '@sinclair/typebox';
import cors from 'cors';
import express, { type ErrorRequestHandler, type Request, type RequestHandler, type Response } from 'express';
import {
  explorer,
  type Format,
  hal,
  hateoas,
  HypermediaError,
  type LinkMap,
  routeDebugger,
  type RouteHandler,
  Router,
} from 'express-hypermedia';
import { z } from 'zod';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is =
  <Expected>() =>
  <Actual>(_value: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]) =>
    undefined;

const csv: Format = { mediaTypes: ['text/csv'], render: ({ data }, req) => `${String(data.id)},${req.routeName}` };
const api = hateoas({
  formats: [hal, csv, explorer()],
  baseUrl: (req) => req.baseUrl,
  onProblem: (problem, _req, res) => res.json(problem.code),
});
const plain: express.Router = Router({ mergeParams: true });
express().use('/api', api.use('/plain', plain));
api.get('/routes', routeDebugger());

const links = {
  self: 'Item',
  up: { route: 'List', fields: { id: 'listId' } },
  terms: { href: '/terms' },
  many: ['A', 'B'],
};
const params = { id: 'int' } as const;

api.get('/items/:id/:slug', { name: 'Item', params: { id: 'int' }, links }, (req, res) => {
  is<number>()(req.valid.params.id);
  is<string>()(req.valid.params.slug);
  is<string>()(req.params.id);
  is<string>()(req.links.href('Any', { id: 1 }, { version: '2.0' }));
  // @ts-expect-error: not in the path
  void req.params.other;
  res.linkHeader({ own: req.links.self(), ...req.links.page({ page: 1, size: 1, total: 1 }) });
  res.resource({ stock: 1 }, { ...links, buy: { route: 'Buy', when: (data) => data.stock > 0 } }, { items: [] });
  // @ts-expect-error: the data has no such field
  res.resource({ stock: 1 }, { buy: { route: 'Buy', when: (data) => data.stok > 0 } });
  res.status(201).createdAtRoute('Item', { id: 1 }, { id: 1 }).end();
  res.redirectToRoute('Item', undefined, { status: 301 });
  // @ts-expect-error: a misspelled option
  req.links.to('Item', {}, { titel: 'a' });
});

api.get('/a{/:year}/*rest', {}, (req) => is<{ year?: string; rest: string[] }>()(req.params));
api.get('/a/:id(\\d+)/:tab?', (req) => is<{ id: string; tab?: string }>()(req.params));
api
  .route('/a/:id')
  .get({ params, allow: (req, { id }) => id.toFixed() === req.get('id') }, (req) => is<number>()(req.valid.params.id))
  .put((req) => is<string>()(req.params.id));
Router().get('/:id', { params: { tenant: 'int', id: { enum: ['a', 'b'] } } }, (req) => {
  is<number>()(req.valid.params.tenant);
  is<'a' | 'b'>()(req.valid.params.id);
});

const query = {
  type: 'object',
  required: ['q'],
  properties: {
    q: { type: 'string' },
    page: { type: 'integer', default: 1 },
    tag: { type: 'array', items: { $ref: '#/$defs/tag' } },
  },
  $defs: { tag: { enum: ['a', 'b'] } },
} as const;
api.post('/a', { query, body: Type.Object({ name: Type.String(), age: Type.Optional(Type.Number()) }) }, (req) => {
  is<{ q: string; page: number; tag?: ('a' | 'b')[] }>()(req.valid.query);
  is<string>()(req.valid.body.name);
  is<number | undefined>()(req.valid.body.age);
});
api.put('/a', { body: z.toJSONSchema(z.object({ name: z.string() })) }, (req) => is<string>()(req.valid.body.name));
api.patch('/a', { body: { type: ['string', 'null'] } }, (req) => is<string | null>()(req.valid.body));
api.delete('/a', {}, (req) => is<unknown>()(req.valid.body));

// What an existing app has keeps compiling.
const middleware: RequestHandler = (_req, _res, next) => next();
const onError: ErrorRequestHandler = (_error, _req, res, _next) => void res.end();
const typed = async (req: Request<{ id: string }>, res: Response) => void res.json(req.links.to('Item', req.params));
const loose = (req: Request, res: Response) => void res.resource(req.valid.params);
api.get('/b/:id', { params, before: [middleware, express.json()] }, middleware, [middleware], typed, loose);
api.get('/b/:id', { name: 'B' }, middleware, (req, res) => res.json(req.params.id.length), onError); // From TypeScript 5.1 on
api.get(['/c', /d/], middleware, onError).use(onError).get<{ id: string }>('/e', typed);
api.get(
  '/f',
  { links: { a: (row, builder) => builder.to('A', { id: row.id }), b: { route: 'B', when: (row) => row.on } } },
  loose,
);
const ownQuery = (
  req: Request<object, { ok: boolean }, { name: string }, { page: string }>,
  res: Response<{ ok: boolean }>,
) => void res.json({ ok: req.query.page === req.body.name });
const ownLocals = (_req: Request, res: Response<unknown, { user: string }>) => void res.json(res.locals.user);
const merged = (req: Request<{ id: string; tenant: string }>, res: Response) => void res.json(req.params.tenant);
const child: Router = Router({ mergeParams: true });
child.get('/a', { name: 'A', links }, ownQuery).get('/b', { name: 'B' }, ownLocals).get('/:id', { params }, merged);
child.route('/:id').get({ name: 'C' }, merged).put({ name: 'D' }, ownQuery);
child.get<{ id: string }>('/:id', { name: 'E' }, (req, res) => void res.json(req.params.id.length));
child.get('/:id', { params }, cors(), express.json(), (req) => is<number>()(req.valid.params.id));
child.get('/:id', { name: 'F' }, cors(), (req) => is<string>()(req.params.id));
child.get('/:id', { query }, cors(), (req) => is<number>()(req.valid.query.page));
child.get('/:id', cors(), (req) => is<string>()(req.params.id));

const ofProduct: LinkMap<{ stock: number }> = { buy: { route: 'Buy', when: (product) => product.stock > 0 } };
api.get('/g', { links: ofProduct }, (req, res) => res.resource(req.links.resource({ stock: 1 }, ofProduct)));
is<string>()(new HypermediaError('INVALID_VALUE', 'a').message);

// @ts-expect-error: a misspelled option
api.get('/', { nmae: 'A' }, middleware);
// @ts-expect-error: a misspelled option
api.route('/').get({ name: 'A', lniks: links }, middleware);
// @ts-expect-error: no constraint
api.get('/:id', { params: { id: 'integer' } }, middleware);
// @ts-expect-error: a misspelled key of a link
api.get('/', { links: { a: { route: 'A', feilds: {} } } }, middleware);
// @ts-expect-error: a guard is synchronous
api.get('/', { allow: async () => true }, middleware);
// @ts-expect-error: a misspelled option
hateoas({ versioning: { defualt: 'latest' } });
// @ts-expect-error: an option of the api alone
Router({ baseUrl: '/a' });

// A controller in a file of its own.
const listOptions = {
  params: { id: 'int' },
  query: { type: 'object', properties: { page: { type: 'integer', default: 1 } } },
  body: Type.Object({ text: Type.String() }),
  linksAt: { rows: { self: { route: 'Row', inherit: ['id'] } } },
} as const;
const withPath: RouteHandler<typeof listOptions, '/of/:id/:slug'> = (req) => {
  is<string>()(req.params.slug);
  is<number>()(req.valid.params.id);
  is<number>()(req.valid.query.page);
  is<string>()(req.valid.body.text);
  // @ts-expect-error: not in the path
  void req.params.other;
};
const withoutPath: RouteHandler<typeof listOptions> = (req) => is<number>()(req.valid.params.id);
const withNothing: RouteHandler<{ name: 'A' }> = (req) => is<unknown>()(req.valid.body);
api.post('/of/:id/:slug', listOptions, withPath, withoutPath, withNothing);
api.route('/of/:id{/:rest}').post(listOptions, withoutPath);
api.get(
  '/rows',
  { paging: (body, req) => req.links.page({ page: body.page, size: 10, total: body.total }) },
  withNothing,
);
// @ts-expect-error: the route has no such schemas
api.post('/of/:id/:slug', { name: 'Bare' }, withPath);
