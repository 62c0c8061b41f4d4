import { expect } from 'chai';
import { responseOf, SELF } from '../support/responses.mjs';

describe('res.resource', () => {
  it('sends HAL, with embedded resources and plain data', async () => {
    const { body, type } = await responseOf((res, { links }) =>
      res.resource(
        { total: 1 },
        { all: 'Items' },
        {
          items: [links.resource({ id: 1 }, { self: 'Item' })],
          owner: { name: 'Ann', _links: { evil: {} } },
          none: [],
          absent: null,
        },
      ),
    );
    expect(type).to.equal('application/hal+json');
    expect(body).to.eql({
      total: 1,
      _links: { self: { href: '/api/it?a=%7e' }, all: { href: '/api/items' } },
      _embedded: { items: [{ id: 1, _links: SELF }], owner: { name: 'Ann' }, none: [] },
    });
  });

  it('has no default self after a write', async () => {
    expect((await responseOf((res) => res.resource({}, {}), { method: 'post' })).body).to.eql({ _links: {} });
  });

  it('takes a Resource, which also works inside any JSON', async () => {
    const make = (req) => req.links.resource({ id: 1 }, { self: 'Item' });
    const more = await responseOf((res, req) => res.resource(make(req), { update: 'Update' }));
    expect(more.body._links).to.eql({ ...SELF, update: { href: '/api/items/1', method: 'PUT' } });
    const inside = await responseOf((res, req) => res.status(404).json({ near: [make(req)] }));
    expect(inside.body).to.eql({ near: [{ id: 1, _links: SELF }] });
    expect((await responseOf((res, req) => res.json([make(req)]))).body).to.eql([{ id: 1, _links: SELF }]);
  });

  it('refuses what cannot hold links', async () => {
    for (const args of [
      [undefined],
      [null],
      [[]],
      ['a'],
      [new Date()],
      [Promise.resolve({})],
      [{}, {}, []],
      [{}, {}, { a: [1] }],
    ]) {
      expect((await responseOf((res) => res.resource(...args))).body.thrown).to.equal('INVALID_RESOURCE');
    }
  });
});
