import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { z } from 'zod';
import { answer, echo, errorOf, serve } from '../support/apps.mjs';

const MOUNT = '/projects/:projectId/issues';

function tracker(options = { params: { projectId: 'int' } }) {
  const seen = [];
  const issues = Router(options)
    .use((req, _res, next) => (seen.push(req.originalUrl), next()))
    .get('/', { name: 'ListIssues' }, echo)
    .get('/:id', { name: 'GetIssue', params: { id: 'int' }, links: { self: 'GetIssue' } }, (req, res) =>
      res.json(req.valid.params),
    );
  const api = hateoas().use(MOUNT, issues);
  return { api, issues, seen, client: serve(api) };
}

describe('Router({ params })', () => {
  for (const mergeParams of [false, true]) {
    it(`converts a mount's parameter for each route, with mergeParams: ${mergeParams}`, async () => {
      const { issues, client } = tracker({ params: { projectId: 'int' }, mergeParams });
      issues.get('/plain/text', (req, res) =>
        res.json({ valid: req.valid.params.projectId, sent: req.params.projectId }),
      );
      expect((await client.get('/api/projects/3/issues')).body.params).to.eql({ projectId: 3 });
      expect((await client.get('/api/projects/3/issues/plain/text')).body).to.eql({
        valid: 3,
        ...(mergeParams && { sent: '3' }),
      });
    });
  }

  it('lets a request that fails go past the whole router and its middleware', async () => {
    const { api, issues, seen, client } = tracker();
    issues.use((_req, res) => res.status(410).end());
    api.get('/projects/:slug/issues', { name: 'BySlug' }, echo);
    expect((await client.get('/api/projects/tea/issues')).body).to.deep.include({
      route: 'BySlug',
      params: { slug: 'tea' },
    });
    expect((await client.get('/api/projects/tea/issues/7')).body).to.eql({ appNotFound: true });
    expect((await client.options('/api/projects/tea/issues/7')).status).to.equal(404);
    expect(seen).to.eql([]);
    await client.get('/api/projects/3/issues');
    expect(seen).to.eql(['/api/projects/3/issues']);
  });

  it('gives no 405 for a path that fails it', async () => {
    const client = serve(hateoas({ methodNotAllowed: true }).use(MOUNT, tracker().issues));
    expect((await client.post('/api/projects/3/issues')).status).to.equal(405);
    expect((await client.post('/api/projects/tea/issues')).status).to.equal(404);
  });

  it('tells apart two routers at one mount', async () => {
    const byId = Router({ params: { key: 'int' } }).get('/', { name: 'ById' }, echo);
    const bySlug = Router({ params: { key: /[a-z]+/ } }).get('/', { name: 'BySlug' }, echo);
    const api = hateoas().use('/:key', byId).use('/:key', bySlug);
    api.verify({ strict: 'all' });
    const { href } = api.links({ mountPath: '/api' });
    expect((await serve(api).follow(href('ById', { key: 3 }))).body.route).to.equal('ById');
    expect((await serve(api).follow(href('BySlug', { key: 'tea' }))).body.route).to.equal('BySlug');
  });

  it("transforms by a library's schema once, also for allow and a nested router", async () => {
    const allow = (_req, { projectId }) => projectId === 'P3';
    const comments = Router().get('/', { allow }, echo);
    const { issues, client } = tracker({ params: { projectId: z.string().transform((text) => `P${text}`) } });
    issues.use('/:id/comments', comments);
    expect((await client.get('/api/projects/3/issues/7/comments')).body.params).to.eql({ projectId: 'P3', id: '7' });
    expect((await client.get('/api/projects/4/issues/7/comments')).status).to.equal(403);
  });

  it('holds for the parameter of a mount further out', async () => {
    const api = hateoas().use('/projects/:projectId', Router().use('/issues', tracker().issues));
    api.verify();
    expect((await serve(api).get('/api/projects/3/issues')).body.params).to.eql({ projectId: 3 });
    expect((await serve(api).get('/api/projects/tea/issues')).status).to.equal(404);
  });

  it('may be said again beneath, but not overridden', async () => {
    const { issues, client } = tracker();
    const inner = Router({ params: { projectId: 'int' } }).get('/', { params: { projectId: 'int' } }, echo);
    issues.use('/same/again', inner);
    expect((await client.get('/api/projects/3/issues/same/again')).body.params).to.eql({ projectId: 3 });
    for (const declare of [
      () => issues.get('/a/b', { params: { projectId: 'uuid' } }, echo),
      () => issues.use('/a/b', Router({ params: { projectId: 'uuid' } }).get('/', echo)),
    ]) {
      expect(errorOf(declare, 'INVALID_OPTION').message).to.include('another constraint on "projectId"');
    }
    expect((await client.get('/api/projects/3/issues/a/b')).status).to.equal(404);
  });

  it('is obeyed by links, and by parse', async () => {
    const { api, issues, client } = tracker();
    const { href, parse } = api.links({ mountPath: '/api' });
    const { body } = await client.follow(href('GetIssue', { projectId: '3', id: 7 }));
    expect(body).to.eql({ projectId: 3, id: 7, _links: { self: { href: '/api/projects/3/issues/7' } } });
    expect(errorOf(() => href('ListIssues', { projectId: 'tea' }), 'INVALID_VALUE').message).to.include('"projectId"');
    expect(parse('/api/projects/3/issues/7').params).to.eql({ projectId: 3, id: 7 });
    expect(parse('/api/projects/tea/issues/7')).to.equal(undefined);
    issues.get(
      '/up/link',
      answer((req) => req.links.href('ListIssues')),
    );
    expect((await client.get('/api/projects/3/issues/up/link')).body.result).to.equal('/api/projects/3/issues');
  });

  it('shows in the route table and in OpenAPI', () => {
    const { api } = tracker();
    expect(api.namedRoutes.find('GetIssue').constraints).to.eql({ projectId: 'int', id: 'int' });
    const [parameter] = api.openapi({ title: 'Shop' }).paths['/projects/{projectId}/issues'].get.parameters;
    expect([parameter.name, parameter.schema.type]).to.eql(['projectId', 'integer']);
  });

  it('is refused where it is no constraint, or no mount has the parameter', () => {
    expect(errorOf(() => Router({ params: { id: 'integer' } }), 'INVALID_OPTION').message).to.include('"id"');
    const { api } = tracker({ params: { projetId: 'int' } });
    expect(errorOf(() => api.verify(), 'CHECK_FAILED').message).to.include('"projetId", which its mounts lack');
  });
});
