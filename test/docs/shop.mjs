// The api that an example with `// =>` runs in. The top of docs/reference/link-builder.md describes it to the reader.
import { hateoas, Router } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';

const object = (properties) => ({ type: 'object', properties });
const text = { type: 'string' };

/** Calls `example` in the handler of `GET /api/products?tag=green`. */
export async function inRequestToShop(example) {
  const api = hateoas();
  const params = { id: 'int' };
  const query = object({ q: text, tag: { type: 'array', items: text }, filter: object({ state: text }) });
  let run;
  api.get('/products', { name: 'ListProducts', query }, (req, res) => {
    run = (async () => example({ api, req, res, product: { id: 7, name: 'Sencha' } }))();
    run.catch(() => {}).finally(() => res.end());
  });
  api.get('/products/:id', { name: 'GetProduct', params }, echo);
  api.delete('/products/:id', { name: 'DeleteProduct', params }, echo);
  api.route('/cart').get({ name: 'Cart' }, echo).put({ name: 'Cart' }, echo);
  api.use('/v:version', Router({ version: ['1.0', '2.0'] }).get('/orders/:id', { name: 'GetOrder', params }, echo));
  await serve(api).get('/api/products?tag=green');
  await run;
}
