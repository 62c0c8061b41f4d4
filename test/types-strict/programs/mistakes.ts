// Each line with "Strict" compiles only without strict types, and its error must have the text that follows.
import { type LinkMap, type RouteHandler } from 'express-hypermedia';
import {
  api,
  findIssue,
  type getOptions,
  type Issue,
  issues,
  issueSchema,
  notFound,
  pageSchema,
  userSchema,
} from './tracker';

const { href, parse, template } = api.links();
const issue = findIssue(1, 1);
declare const text: string;

href('GetIssue', { id: 'abc' }); // Strict: "id"
href('GetIssue', { id: 1, projectId: text }); // Strict: "projectId"
href('GetUser', { id: 7 }); // Strict: "id"
href('GetLabel', { id: true }); // Strict: "id"
href('GetBoard', { kind: 'gantt' }); // Strict: "kind"
href('ListIssues', { state: 'opne' }); // Strict: "state"
href('Search', { page: 'last' }); // Strict: "page"
href('GetIssue', { id: 1, projetId: 1 }); // Strict: 'projetId'
href('ListIssues', { embed: 'author' }); // Strict: 'embed'
href('Root', { page: 1 }); // Strict: 'page'
href('GetReport', { year: 1, yaer: 1 }); // Strict: 'yaer'
template('GetIssue', { idd: 1 }); // Strict: 'idd'

export const links: LinkMap<Issue> = {
  a: { route: 'GetUser', fields: { idd: 'authorId' } }, // Strict: 'idd'
  b: { route: 'GetUser', fields: { id: 'autorId' } }, // Strict: "autorId"
  c: { route: 'GetUser', fields: { id: 'author.idd' } }, // Strict: "author.idd"
  d: { route: 'GetUser', fields: { id: 'color' } }, // Strict: "color"
  e: { route: 'ListIssues', values: { stat: 'open' } }, // Strict: 'stat'
  f: { route: 'ListIssues', values: { page: 'first' } }, // Strict: "page"
  g: { route: 'GetLabel', each: 'labelIdz' }, // Strict: "labelIdz"
  h: { route: 'GetLabel', each: 'title' }, // Strict: "title"
  i: { route: 'GetLabel', each: 'labels', fields: { id: 'colour' } }, // Strict: "colour"
  j: [{ route: 'Root', fields: { id: 'id' } }], // Strict, at length: 'id'
};
export const untyped: LinkMap = { a: { route: 'GetUser', fields: { idd: 'authorId' } } }; // Strict: 'idd'
api.get('/a', { links: { a: { route: 'GetUser', fields: { idd: 'authorId' } } } }, notFound); // Strict: "idd"
api.get('/b', { linksAt: { rows: { a: { route: 'ListIssues', values: { stat: 'open' } } } } }, notFound); // Strict: "stat"
const frozen = { a: { route: 'GetUser', fields: { idd: 'authorId' } } } as const;
api.get('/c', { links: frozen }, notFound); // Strict: idd

class Hiding {
  id = 'a';
  name = 'a';
  toJSON() {
    return { id: this.id };
  }
}
issues.get('/d', { response: { 200: issueSchema } }, (_req, res) => {
  res.json({ nonsense: true }); // Strict: 'nonsense'
  res.json({ id: '1', title: 'a', state: 'open', createdAt: 'a' }); // Strict: "id"
  res.json({ id: 1, state: 'open', createdAt: 'a' }); // Strict: 'title'
  res.json({ ...issue, author: { name: 5 } }); // Strict: "name"
  res.status(404).json({ detial: 'a' }); // Strict: 'detial'
  res.status(200).type('json').json({ detail: 'a' }); // Strict: 'detail'
  res.json(); // Strict: Expected 1 arguments
  res.resource(issue, { a: { route: 'GetUser', fields: { idd: 'authorId' } } }); // Strict: "idd"
  res.redirectToRoute('GetIssue', { id: 'abc' }); // Strict: "id"
});
issues.route('/e').get({ response: { 200: pageSchema, 400: null } }, (_req, res) => {
  res.json({ items: [{ id: 'a' }], total: 1 }); // Strict: "id"
  res.json({ items: [], total: new Date() }); // Strict: "total"
});
api.get('/f', { response: { 200: userSchema } }, (_req, res) => {
  res.json(new Hiding()); // Strict: 'toJSON'
  res.status(500).json({ message: 'a' }); // Strict: 'message'
});
export const apart: RouteHandler<typeof getOptions> = (_req, res) => res.json({ nonsense: true }); // Strict: 'nonsense'

void parse('/', 'GetIssue')?.params.idd; // Strict: 'idd'
export const id: number | undefined = parse('/', 'GetIssue')?.params.projectId; // Loose: 'unknown'
export const kind: 'kanban' | 'scrum' | undefined = parse('/', 'GetBoard')?.params.kind; // Loose: 'unknown'
