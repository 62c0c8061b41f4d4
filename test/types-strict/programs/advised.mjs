// An api that works, and gets advice of a kind that fails only `strict: 'all'`.
import { hateoas } from 'express-hypermedia';

const query = { type: 'object', properties: { page: { type: 'integer', minimum: 1, default: 0 } } };

export const api = hateoas().get('/', { name: 'Root', query }, (_req, res) => res.end());
