import { Type } from '@sinclair/typebox';
import { type } from 'arktype';
import { expect } from 'chai';
import express from 'express';
import { explorer, hateoas, routeDebugger, Router } from 'express-hypermedia';
import * as v from 'valibot';
import { z } from 'zod';
import { echo, emittedBy, errorOf, serve } from '../support/apps.mjs';
import { runCommand } from '../support/command.mjs';

const pass = (_req, _res, next) => next();
const object = (properties, required) => ({ type: 'object', properties, required });
const route = (options, method = 'get') => hateoas()[method]('/a', options, echo);
const search = (query, link) =>
  hateoas()
    .get('/search', { name: 'Search', query }, echo)
    .get('/a', { linksAt: { item: { find: link } } }, echo);
const needsQ = object({ q: { type: 'string' } }, ['q']);
const beneath = (plain) => hateoas().use('/a', Router().use(plain));

function twoMounts(sources) {
  const api = hateoas({ version: ['1', '2'], versioning: { sources } });
  return api.get('/b', { name: 'B' }, echo).get('/v:version/a', { links: { b: 'B' } }, echo);
}

const ADVICE = [
  ['GUARD_UNDEFINED', '"allow" is undefined', () => route({ allow: undefined })],
  ['GUARD_UNDEFINED', '"before" is undefined', () => route({ before: undefined })],
  ['QUERY_MISSING', 'requires "q"', () => search(needsQ, 'Search')],
  ['QUERY_MISSING', 'requires "q"', () => search(z.object({ q: z.string() }), { route: 'Search', query: { q: null } })],
  ['SCHEMA_MIXED', '"body"', () => route({ body: object({ name: z.string().min(2) }) }, 'post')],
  ['SCHEMA_MIXED', '"body"', () => route({ body: { type: 'array', items: v.string() } }, 'post')],
  ['SCHEMA_MIXED', '"query"', () => route({ query: object({ name: type('string') }) })],
  ['PATCH_DEFAULT', '"on"', () => route({ body: z.object({ on: z.boolean().default(true) }) }, 'patch')],
  ['PATCH_DEFAULT', '"a[b]"', () => route({ body: object({ a: object({ b: { default: 1 } }) }) }, 'patch')],
  ['ROUTER_NOT_MOUNTED', 'not mounted', () => beneath(express.Router().use('/b', Router()))],
  ['ROUTER_NOT_MOUNTED', 'not mounted', () => beneath(express().use(express.Router().use(Router())))],
  ['UNKNOWN_VERSION', 'cannot carry version 2.0', () => twoMounts(['path', 'header'])],
  ['OPTION_UNUSED', 'Did you mean "minLength"', () => route({ query: object({ q: { minlength: 1 } }) })],
  ['OPTION_UNUSED', 'Did you mean "required"', () => route({ query: { type: 'object', require: ['q'] } })],
  ['OPTION_UNUSED', '"maximum"', () => route({ query: object({ n: { type: 'number', max: 1 } }) })],
  ['OPTION_UNUSED', 'four parameters', () => route({ before: (_error, _req, _res, next) => next() })],
  ['OPTION_UNUSED', '"order"', () => route({ order: -1 }, 'all')],
  ['OPTION_UNUSED', 'link maps end', () => hateoas().all('/a', { links: { a: { href: '/' } } }, pass)],
  ['OPTION_UNUSED', '"when"', () => route({ links: { help: [{ href: '/help', when: () => false }] } })],
  ['OPTION_UNUSED', '"locationAt"', () => route({ name: 'A', linksAt: { a: { self: 'A' } }, locationAt: 'a' })],
  ['OPTION_UNUSED', 'takes no handlers', () => [hateoas()].find((api) => api.route('/a', pass).get(echo))],
  ['OPTION_UNUSED', 'no route has a version', () => hateoas({ versioning: { default: 'latest' } })],
  [
    'OPTION_UNUSED',
    'versioning.header',
    () => hateoas({ version: '1', versioning: { sources: ['query'], header: 'v' } }),
  ],
  [
    'OPTION_UNUSED',
    'has 3',
    () => hateoas({ version: '1', versioning: { deprecated: { 3: { since: '2026-01-01' } } } }),
  ],
  ['OPTION_UNUSED', 'no route serves', () => hateoas({ version: '1', versioning: { versions: ['2'] } })],
  ['OPTION_UNUSED', '"deprecated"', () => hateoas().all('/a', { deprecated: { since: '2026-01-01' } }, pass)],
  [
    'OPTION_UNUSED',
    'Put all() first',
    () => [hateoas()].find((api) => api.route('/a').get({ version: '2' }, echo).all(pass).get({ version: '1' }, echo)),
  ],
  ['OPTION_UNUSED', '"forwarded"', () => hateoas({ forwarded: true, mountPath: '/shop' })],
  [
    'OPTION_UNUSED',
    'no request can name',
    () => hateoas({ version: ['1', '2'], versioning: { sources: ['path'] } }).get('/a', { version: '2' }, echo),
  ],
];

const SOUND = {
  'a query key from a field': () => search(needsQ, { route: 'Search', fields: { q: 'name' } }),
  'a query key from values': () => search(needsQ, { route: 'Search', values: { q: 'tea' } }),
  'a query key with a default': () => search(z.object({ q: z.string().default('') }), 'Search'),
  "Zod's JSON Schema inside another": () => route({ body: object({ a: z.toJSONSchema(z.email()) }) }, 'post'),
  'TypeBox, with annotations': () =>
    route({ body: Type.Object({ min: Type.String({ example: 'a', 'x-type': 1, errorMessage: 'a' }) }) }, 'post'),
  'a default in a PUT': () => route({ body: object({ on: { default: true } }) }, 'put'),
  'an api beneath a plain router': () => beneath(express.Router().use(hateoas().use(Router()))),
  'a version that the query can carry': () => twoMounts(['path', 'query']),
};

describe('the advice of api.verify()', () => {
  for (const [code, words, build] of ADVICE) {
    it(`${code} (${words}) is printed by verify(), and fails it with strict`, async () => {
      const api = build();
      const [printed, ...more] = await emittedBy(() => api.verify());
      expect([printed?.code, more]).to.eql([code, []]);
      expect(printed.message).to.include(words).and.include('verify-advice.test.mjs:');
      const { problems } = errorOf(() => api.verify({ strict: true }), 'CHECK_FAILED');
      expect(problems).to.eql([{ code, message: printed.message }]);
    });
  }

  for (const [what, build] of Object.entries(SOUND)) {
    it(`is not given for ${what}`, async () => {
      expect(await emittedBy(() => build().verify())).to.eql([]);
    });
  }

  it('names an option of verify() that does not exist, and lets it be a callback', () => {
    expect(errorOf(() => hateoas().verify({ strikt: true }), 'INVALID_OPTION').message).to.include('"strict"');
    expect(() => [null, 1, new Error()].forEach(hateoas().verify)).to.not.throw();
  });

  it('is printed by the command, and fails it with --strict', async () => {
    const [lax, strict] = await Promise.all(
      [[], ['--strict']].map((flags) => runCommand('check', 'test/support/careless-api.mjs', ...flags)),
    );
    expect([lax.code, strict.code]).to.eql([0, 1]);
    for (const { stderr } of [lax, strict]) expect(stderr).to.include('GUARD_UNDEFINED');
  });
});

describe('an option that verify() cannot see to be unused', () => {
  it('warns, for explorer() and routeDebugger()', async () => {
    const emitted = await emittedBy(() => [explorer({ allow: pass }), routeDebugger({ allow: pass })]);
    expect(emitted.map(({ code }) => code)).to.eql(['OPTION_UNUSED', 'OPTION_UNUSED']);
    const { body } = await serve(hateoas().get('/', routeDebugger)).raw('/api');
    expect(body.message).to.include('routeDebugger()');
  });

  it('warns once, for "forwarded" in an app that trusts no proxy', async () => {
    const client = serve(hateoas({ forwarded: true }).get('/', (_req, res) => res.resource({})));
    const ask = () => client.get('/api').set('X-Forwarded-Prefix', '/shop');
    const emitted = await emittedBy(async () => [await ask(), await ask()]);
    expect(emitted.map(({ message }) => message.includes('trust proxy'))).to.eql([true]);
  });

  it('warns, for "when" beside "href" in the map of a handler; "visible" there is an error', async () => {
    const warnings = [];
    const api = hateoas({ onWarning: ({ code }) => warnings.push(code) });
    await serve(api.get('/', (_req, res) => res.resource({}, { a: { href: '/', when: () => false } }))).raw('/api');
    expect(warnings).to.eql(['OPTION_UNUSED']);
    errorOf(() => route({ links: { a: { href: '/', visible: () => false } } }), 'INVALID_OPTION');
  });
});
