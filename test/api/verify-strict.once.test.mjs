import { type } from 'arktype';
import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import * as v from 'valibot';
import { z } from 'zod';
import { echo, emittedBy, errorOf, serve } from '../support/apps.mjs';

const send = (body) => (_req, res) => res.json(body);
const pass = (_req, _res, next) => next();
const CARD = { route: 'Card', fields: { cardId: 'id' } };

const boards = (links) =>
  hateoas()
    .get('/boards/:id', { name: 'Board' }, echo)
    .get('/boards/:id/cards', { links }, echo)
    .get('/boards/:id/cards/:cardId', { name: 'Card' }, echo);

const pair = (ofSelf, ofOther, other = 'Other') =>
  hateoas()
    .get(ofSelf, { name: 'Self', links: { self: 'Self', other } }, echo)
    .get(ofOther, { name: 'Other' }, echo);

const project = (entry, query) =>
  hateoas().use(
    '/projects/:projectKey',
    Router()
      .get('/issues', { name: 'Issues', query }, echo)
      .get('/', { links: { issues: { route: 'Issues', ...entry } } }, echo),
  );

const stats = (entry, ofStats = ['1.0'], ofHome = undefined) =>
  hateoas({ version: ['1.0', '2.0'] }).use(
    '/v:version',
    Router()
      .get('/stats', { name: 'Stats', version: ofStats }, echo)
      .get('/', { version: ofHome, links: { stats: entry } }, send({})),
  );

const ofState = (schema) => project({ fields: { stat: 'state' } }, schema);
const STATE = { type: 'object', properties: { state: { type: 'string' } } };

const DOUBTFUL = {
  "a child's id in its parent's place": ['AMBIGUOUS_VALUE', "inherit: ['id']", () => boards({ self: CARD })],
  'the same in another link of the map': [
    'AMBIGUOUS_VALUE',
    'The link "board"',
    () => boards({ self: { ...CARD, inherit: ['id'] }, board: 'Board' }),
  ],
  'one field for two kinds of thing': [
    'AMBIGUOUS_VALUE',
    '/owners/id/:id',
    () => pair('/notes/id/:id', '/owners/id/:id'),
  ],
  'a typo in fields': ['OPTION_UNUSED', 'mean "projectKey"', () => project({ fields: { projetKey: 'other' } })],
  'a typo in values': ['OPTION_UNUSED', 'mean "projectKey"', () => project({ values: { projectkey: 'A' } })],
  'a key that Zod strips': ['OPTION_UNUSED', 'strips', () => ofState(z.object({ state: z.string().optional() }))],
  'a key that a JSON Schema refuses': [
    'OPTION_UNUSED',
    'refuses',
    () => ofState({ ...STATE, additionalProperties: false }),
  ],
  'a key that ArkType refuses': [
    'OPTION_UNUSED',
    'refuses',
    () => ofState(type({ '+': 'reject', 'state?': 'string' })),
  ],
  'each beside an href': ['OPTION_UNUSED', '"each" does nothing', () => boards({ all: { href: '/a', each: 'ids' } })],
  'a link back into an earlier version': ['UNKNOWN_VERSION', "version: '1.0'", () => stats('Stats')],
  'a first version before a route that has none': [
    'UNKNOWN_VERSION',
    "hateoas({ version: '1.0+' })",
    () => hateoas().get('/a', { version: '2.0+' }, send('new')).get('/a', send('old')),
  ],
  'a first version after a route that has none': [
    'UNKNOWN_VERSION',
    "hateoas({ version: '1.0+' })",
    () => hateoas().get('/a', send('old')).get('/a', { version: '2.0+' }, send('new')),
  ],
  'a later version after an unnamed range, which it does not end': [
    'UNKNOWN_VERSION',
    'Declare this one first',
    () => hateoas({ version: '1.0+' }).get('/a', send('old')).get('/a', { version: '2.0+' }, send('new')),
  ],
  'the same with a handler that takes next for its errors': [
    'UNKNOWN_VERSION',
    "hateoas({ version: '1.0+' })",
    () => hateoas().get('/a/:id', pass).get('/a/:key', { version: '2.0+' }, send('new')),
  ],
};

const RIGHT = {
  inherit: () => boards({ self: { ...CARD, inherit: ['id'] }, board: { route: 'Board', inherit: ['id'] } }),
  'a named field for the parent': () => boards({ self: { route: 'Card', fields: { cardId: 'id', id: 'boardId' } } }),
  each: () => boards({ self: 'Board', cards: { ...CARD, each: 'cards' } }),
  'a part of the same thing': () => pair('/notes/:id', '/notes/:id/history'),
  'the same thing beneath a prefix': () => pair('/users/:id', '/admin/users/:id'),
  'the same thing beneath its parent': () => pair('/users/:id', '/teams/:teamId/users/:id'),
  'a parent by a key of its own': () => pair('/shops/:shopId/items/:id', '/shops/:shopId'),
  'a field that is said to be the same': () =>
    pair('/notes/id/:id', '/owners/id/:id', { route: 'Other', fields: { id: 'id' } }),
  'a query key with no schema': () => project({ fields: { state: 'state' }, values: { page: 1 } }),
  'a query key that an open schema lets through': () => ofState(STATE),
  'a query key that a loose Zod object lets through': () => ofState(z.looseObject({})),
  'a query key of a Valibot object': () => ofState(v.object({ stat: v.optional(v.string()) })),
  'a query key in one form of a union': () =>
    ofState(z.union([z.object({ stat: z.string() }), z.object({ other: z.string() })])),
  'a query key like a parameter, which the schema names': () =>
    project({ fields: { projectKeys: 'others' } }, z.object({ projectKeys: z.string().optional() })),
  'a nested query key': () =>
    project({ fields: { 'by[state]': 'state' } }, z.object({ by: z.object({ state: z.string() }).optional() })),
  'a link that names the earlier version': () => stats({ route: 'Stats', version: '1.0' }),
  'a link to a route of both versions': () => stats('Stats', ['1.0', '2.0']),
  'a link from the earlier version alone': () => stats('Stats', ['1.0'], ['1.0']),
  'older routes that have their version': () =>
    hateoas({ version: '1.0+' }).get('/a', { version: '2.0+' }, send('new')).get('/a', send('old')),
  'a neutral route at another path or method': () =>
    hateoas().get('/a', { version: '2.0+' }, echo).post('/a', echo).get('/health', echo),
  'middleware before a versioned route': () => hateoas().all('/a', pass).get('/a', { version: '2.0+' }, echo),
};

describe("api.verify({ strict: 'all' })", () => {
  for (const [what, [code, words, build]] of Object.entries(DOUBTFUL)) {
    it(`fails for ${what}, of which strict: true only warns`, async () => {
      const { message } = errorOf(() => build().verify({ strict: 'all' }), 'CHECK_FAILED');
      expect(message).to.include(words);
      for (const strict of [true, false]) {
        const emitted = await emittedBy(() => build().verify({ strict }));
        expect(emitted.map((warning) => warning.code)).to.eql([code]);
        expect(emitted[0].message).to.include(words);
      }
    });
  }

  for (const [what, build] of Object.entries(RIGHT)) {
    it(`passes ${what}`, async () => {
      expect(await emittedBy(() => build().verify({ strict: 'all' }))).to.eql([]);
    });
  }

  it('also fails for what strict: true fails for', () => {
    const api = hateoas().get('/a', { allow: undefined }, echo);
    for (const strict of [true, 'all']) errorOf(() => api.verify({ strict }), 'CHECK_FAILED');
  });

  it('leaves the link into an earlier version as it is', async () => {
    expect((await serve(stats('Stats')).get('/api/v2')).body._links.stats.href).to.equal('/api/v1/stats');
  });

  it('names a cure that gives each client its own handler', async () => {
    const client = serve(
      hateoas({ version: '1.0+' }).get('/a', { version: '2.0+' }, send('new')).get('/a', send('old')),
    );
    expect((await client.get('/api/a')).body).to.equal('old');
    expect((await client.get('/api/a?api-version=2.0')).body).to.equal('new');
  });
});
