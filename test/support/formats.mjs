import { Type } from '@sinclair/typebox';
import { explorer, hal, halForms, hateoas, siren } from 'express-hypermedia';
import { echo, serve } from './apps.mjs';

export const [HAL, JSON_TYPE, FORMS, SIREN] = ['hal+json', 'json', 'prs.hal-forms+json', 'vnd.siren+json'].map(
  (type) => `application/${type}`,
);
export const CHROME =
  'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7';

export const body = {
  type: 'object',
  required: ['name', 'size'],
  properties: {
    name: { type: 'string', title: 'Name', minLength: 1, pattern: '[a-z]' },
    size: { type: 'integer', exclusiveMinimum: 0, default: 1 },
    on: { type: 'boolean' },
    level: Type.Union([Type.Literal(1), Type.Literal(2)]),
    mail: { anyOf: [{ $ref: '#/$defs/mail' }, { type: 'null' }] },
    password: { type: 'string', writeOnly: true },
  },
  $defs: { mail: { type: 'string', format: 'email' } },
};
export const DATA = { id: 1, name: 'tea', size: 3, on: false, level: 2, mail: null, password: 'stored' };

export function client(formats = [hal, halForms, siren, explorer()], setUp) {
  const api = hateoas({ formats, version: '1' });
  const links = {
    self: 'Item',
    update: { route: 'Item', method: 'PUT' },
    other: [2, 3].map((id) => ({ route: 'Item', method: 'PUT', values: { id } })),
    search: (_item, { template }) => template('Search', { in: 'all' }),
    any: (_item, { template }) => template('Item', {}, { method: 'PUT' }),
  };
  api.get('/items/:id', { name: 'Item', links }, (_req, res) => res.resource(DATA));
  api.put('/items/:id', { name: 'Item', body, title: 'Edit' }, echo);
  api.get('/json', { links }, (_req, res) => res.json(DATA)).get('/array', { links }, (_req, res) => res.json([DATA]));
  api.get('/items', { name: 'Search', query: { properties: { q: { type: 'string' } } } }, (req, res) =>
    res.resource({ _templates: {} }, req.query.q ? { add: { href: '/x', method: 'POST' } } : {}, {
      items: [req.links.resource(DATA, links)],
    }),
  );
  return serve(api, { setUp });
}
