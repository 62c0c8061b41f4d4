import { hateoas } from 'express-hypermedia';
import { echo, serve } from './apps.mjs';

/** An api with some routes to link to, and one more, `/it`, with these options, that `respond` answers. */
export function blogWith(options, respond, { method = 'get', at = '/it', apiOptions, setUp } = {}) {
  const warnings = [];
  const api = hateoas({ onWarning: (warning) => warnings.push(warning), ...apiOptions });
  api[method](at, options, (req, res) => respond(res, req));
  api
    .get('/articles/:slug', { name: 'Article' }, echo)
    .put('/articles/:slug', { name: 'Edit', body: { type: 'object', properties: { title: { type: 'string' } } } }, echo)
    .delete('/articles/:slug/comments/:id', { name: 'Uncomment' }, echo)
    .get('/profiles/:username', { name: 'Profile' }, echo)
    .get('/secrets/:slug', { name: 'Secret', allow: () => false }, echo);
  const client = serve(api, { setUp });
  return {
    api,
    client,
    warnings,
    codes: () => warnings.map(({ code }) => code),
    send: (url = '/api/it') => client[method](url),
  };
}

export const selfOf = (href) => ({ _links: { self: { href: `/api${href}` } } });
