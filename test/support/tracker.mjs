import { hateoas } from 'express-hypermedia';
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
