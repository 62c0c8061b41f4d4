// An issue tracker. It compiles with and without strict types, and the command writes its names.
import { Type } from '@sinclair/typebox';
import cors from 'cors';
import type { Request, Response } from 'express';
import { hateoas, type LinkMap, type RouteHandler, Router } from 'express-hypermedia';
import { z } from 'zod';

export interface User {
  id: string;
  name: string;
  manager?: User | null;
  issues?: Issue[];
}
export interface Label {
  id: number;
  color: string;
}
export interface Issue {
  id: number;
  projectId: number;
  title: string;
  state: 'open' | 'closed';
  createdAt: Date;
  authorId: string;
  author: User;
  labelIds: number[];
  labels: Label[];
  close(): void;
}
export const findIssue = (_projectId: number, _id: number) => ({}) as Issue;
export const findUser = (_id: string) => ({}) as User;

const problem = {
  type: 'object',
  required: ['detail'],
  properties: { detail: { type: 'string' }, code: { type: 'string', default: 'Unknown' } },
} as const;
export const issueSchema = z.object({
  id: z.int(),
  title: z.string(),
  state: z.enum(['open', 'closed']),
  createdAt: z.iso.datetime(),
  author: z.object({ name: z.string() }).optional(),
});
export const userSchema = Type.Object({ id: Type.String(), name: Type.String() });
export const pageSchema = {
  type: 'object',
  required: ['items', 'total'],
  properties: {
    items: { type: 'array', items: { $ref: '#/$defs/item' } },
    total: { type: 'integer' },
    facets: { type: 'object' },
  },
  $defs: {
    item: { type: 'object', required: ['id'], properties: { id: { type: 'integer' }, createdAt: { type: 'string' } } },
  },
} as const;

export const issueLinks: LinkMap<Issue> = {
  self: 'GetIssue',
  author: { route: 'GetUser', fields: { id: 'authorId' }, when: (issue) => issue.state === 'open' },
  manager: { route: 'GetUser', fields: { id: 'author.manager.id' }, visible: (req, issue) => req.ip === issue.title },
  similar: [{ route: 'ListIssues', fields: { q: 'title' }, values: { state: 'open' } }],
  labels: { route: 'GetLabel', each: 'labelIds' },
  red: { route: 'GetLabel', each: 'labels', when: (label: Label) => label.color === 'red' },
  search: (issue, links) => links.template('ListIssues', { projectId: issue.projectId }),
  terms: { href: '/terms' },
};

export function notFound(_req: Request, res: Response): void {
  res.status(404).json({ detail: 'There is no such thing.' });
}

export const issues = Router({ params: { projectId: 'int' }, response: { 404: problem } });

const query = z.object({
  q: z.string().optional(),
  state: z.enum(['open', 'closed']).optional(),
  page: z.int().default(1),
  label: z.array(z.int()).optional(),
  mine: z.boolean().optional(),
  created: z.object({ after: z.string() }).optional(),
});
issues.get(
  '/',
  {
    name: 'ListIssues',
    query,
    linksAt: { items: issueLinks },
    paging: (body, req) => req.links.page({ page: 1, size: 20, total: body.total }),
    response: { 200: pageSchema },
  },
  cors(),
  (req, res) => res.json({ items: [findIssue(req.valid.params.projectId, req.valid.query.page)], total: 1 }),
);

export const getOptions = {
  name: 'GetIssue',
  params: { id: 'int' },
  links: issueLinks,
  response: { 200: issueSchema },
} as const;
export const getIssue: RouteHandler<typeof getOptions, '/projects/:projectId/issues/:id', typeof issues> = (
  req,
  res,
) => {
  const issue = findIssue(req.valid.params.projectId, req.valid.params.id);
  if (!issue) return res.status(404).json({ detail: 'There is no such issue.' });
  return res.json(issue);
};
issues.get('/:id', getOptions, getIssue);

issues.route('/:id').delete(
  {
    name: 'DeleteIssue',
    params: { id: 'int' },
    allow: (_req, { projectId }) => projectId > 0,
    response: { 204: null },
  },
  (req, res) => (findIssue(req.valid.params.projectId, req.valid.params.id) ? res.sendStatus(204) : notFound(req, res)),
);

export const api = hateoas({ response: { 500: problem } });
api.get('/', { name: 'Root', links: { issues: { route: 'ListIssues', values: { projectId: 1 } } } }, (_req, res) =>
  res.json({}),
);
api.get('/users/:id', { name: 'GetUser', params: { id: 'uuid' }, response: { 200: userSchema } }, (req, res) =>
  res.json(findUser(req.valid.params.id)),
);
api.get('/labels/:id', { name: 'GetLabel', params: { id: Type.Integer({ minimum: 1 }) } }, notFound);
api.get('/boards/:kind', { name: 'GetBoard', params: { kind: { enum: ['kanban', 'scrum'] } } }, notFound);
api.get('/search', { name: 'Search', query: z.looseObject({ page: z.int().optional() }) }, notFound);
api.use('/projects/:projectId/issues', issues);

const reports = Router();
reports.get('/:year', { name: 'GetReport', version: '1.0', params: { year: 'int' } }, notFound);
reports.get('/named/:slug', { name: 'GetReport', version: '2.0' }, notFound);
api.use('/v:version/reports', reports);
