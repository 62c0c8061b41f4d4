import { expect } from 'chai';
import express from 'express';
import { hateoas, Router } from 'express-hypermedia';
import fc from 'fast-check';
import { clientOf } from '../support/apps.mjs';
import { runs } from '../support/random.mjs';
import { HAL, wrapping } from '../support/tracker.mjs';

const PLACES = ['app.use', 'router.use', 'before', 'middleware', 'allow', 'handler'];
const KINDS = ['users', 'labels', 'companies'];
const [USERS, TENANTS] = [
  ['ann', 'bo'],
  ['acme', 'zeta'],
];

/** Who is refused which row of which kind, and where. */
const protection = fc.record({
  place: fc.constantFrom(...PLACES),
  kind: fc.constantFrom(...KINDS),
  who: fc.constantFrom(...USERS, ...TENANTS),
  id: fc.integer({ min: 1, max: 3 }),
  status: fc.constantFrom(401, 403, 404, 302),
});

const id = fc.integer({ min: 1, max: 3 });

const plans = fc.record({
  protections: fc.array(protection, { minLength: 3, maxLength: 14, size: 'max' }),
  tenancy: fc.constantFrom('mount', 'cut', 'host'),
  versionBy: fc.constantFrom('default', 'path', 'query', 'header', 'accept'),
  wrapper: fc.constantFrom('none', 'envelope', 'copy', 'unlink'),
  hasReplacer: fc.boolean(),
  shape: fc.constantFrom('array', 'linksAt', 'resource'),
  rows: fc.array(fc.record({ authorId: id, labelIds: fc.array(id, { maxLength: 3 }) }), { minLength: 1, maxLength: 3 }),
  asked: fc.subarray(['author', 'labels', 'author.company'], { minLength: 1 }),
  user: fc.constantFrom(...USERS),
  tenant: fc.constantFrom(...TENANTS),
});

const plain = (body, reviver) => JSON.parse(JSON.stringify(body), reviver);

/** None gives the same if it runs twice. */
const WRAPPERS = {
  envelope: (body) => ({ data: body }),
  copy: (body) => plain(body, (key, value) => (key === 'for' ? `${value}!` : value)),
  unlink: (body) =>
    plain(body, (key, value) => (key === 'author' && /\/1\b(?!\.)/.test(value.href) ? undefined : value)),
};

function appOf({ protections, tenancy, versionBy, wrapper, hasReplacer, shape, rows }, refusedAt) {
  function refusal(place, req, kind, rowId) {
    const isFor = (one) => one.who === req.user || one.who === req.tenant;
    const found = protections.find(
      (one) => one.place === place && one.kind === kind && one.id === +rowId && isFor(one),
    );
    if (found && (req.embeddedIn || place === 'allow')) refusedAt.add(place);
    return found?.status;
  }
  const check = (place) => (req, res, next) => {
    const [, kind, rowId] = /\/(\w+)\/(\d)(?:\?|$)/.exec(req.originalUrl) ?? [];
    const status = refusal(place, req, kind, rowId);
    if (status) res.status(status).json({ secret: place });
    else next();
  };

  const router = Router({ version: ['1.0', '2.0'] }).use(check('router.use'));
  for (const kind of KINDS) {
    const links = { self: kind, company: kind === 'users' && { route: 'companies', fields: { id: 'companyId' } } };
    const allow = (req, params) => !refusal('allow', req, kind, params.id);
    const options = { name: kind, links, before: check('before'), allow };
    router.get(`/${kind}/:id`, options, check('middleware'), (req, res) =>
      check('handler')(req, res, () => {
        const own = { for: req.user, tenant: req.tenant, version: req.apiVersion };
        res.json({ id: req.params.id, companyId: 4 - req.params.id, ...own });
      }),
    );
  }
  const links = {
    author: { route: 'users', fields: { id: 'authorId' } },
    labels: { route: 'labels', each: 'labelIds' },
  };
  const [options, send] = {
    array: [{ links }, (_req, res) => res.json(rows)],
    linksAt: [{ linksAt: { 'page.rows': links } }, (_req, res) => res.json({ page: { rows } })],
    resource: [
      {},
      (req, res) => res.resource({}, { self: 'issues' }, { rows: rows.map((row) => req.links.resource(row, links)) }),
    ],
  }[shape];
  router.get('/issues', { name: 'issues', ...options, embed: ['author.company', 'labels'] }, send);

  const baseUrl = tenancy === 'cut' ? (req) => `/${req.tenant}` : undefined;
  const api = hateoas({ baseUrl, versioning: { default: '1.0' } }).use(
    versionBy === 'path' ? '/v:version' : '/',
    router,
  );
  const app = express().use((req, _res, next) => {
    req.user = req.headers.authorization;
    req.tenant = tenancy === 'host' ? req.hostname.split('.')[0] : req.url.split('/')[1];
    if (tenancy === 'cut') req.url = req.url.slice(req.tenant.length + 1);
    next();
  });
  if (hasReplacer) app.set('json replacer', (key, value) => (key === 'tenant' ? `<${value}>` : value));
  if (wrapper !== 'none') app.use(wrapping(WRAPPERS[wrapper]));
  return app.use(check('app.use')).use(tenancy === 'mount' ? '/:tenant/api' : '/api', api);
}

/** What a client makes of a body by following its links itself. */
async function followed(value, paths, follow) {
  if (typeof value !== 'object' || value === null) return value;
  for (const [key, member] of Object.entries(value)) if (key !== '_links') await followed(member, paths, follow);
  for (const relation of new Set(paths.map(([first]) => first))) {
    const link = value._links?.[relation];
    if (link === undefined) continue;
    const inner = paths.filter((path) => path[0] === relation && path.length > 1).map((path) => path.slice(1));
    const parts = [];
    for (const { href } of [link].flat()) {
      const { status, body } = await follow(href);
      if (status === 200) parts.push(await followed(body, inner, follow));
    }
    if (Array.isArray(link) || parts.length > 0) {
      (value._embedded ??= {})[relation] = Array.isArray(link) ? parts : parts[0];
    }
  }
  return value;
}

describe('the route option embed, on random apps', () => {
  it('gives each part as following its link does, and none where that is no 200', async () => {
    const refusedAt = new Set();
    let parts = 0;
    const property = fc.asyncProperty(plans, async (plan) => {
      const { tenancy, versionBy, asked, user, tenant } = plan;
      const client = clientOf(appOf(plan, refusedAt));
      const headers = {
        authorization: user,
        host: `${tenancy === 'host' ? tenant : 'www'}.example.com`,
        accept: versionBy === 'accept' ? `${HAL};v=2.0` : HAL,
        ...(versionBy === 'header' && { 'api-version': '2.0' }),
      };
      const follow = (href) => client.raw(href, { headers });
      const path = `${tenancy === 'host' ? '' : `/${tenant}`}/api${versionBy === 'path' ? '/v2' : ''}/issues`;
      const url = `${path}?${versionBy === 'query' ? 'api-version=2.0' : ''}`;

      const whole = await follow(`${url}&embed=${asked}`);
      const paths = asked.map((one) => one.split('.'));
      expect(whole.status).to.equal(200);
      expect(whole.body).to.eql(await followed((await follow(url)).body, paths, follow));
      parts += whole.text.split('"for"').length - 1;
    });
    await fc.assert(property, runs(400));
    expect([...refusedAt]).to.have.members(PLACES);
    expect(parts).to.be.above(100);
  });
});
