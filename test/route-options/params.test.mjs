import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { answer, echo, expectProblem, serve } from '../support/apps.mjs';

describe('the constraints of params', () => {
  it('send a request on to the next route, and convert only req.valid.params', async () => {
    const api = hateoas();
    api.get(
      '/items/:id',
      { name: 'ById', params: { id: 'int' } },
      answer((req) => [req.valid.params, { ...req.params }]),
    );
    api.get('/items/:id', { name: 'ByExternalId', params: { id: 'uuid' } }, echo).verify();
    const client = serve(api);
    expect((await client.get('/api/items/-12')).body.result).to.eql([{ id: -12 }, { id: '-12' }]);
    expect((await client.get('/api/items/123E4567-e89b-12d3-a456-426614174000')).body.route).to.equal('ByExternalId');
    for (const id of ['x', '1.0', '1e3', '0x10', '%201', '1%0A', '9007199254740992']) {
      expect((await client.get(`/api/items/${id}`)).body, id).to.eql({ appNotFound: true });
    }
  });

  it("take a RegExp for the whole value, a schema, and a mount's parameter", async () => {
    const params = { year: { type: 'integer', minimum: 2000 }, code: /a|b/im };
    const client = serve(hateoas().use('/:year', Router().get('/:code', { params }, echo)));
    expect((await client.get('/api/2026/A')).body.params).to.eql({ year: 2026, code: 'A' });
    for (const url of ['1999/a', '2026/ab', '2026/a%0Ab', '0x7FF/a']) await client.get(`/api/${url}`).expect(404);
  });

  it('run after router.param callbacks', async () => {
    const api = hateoas().get('/:id', { params: { id: 'int' } }, echo);
    api.param('id', (req, _res, next, id) => ((req.params.id = id === 'me' ? 7 : id), next()));
    expect((await serve(api).get('/api/me')).body.params).to.eql({ id: 7 });
  });

  it('give a problem for a parameter that cannot be decoded', async () => {
    expectProblem(await serve(hateoas().get('/:id', echo)).raw('/api/%E0%A4'), 400, 'MalformedPath');
  });
});
