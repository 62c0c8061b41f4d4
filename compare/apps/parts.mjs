// The functions, classes and schemas of the random apps. A plan names them, so that it stays plain JSON.
import { z } from 'zod';

const isRecord = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const mapEntries = (object, change) => Object.fromEntries(Object.entries(object).flatMap(change));

class Model {
  constructor(fields) {
    Object.assign(this, fields);
  }
}

class Presented extends Model {
  toJSON() {
    const { secret, ownerId, ...shown } = this;
    return shown;
  }
}

/** As an ORM's row: private state, read through getters. */
class Stored {
  #fields;
  constructor(fields) {
    this.#fields = fields;
  }
  get id() {
    return this.#fields.id;
  }
  get ownerId() {
    return this.#fields.ownerId;
  }
  toJSON() {
    return { ...this.#fields };
  }
}

export const SHAPES = {
  plain: (fields) => fields,
  frozen: Object.freeze,
  bare: (fields) => Object.assign(Object.create(null), fields),
  class: (fields) => new Model(fields),
  toJSON: (fields) => new Presented(fields),
  getters: (fields) => new Stored(fields),
  ownToJSON: (fields) => ({ ...fields, toJSON: () => ({ id: fields.id, owner: fields.owner }) }),
  text: (fields) => ({ ...fields, toJSON: () => 'a row' }),
};

export const SPECIAL_VALUES = {
  $undefined: undefined,
  $date: new Date(0),
  $nan: NaN,
  $surrogate: '\ud800',
};

export const REPLACERS = {
  same: (_key, value) => value,
  hide: (key, value) => (key === 'secret' ? undefined : value),
  noNulls: (_key, value) => value ?? undefined,
  euros: (_key, value) => (typeof value?.price === 'number' ? { ...value, price: value.price / 100 } : value),
  cents: (key, value) => (key === 'price' ? value * 100 : value),
  list: ['id', 'name', 'data', 'items', 'total', '_links', 'self', 'href'],
};

/** Copies data as a serializer of classes does. It knows that a `Model` has a secret. */
function serialize(value) {
  if (Array.isArray(value)) return value.map(serialize);
  if (!isRecord(value) || typeof value.toJSON === 'function') return value;
  return mapEntries(value, ([key, field]) =>
    value instanceof Model && key === 'secret' ? [] : [[key, serialize(field)]],
  );
}

/** For each, the method that it wraps, and what it hands on. */
export const WRAPPERS = {
  watchJson: ['json', (body) => body],
  envelope: ['json', (body) => ({ data: body })],
  copy: ['json', (body) => body && JSON.parse(JSON.stringify(body))],
  stamp: ['json', (body) => (isRecord(body) ? { ...body, stamp: 1 } : body)],
  serialize: ['json', serialize],
  watchSend: ['send', (body) => body],
  newline: ['send', (body) => (typeof body === 'string' ? `${body}\n` : body)],
};

const fail = () => {
  throw new Error('It failed.');
};

export const GUARDS = {
  yes: () => true,
  no: () => false,
  user: (req) => req.headers['x-user'] === 'ann',
  params: (_req, params) => params.id !== 2 && params.id !== '2' && params.tenant !== 'zeta',
  position: (req) => req.routeName?.endsWith('Item') === true || req.valid?.params.id === undefined,
  truthy: () => 1,
  throws: fail,
};

export const WHENS = {
  cheap: (row) => row.price < 1000,
  named: (row) => row.name,
  throws: fail,
};

export const VISIBLES = {
  user: (req) => req.headers['x-user'] === 'ann',
  row: (_req, row) => row.price !== 1000,
  truthy: () => 'yes',
};

export const LINK_FUNCTIONS = {
  to: (route) => (row, links) => links.to(route, { id: row.id, partId: 3, ownerId: 4 }),
  many: (route) => (row, links) => [1, 2].map((n) => links.to(route, { id: n, partId: row.id })),
  href: (route) => (row, links) => ({ href: links.href(route, { id: row.id }), title: 'By hand' }),
  template: (route) => (_row, links) => links.template(route),
  self: () => (_row, links) => links.self(),
  nothing: () => () => undefined,
  text: () => () => 'no link',
  throws: () => fail,
};

export const PAGINGS = {
  page: (_body, req) => req.links.page({ page: req.query.page ?? 2, size: 2, total: 7 }),
  offset: (_body, req) => req.links.offset({ offset: 2, limit: 2, hasNext: true }, { limit: 'max' }),
  cursor: (_body, req) => req.links.cursor({ next: 'a/b=', prev: null }),
  throws: fail,
};

export const CONSTRAINTS = { int: 'int', uuid: 'uuid', word: /\w+/, positive: { type: 'integer', minimum: 1 } };

const object = (properties, required = []) => ({ type: 'object', properties, required });

export const QUERIES = {
  search: object({ q: { type: 'string' }, page: { type: 'integer', default: 1 }, tag: { type: 'array' } }),
  required: object({ q: { type: 'string' } }, ['q']),
  nested: object({ filter: object({ state: { type: 'string' } }) }),
  zod: z.object({ q: z.string().optional(), page: z.coerce.number().optional() }),
};

export const BODIES = {
  json: object({ name: { type: 'string', minLength: 1 }, price: { type: 'number', default: 5 } }, ['name']),
  zod: z.object({ name: z.string(), price: z.number().optional() }),
};

export const RESPONSES = {
  row: { 200: object({ id: {}, name: { type: 'string' } }, ['id']), 404: null },
  rows: { 200: { type: 'array', items: object({ id: {} }) } },
  created: { 201: object({ id: {} }) },
};

export const BASE_URLS = {
  path: '/shop',
  absolute: 'https://example.org/shop',
  request: 'request',
  function: (req) => `/${req.headers['x-user'] ?? 'guest'}`,
};

export const DEPRECATIONS = {
  since: { since: '2026-01-01' },
  full: { since: '2026-01-01', sunset: '2027-01-01', link: 'https://example.org/next' },
};
