import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';
import { responseOf } from '../support/responses.mjs';

describe('res.createdAtRoute', () => {
  it("sends the target's links, and self and Content-Location equal to Location", async () => {
    const data = { name: 'Tea' };
    const warnings = [];
    const options = { onWarning: (error) => warnings.push(error) };
    const { status, headers, body } = await responseOf((res) => res.createdAtRoute('Item', { id: 1, x: 2 }, data), {
      options,
    });
    expect([status, headers.location, headers['content-location']]).to.eql([
      201,
      '/api/items/1?x=2',
      '/api/items/1?x=2',
    ]);
    expect(body).to.eql({ name: 'Tea', _links: { self: { href: headers.location }, all: { href: '/api/items' } } });
    expect(warnings).to.eql([]);
  });

  it('leaks no field of data that is also the values', async () => {
    const row = { id: 1, password: 'secret' };
    expect((await responseOf((res) => res.createdAtRoute('Item', row, row))).headers.location).to.equal('/api/items/1');
  });

  it("builds the links beneath the target's mounts", async () => {
    const router = Router()
      .get('/:id', { name: 'Row', links: { all: 'Rows' } }, echo)
      .get('/', { name: 'Rows' }, echo);
    router.post('/', (_req, res) => res.createdAtRoute('Row', { tenant: 'b', id: 1 }, { id: 1 }));
    const { body } = await serve(hateoas().use('/:tenant', router)).post('/api/a');
    expect(body._links).to.eql({ self: { href: '/api/b/1' }, all: { href: '/api/b' } });
  });

  it('sends no data as an empty body, and other data as it is', async () => {
    const empty = await responseOf((res) => res.createdAtRoute('Item', { id: 1 }));
    expect([empty.status, empty.text, empty.headers['content-location']]).to.eql([201, '', undefined]);
    expect((await responseOf((res) => res.createdAtRoute('Items', {}, [{ id: 1 }]))).body).to.eql([{ id: 1 }]);
  });

  it('sets nothing if it throws', async () => {
    const { body, headers } = await responseOf((res) => res.createdAtRoute('Item', {}, {}));
    expect([body.thrown, headers.location]).to.eql(['MISSING_VALUE', undefined]);
  });

  it('leaks no field into Location from a row that it also sends as a resource', async () => {
    const row = { id: 1, password: 'secret' };
    const api = hateoas().get('/:id', { name: 'User' }, echo);
    api.post('/', (req, res) => res.createdAtRoute('User', row, req.links.resource(row)));
    expect((await serve(api).post('/api')).headers.location).to.equal('/api/1');
  });
});
