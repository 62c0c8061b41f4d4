import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo } from '../support/apps.mjs';

describe('api.routes()', () => {
  it('lists every route in the order tried, as plain data', () => {
    const body = { type: 'object' };
    const shop = Router({ namePrefix: 'shop.', version: ['2', 'v1'] });
    const api = hateoas().use('/shop/', shop);
    shop.get('/items/:id', { name: 'Item', params: { id: /\d+/ }, title: 'An item' }, echo);
    shop.post('/', { order: -1, body, version: '2.0' }, () => {});
    api.all(/^\/old/, echo);

    const rows = api.routes();
    expect(JSON.parse(JSON.stringify(rows))).to.eql(rows);
    expect(rows.map(({ source, ...row }) => row)).to.eql([
      { name: null, method: 'POST', path: '/shop', versions: ['2.0'], constraints: {}, handler: null, order: -1, body },
      {
        name: 'shop.Item',
        method: 'GET',
        path: '/shop/items/:id',
        versions: ['1.0', '2.0'],
        constraints: { id: '/\\d+/' },
        handler: 'echo',
        order: 0,
        title: 'An item',
      },
      { name: null, method: 'ALL', path: '/^\\/old/', versions: [], constraints: {}, handler: 'echo', order: 0 },
    ]);
    const [file, line] = rows[1].source.split(':');
    expect(readFileSync(file, 'utf8').split('\n')[line - 1]).to.include("shop.get('/items/:id'");
  });
});
