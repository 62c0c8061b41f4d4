import { hateoas } from 'express-hypermedia';
import { z } from 'zod';
import { serve } from './apps.mjs';

export const HAL = 'application/hal+json';

export const issueLinks = {
  self: 'GetIssue',
  author: { route: 'GetUser', fields: { id: 'authorId' } },
  labels: { route: 'GetLabel', each: 'labelIds' },
};

export const issues = () => [
  { id: 1, authorId: 7, labelIds: [4, 9] },
  { id: 2, authorId: 8, labelIds: [] },
  { id: 3, authorId: 7, labelIds: [4] },
];

export const EMBED = ['author', 'labels', 'author.company'];

export const sendUser = (req, res) => res.json({ id: Number(req.params.id), name: 'Ann', companyId: 5 });

/**
 * An api of issues, with their authors and labels. `user` and `list` replace a handler, and `ofUser` and `ofList` add
 * to the options of its route. `fetched` gets the URL of each part.
 */
export function tracker({ options, user = sendUser, ofUser, list, ofList, setUp, at } = {}) {
  const [warnings, fetched] = [[], []];
  const api = hateoas({ onWarning: (warning) => warnings.push(warning), ...options });
  api.use((req, _res, next) => {
    if (req.embeddedIn) fetched.push(req.originalUrl);
    next();
  });
  api.get(
    '/issues',
    { name: 'ListIssues', linksAt: { items: issueLinks }, embed: EMBED, ...ofList },
    list ?? ((_req, res) => res.json({ items: issues() })),
  );
  api.get('/issues/:id', { name: 'GetIssue', links: issueLinks, embed: EMBED }, (req, res) =>
    res.json(issues()[req.params.id - 1]),
  );
  const userLinks = { self: 'GetUser', company: { route: 'GetCompany', fields: { id: 'companyId' } } };
  api.get('/users/:id', { name: 'GetUser', links: userLinks, ...ofUser }, user);
  api.get('/companies/:id', { name: 'GetCompany', links: { self: 'GetCompany' } }, (req, res) =>
    res.json({ id: Number(req.params.id), name: 'Acme' }),
  );
  api.get('/labels/:id', { name: 'GetLabel' }, (req, res) => res.json({ label: req.params.id }));
  const client = serve(api, { setUp, at });
  const get = (url, headers) => client.raw(url, { headers });
  return { api, client, get, warnings, fetched, codes: () => warnings.map(({ code }) => code) };
}

/** Middleware that gives `res.json` what `change` makes of the body. */
export const wrapping = (change) => (req, res, next) => {
  const { json } = res;
  res.json = (body) => json.call(res, change(body, req));
  next();
};

/** The same routes, each with its `response`, and one that sends its rows in `_embedded`. */
export function describedTracker({ isClosed = false, isNamed = true } = {}) {
  const objectOf = (id, shape) => {
    const schema = isClosed ? z.strictObject(shape) : z.looseObject(shape);
    return isNamed && id ? schema.meta({ id }) : schema;
  };
  const issue = objectOf('Issue', { id: z.int(), authorId: z.int(), labelIds: z.array(z.int()) });
  const user = objectOf('User', { id: z.int(), name: z.string(), companyId: z.int() });
  const sending = (schema, options) => ({ ...options, response: { 200: schema } });
  const ofList = { name: 'ListIssues', linksAt: { items: issueLinks }, embed: EMBED };
  const ofPage = { name: 'Page', linksAt: { '_embedded.issues': issueLinks }, embed: EMBED };
  const userLinks = { self: 'GetUser', company: { route: 'GetCompany', fields: { id: 'companyId' } } };
  const page = objectOf('Page', { _embedded: objectOf('', { issues: z.array(issue) }) });
  return hateoas()
    .get('/issues', sending(objectOf('', { items: z.array(issue) }), ofList), (_req, res) =>
      res.json({ items: issues() }),
    )
    .get('/page', sending(page, ofPage), (_req, res) => res.resource({}, undefined, { issues: issues() }))
    .get('/issues/:id', sending(issue, { name: 'GetIssue', links: issueLinks, embed: EMBED }), (_req, res) =>
      res.json(issues()[0]),
    )
    .get('/users/:id', sending(user, { name: 'GetUser', links: userLinks }), sendUser)
    .get('/companies/:id', sending(objectOf('', { name: z.string() }), { name: 'GetCompany' }), (_req, res) =>
      res.json({ name: 'Acme' }),
    )
    .get('/labels/:id', sending(objectOf('', { label: z.string() }), { name: 'GetLabel' }), (req, res) =>
      res.json({ label: req.params.id }),
    );
}
