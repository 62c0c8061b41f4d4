import { expect } from 'chai';
import express from 'express';
import { hateoas, problemSchema, sendProblem } from 'express-hypermedia';
import { clientOf, errorOf, expectProblem, serve } from '../support/apps.mjs';

const GONE = { type: 'about:blank', title: 'Not Found', status: 404, detail: 'Not Found', code: 'NotFound' };
const notFound = (_req, res) => sendProblem(res, 404);

describe('sendProblem', () => {
  it("sends a document with the status's phrase and no links, in an api or outside one", async () => {
    const api = hateoas().get('/', { name: 'A', links: { self: 'A' } }, notFound);
    for (const client of [serve(api), clientOf(express().use(notFound))]) {
      await client
        .get('/api')
        .expect('Content-Type', /^application\/problem\+json/)
        .expect(404, GONE);
    }
  });

  it('merges fields, but for the status and those that are undefined', async () => {
    const fields = { type: '/no-tea', code: 'NoTea', left: 0, detail: undefined, status: 200 };
    const api = hateoas().get('/', (_req, res) => sendProblem(res, 404, fields));
    await serve(api)
      .get('/api')
      .expect(404, { ...GONE, type: '/no-tea', code: 'NoTea', left: 0 });
  });

  it('goes through onProblem', async () => {
    const onProblem = ({ status, code }, _req, res) => res.status(status).json({ error: code });
    await serve(hateoas({ onProblem }).get('/', notFound)).get('/api').expect(404, { error: 'NotFound' });
  });

  it('sends at once from onProblem, also after an await', async () => {
    const onProblem = async (problem, _req, res) => sendProblem(res, await problem.status, { ...problem, trace: 7 });
    const client = serve(hateoas({ onProblem }).get('/', notFound).put('/', { ifMatch: 'required' }, notFound));
    await client.get('/api').expect(404, { ...GONE, trace: 7 });
    expect((await client.put('/api').expect(428)).body).to.include({ code: 'PreconditionRequired', trace: 7 });
  });

  it('lets onProblem hand over to an error handler that calls it again', async () => {
    const onProblem = (problem, _req, _res, next) => next(Object.assign(new Error(), problem));
    const api = hateoas({ onProblem }).get('/', notFound);
    api.use((error, _req, res, _next) => sendProblem(res, error.status, { seen: true }));
    await serve(api)
      .get('/api')
      .expect(404, { ...GONE, seen: true });
  });

  it('asks onProblem again from a later route', async () => {
    const onProblem = ({ status }, _req, res, next) => (status === 403 ? next() : res.json({ own: status }));
    const api = hateoas({ onProblem }).get('/', { allow: () => false }, notFound);
    await serve(api.get('/', notFound)).get('/api').expect({ own: 404 });
  });

  it('does not ask the onProblem of an api that the request has left', async () => {
    const api = hateoas({ onProblem: () => expect.fail('it was asked') });
    expectProblem(await clientOf(express().use(api, notFound)).get('/'), 404, 'NotFound');
  });

  it('refuses a status that is no failure, and fields that are no object', () => {
    for (const args of [[200], [600], ['404'], [], [404, 'No tea'], [404, null]]) {
      errorOf(() => sendProblem({}, ...args), 'INVALID_OPTION');
    }
  });
});

describe('problemSchema', () => {
  const response = { 404: problemSchema, 422: problemSchema };

  it('fits what sendProblem sends', async () => {
    const api = hateoas({ checkResponses: true, onWarning: (warning) => expect.fail(warning.message) });
    api.get('/', { response }, (_req, res) => sendProblem(res, 404, { left: 0 }));
    api.post('/', { body: problemSchema }, (_req, res) => res.sendStatus(204));
    const client = serve(api);
    const { body } = await client.get('/api').expect(404);
    await client.post('/api').send(body).expect(204);
    const refusal = await client.post('/api').send({}).expect(422);
    await client.post('/api').send(refusal.body).expect(204);
  });

  it("is the same component in OpenAPI as the package's own", () => {
    const { paths, components } = hateoas()
      .post('/', { body: { type: 'object' }, response }, notFound)
      .openapi({ title: 'Shop' });
    const content = { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } };
    for (const status of [400, 404, 422]) expect(paths['/'].post.responses[status].content).to.eql(content);
    expect(components.schemas.Problem).to.eql(problemSchema);
  });
});
