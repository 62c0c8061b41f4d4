import { hateoas } from 'express-hypermedia';
import { echo, serve } from './apps.mjs';

export const SELF = { self: { href: '/api/items/1' } };

/** The response of a route with a link map, whose handler is `respond`. */
export async function responseOf(respond, { method = 'get', setUp, options, accept } = {}) {
  const api = hateoas(options).get('/items/:id', { name: 'Item', links: { self: 'Item', all: 'Items' } }, echo);
  api.get('/items', { name: 'Items' }, echo).put('/items/:id', { name: 'Update' }, echo);
  api[method]('/it', { links: { self: 'Item' } }, (req, res, next) => respond(res, req, next));
  const request = serve(api, { setUp })[method]('/api/it?a=%7e');
  return accept ? request.accept(accept) : request;
}
