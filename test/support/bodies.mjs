import express from 'express';
import { hateoas } from 'express-hypermedia';
import { clientOf, echo } from './apps.mjs';

/** Middleware that has `res.json` send what `change` makes of the body. */
export const wrapJson = (change) => (_req, res, next) => {
  const { json } = res;
  res.json = (body) => json.call(res, change(body));
  next();
};

/** JSON text without its links. The order of the other keys stays. */
export const withoutLinks = (text) =>
  text && JSON.stringify(JSON.parse(text, (key, value) => (key === '_links' ? undefined : value)));

const links = { self: 'Row' };
const linked = (req, row) => req.links?.resource(row, links) ?? row;

/**
 * The ways to send two rows with links: the route's options, and a handler. Each handler also runs on plain Express,
 * where it sends the same with no links.
 */
export const WAYS = {
  'one object': [{ links }, ([row], _req, res) => res.json(row)],
  rows: [{ links }, (rows, _req, res) => res.json(rows)],
  'an envelope': [{ linksAt: { rows: links } }, (rows, _req, res) => res.json({ rows })],
  'a row in a row': [{ links, linksAt: { friend: links } }, ([friend], _req, res) => res.json([{ id: 9, friend }])],
  'res.resource': [{}, ([row], _req, res) => (res.resource ? res.resource(row, links) : res.json(row))],
  'res.createdAtRoute': [
    {},
    ([row], _req, res) => (res.resource ? res.createdAtRoute('Row', { id: 1 }, row) : res.status(201).json(row)),
  ],
  'a resource': [{}, ([row], req, res) => res.json(linked(req, row))],
  resources: [{}, (rows, req, res) => res.json(rows.map((row) => linked(req, row)))],
  'resources under keys': [{}, ([a, b], req, res) => res.json({ first: linked(req, a), secret: linked(req, b) })],
  'resources in a linked row': [
    { links },
    ([a, b], req, res) => res.json({ id: 9, first: linked(req, a), secret: linked(req, b) }),
  ],
  'a resource in a resource': [{}, ([a], req, res) => res.json(linked(req, { id: 9, friend: linked(req, a) }))],
  'embedded resources': [
    {},
    (rows, req, res) =>
      res.resource
        ? res.resource({ id: 9 }, links, { rows: rows.map((row) => linked(req, row)) })
        : res.json({ id: 9, _embedded: { rows } }),
  ],
};

/**
 * What an api and plain Express answer for one of `WAYS`, each with rows of its own. `wrapper` is middleware, which
 * stands before the api, in it, or on the route.
 */
export async function bothAnswers(
  [options, respond],
  makeRows,
  { replacer, wrapper = [], place = 'app', accept, apiOptions },
) {
  const warnings = [];
  const ask = (router, ...ofRoute) => {
    const at = (here) => [(_req, _res, next) => next(), place === here ? wrapper : []];
    router.use(at('api')).get('/', ...ofRoute, at('route'), (req, res) => respond(makeRows(), req, res));
    const app = express().set('json replacer', replacer).use(at('app'), router);
    return clientOf(app).raw('/', { headers: accept && { accept } });
  };
  const api = hateoas({ onWarning: (warning) => warnings.push(warning), ...apiOptions });
  api.get('/rows/:id', { name: 'Row' }, echo);
  return { linked: await ask(api, options), plain: await ask(express.Router()), warnings };
}
