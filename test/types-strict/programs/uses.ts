// Right uses of the tracker, which compile with and without strict types. The lines with "Always" never compile.
import cors from 'cors';
import express, { type ErrorRequestHandler, type Request, type RequestHandler, type Response } from 'express';
import {
  type Api,
  type ApiOptions,
  hateoas,
  type HypermediaRouter,
  type LinkMap,
  type RouteHandler,
  type RouteLink,
  type RouteName,
  Router,
  type RouterOptions,
} from 'express-hypermedia';
import { z } from 'zod';
import {
  api,
  findIssue,
  getIssue,
  getOptions,
  type Issue,
  issueLinks,
  issues,
  issueSchema,
  notFound,
  pageSchema,
} from './tracker';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export declare function is<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;

const issue = findIssue(1, 1);
declare const middleware: RequestHandler;
declare const onError: ErrorRequestHandler;

// Options and methods that are passed around.
declare const routerOptions: RouterOptions;
export const fromRouterOptions: [Api, ApiOptions] = [hateoas(routerOptions), routerOptions];
is<HypermediaRouter>()(Router(routerOptions));
is<Api>()({} as ReturnType<typeof hateoas>);
is<HypermediaRouter>()({} as ReturnType<typeof Router>);
express().listen(0, api.verify);
void Promise.resolve(5).then(api.verify);
void Promise.resolve(express()).then(api.verify);
api.verify({ strict: 'all' });
api.verify({ strct: true }); // Always: 'strct'
Router({ parms: {} }); // Always: 'parms'
export const plainer: [Router, express.Router, Api] = [issues, issues, api];

// Under --declaration, the type of each of these is written out.
export const { href, url, to, template, parse, resource, page, offset, cursor, self } = api.links();
export const { get, route, define, verify, openapi, routes, namedRoutes } = api;
export const { post } = issues;
export const oneRoute = issues.route('/:id');
export const { data, embedded, links } = resource(issue, issueLinks);
export const [row, document, parsed] = [routes()[0].query, openapi().paths, parse('/', 'GetIssue')];
export const { createdAtRoute, linkHeader, redirectToRoute } = {} as Response;
export const entry = issueLinks.self;
export const handlers = [getIssue];

// Router({ params })
issues.get('/a/:id', (req) => is<number>()(req.valid.params.projectId));
issues.get('/b/:id', { params: { id: 'int' } }, cors(), middleware, (req) => {
  is<number>()(req.valid.params.id);
  is<number>()(req.valid.params.projectId);
  is<{ id: string }>()(req.params);
});
issues
  .use(middleware)
  .route('/c')
  .get((req) => is<number>()(req.valid.params.projectId));
Router({ params: { day: z.string().transform((text) => new Date(text)) } }).get('/', {}, (req) =>
  is<Date>()(req.valid.params.day),
);
Router().get('/', (req) => is<unknown>()(req.valid.params.projectId));

declare const asText: RouteHandler<typeof getOptions, '/orgs/:org/projects/:projectId/issues/:id'>;
declare const saidAgain: RouteHandler<{ params: { projectId: 'int'; id: 'int' } }, '/projects/:projectId/issues/:id'>;
declare const ownPath: RouteHandler<typeof getOptions, '/:id'>;
declare const bare: RouteHandler<object, '/projects/:projectId/issues', typeof issues>;
issues.get('/:id', getOptions, middleware, asText, (req) => is<number>()(req.valid.params.id));
issues.get('/:id', getOptions, cors(), saidAgain, ownPath, notFound);
issues.get('/:id', getOptions, getIssue, onError); // Not on TypeScript 5.0
issues.route('/:id').get(getOptions, getIssue).put(getOptions, asText);
issues.get('/', bare);
issues.get('/:id', { name: 'NoConstraint' }, getIssue); // Always, at length: 'valid'

// Values
href('Root');
href('Root', {}, { query: { utm_source: 'mail' } });
href('GetIssue', { projectId: 1n, id: '7' });
href('GetIssue', { id: `${issue.id}` });
href('GetUser', { id: issue.authorId });
href('GetBoard', { kind: 'scrum' });
href('GetReport', { year: 2026, version: '1.0' });
href('GetReport', { slug: 'sales' });
href('Search', { page: 2, anything: 'else' });
href('ListIssues', { q: 5, state: null, page: undefined, label: [1, '2'], mine: true, created: { after: new Date() } });
href('ListIssues', { label: 1, 'created[after]': '2026' });
template('GetIssue', { projectId: 1 });
is<unknown>()(parse('/')?.params.anything);
declare const anyName: RouteName;
template(anyName);
export const computed: LinkMap<Issue> = { up: { route: anyName }, down: anyName };

// Link maps
const up: RouteLink<Issue> = { route: 'ListIssues', fields: { projectId: 'projectId' }, when: ({ id }) => id > 0 };
const widened = { author: { route: 'GetUser', fields: { id: 'authorId' } } };
const frozen = { author: { route: 'GetUser', fields: { id: 'authorId' } } } as const;
export const more: LinkMap<Issue> = {
  ...frozen,
  up,
  first: { route: 'GetLabel', fields: { id: 'labels.0.id' } },
  far: { route: 'GetUser', fields: { id: 'author.manager.manager.manager.id' } },
  byColor: { route: 'ListIssues', each: 'labels', fields: { q: 'color', projectId: 'projectId' } },
  others: { route: 'GetIssue', each: 'author.issues' },
  maybe: issue.id > 0 && { route: 'GetUser', values: { id: 'a' } },
};
const ofAny: LinkMap<{ authorId: string }> = {
  author: { route: 'GetUser', fields: { id: 'authorId' }, when: (row) => row.authorId },
};
export const ofMore: LinkMap<Issue>[] = [ofAny, { ...ofAny, up }]; // Not on TypeScript 5.0
export const ofUnknown: LinkMap = issueLinks;
export const untyped: LinkMap = {
  a: { route: 'GetLabel', each: 'any', fields: { id: 'thing' }, when: (item) => item.on },
};
export const open: LinkMap<Record<string, unknown>> = { a: { route: 'GetUser', fields: { id: 'any.thing' } } };
export function ofAuthored<Row extends { authorId: string }>(row: Row, res: Response) {
  const map: LinkMap<Row> = { author: { route: 'GetUser', fields: { id: 'authorId' }, when: (one) => one.authorId } };
  res.resource(row, map);
  res.resource(row, { self: { route: 'Root', when: (one) => one.authorId } });
}
api.get('/d', { links: widened, linksAt: { frozen, more } }, (_req, res) => {
  res.resource(issue, { ...issueLinks, ...frozen, up });
  res.resource(issue, { ...more, a: { route: 'Root', when: (one) => is<Issue>()(one) } });
  res.resource(issue, { a: { route: 'Root', when: (one) => is<Issue>()(one) } });
  res.resource(issue, { ...more, a: 5 }); // Always, at length: not assignable
  res.resource({ other: 1 }, issueLinks); // Always, at length: not assignable
  res.resource(issue, more).createdAtRoute('GetIssue', issue, issue);
});

// res.json
class Model {
  secret = 'a';
  toJSON() {
    return { id: 1, title: 'a', state: 'open' as const, createdAt: new Date() };
  }
}
declare const status: number;
issues.get('/e', { response: { 200: issueSchema, 204: null, 409: null } }, (req, res) => {
  res.json(issue);
  res.json(new Model());
  res.json({ id: 1, title: 'a', state: 'open', createdAt: new Date(), author: undefined, _links: {} });
  res.json({ detail: 'The status is set elsewhere.' });
  res.json(req.links.resource(issue));
  res.status(200).set('a', 'b').json(issue).end();
  res.status(204).json();
  res.status(404).json({ detail: 'a' });
  res.status(409).json({ any: 'thing' });
  res.status(418).type('json').json({ any: 'thing' });
  res.status(status).json({ any: 'thing' });
  res.send({ any: 'thing' });
  notFound(req, res);
});
issues.get('/f', { response: { 200: pageSchema } }, (req, res) => {
  res.json({ items: [req.links.resource(issue), new Model()], total: 1, facets: issue.author });
  res.json({ items: [issue] as readonly Issue[], total: 1 });
});
issues.get('/g', (_req, res) => res.json({ any: 'thing' }));
const notConst = { type: 'object', properties: { id: { type: 'integer' } } };
issues.get('/h', { response: { 200: notConst } }, (_req, res) => res.json({ any: 'thing' }));
issues.get('/i', { response: { 200: z.looseObject({ id: z.int() }) } }, (_req, res) =>
  res.json(issue).json({ id: 1, a: 2 }),
);
issues.get('/j', { response: { 200: z.object({ at: z.date() }).nullable() } }, (_req, res) =>
  res.json({ at: new Date() }).json(null),
);
const typed = (_req: Request<{ id: string }>, res: Response<{ ok: boolean }>) => void res.json({ ok: true });
issues.get('/k/:id', { response: { 200: issueSchema } }, typed);
