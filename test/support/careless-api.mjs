import { hateoas } from 'express-hypermedia';

const guards = {};

export const api = hateoas().get('/secrets', { allow: guards.isAdmin }, (_req, res) => res.end());
