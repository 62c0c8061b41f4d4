// A client of the demo. The test writes `paths.ts` from the demo's document, and compiles and runs this beside it.
import assert from 'node:assert/strict';
import createClient from 'openapi-fetch';
import type { paths } from './paths.js';

const client = createClient<paths>({ baseUrl: process.argv[2] });

const { data: page } = await client.GET('/v2/products', { params: { query: { size: 2 } } });
assert(page);
const names: string[] = page._embedded.products.map(({ name }) => name);
assert.equal(names.length, 2);
assert.equal(page._links.next?.href, '/api/v2/products?size=2&page=2');
assert.equal(page._embedded.products[0]?._links?.self?.href, '/api/v2/products/1');

const body = { name: 'Rooibos', price: 500, categoryId: 1 };
const { data: created, response } = await client.POST('/v2/products', { body });
assert(created);
const { id } = created;
const self: string = created._links.self.href;
assert.equal(response.headers.get('location'), self);

for (const accept of ['application/json', 'application/hal+json']) {
  const read = await client.GET('/v2/products/{id}', { params: { path: { id } }, headers: { accept } });
  if (!read.data) throw new Error(read.error.detail);
  assert(read.response.headers.get('content-type')?.startsWith(accept));
  const price: number = read.data.price;
  assert.deepEqual([price, read.data._links.order?.method], [500, 'POST']);
  // @ts-expect-error A product has no such relation.
  assert.equal(read.data._links.ship, undefined);
  // @ts-expect-error Nor such a field.
  assert.equal(read.data.cost, undefined);
}

const { error } = await client.POST('/v2/products', { body: { ...body, price: -1 } });
assert(error && 'code' in error);
const code: string = error.code;
assert.deepEqual([code, error.errors?.[0]?.pointer], ['InvalidBody', '#/price']);

const order = { params: { path: { id: 2 } } };
assert.equal((await client.POST('/v2/orders/{id}/ship', order)).error?.status, 403);
const shipped = await client.POST('/v2/orders/{id}/ship', {
  ...order,
  headers: { authorization: 'Bearer staff-token' },
});
const status: 'pending' | 'paid' | 'shipped' | 'cancelled' | undefined = shipped.data?.status;
assert.equal(status, 'shipped');

const { data: category } = await client.GET('/v2/categories/{id}', { params: { path: { id: 1 } } });
assert.equal(category?.description, 'Loose leaves');
console.log('done');
