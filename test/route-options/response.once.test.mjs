import { Type } from '@sinclair/typebox';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { expect } from 'chai';
import { hateoas, Router, siren } from 'express-hypermedia';
import * as v from 'valibot';
import { z } from 'zod';
import { echo, errorOf, serve } from '../support/apps.mjs';
import {
  arrayOf,
  closed,
  documentOf,
  fits,
  HAL,
  INTEGER,
  ITEM,
  JSON_TYPE,
  objectOf,
  PROBLEM,
} from '../support/openapi-documents.mjs';
import { expectValidOpenApi } from '../support/openapi.mjs';

const links = { self: 'Item' };

const apiWith = (options) => hateoas(options).get('/items/:id', { name: 'Item', links }, echo);

/** For each `_links` in a body, a copy in which that one has a link with no `href`. */
function* withBrokenLinks(value) {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, inner] of Object.entries(value)) {
    for (const broken of key === '_links' ? [{ ...inner, self: {} }] : withBrokenLinks(inner)) {
      yield Object.assign(structuredClone(value), { [key]: broken });
    }
  }
}

const zodItem = z.strictObject({ id: z.int() }).meta({ id: 'Item' });
const zodTree = z.object({
  id: z.int(),
  get children() {
    return z.array(zodTree);
  },
});
const valibotTree = v.strictObject({ id: v.number(), children: v.array(v.lazy(() => valibotTree)) });
const typeBoxTree = Type.Recursive((This) =>
  Type.Object({ id: Type.Integer(), children: Type.Array(This) }, { additionalProperties: false }),
);
const TREE = { id: 1, children: [{ id: 2, children: [{ id: 3, children: [] }] }] };
const ofTree = { links, linksAt: { children: links } };
const paging = (_body, req) => req.links.page({ page: 2, size: 1, total: 3 });

describe('the option response, in api.openapi()', () => {
  for (const [kind, schema, options, body, count] of [
    ['an open object', objectOf({ id: INTEGER }), { links }, { id: 1 }, 1],
    ['a closed object', ITEM, { links }, { id: 1 }, 1],
    ['an open component', objectOf({ id: INTEGER }, { $id: 'Item' }), { links }, { id: 1 }, 1],
    ['a closed component', zodItem, { links }, { id: 1 }, 1],
    [
      'a reference with keywords beside it',
      { $ref: '#/$defs/A', minProperties: 1, $defs: { A: ITEM } },
      { links },
      { id: 1 },
      1,
    ],
    [
      'an intersection',
      { allOf: [objectOf({ id: INTEGER }), objectOf({ a: ITEM })], unevaluatedProperties: false },
      { links, linksAt: { a: links } },
      { id: 1, a: { id: 2 } },
      2,
    ],
    [
      'a union',
      z.discriminatedUnion('k', [zodItem.extend({ k: z.literal('a') }), zodItem.extend({ k: z.literal('b') })]),
      { links },
      { id: 1, k: 'b' },
      1,
    ],
    [
      'a record',
      { type: 'object', additionalProperties: INTEGER, propertyNames: { pattern: '^[a-z]+$' }, maxProperties: 1 },
      { links },
      { id: 1 },
      1,
    ],
    [
      'the values of a record',
      z.record(z.string(), zodItem),
      { linksAt: { a: links } },
      { a: { id: 1 }, b: { id: 2 } },
      1,
    ],
    ['an array', z.array(zodItem), { links, paging }, [{ id: 1 }, { id: 2 }], 2],
    ['a tuple', Type.Tuple([ITEM, Type.Null()]), { links }, [{ id: 1 }, null], 1],
    ['an array of arrays', arrayOf(arrayOf(ITEM)), { links }, [[{ id: 1 }]], 0],
    [
      'nullable values',
      closed({ a: arrayOf({ ...ITEM, nullable: true }) }),
      { linksAt: { a: links } },
      { a: [null, { id: 1 }] },
      1,
    ],
    [
      'a nullable component',
      z.object({ a: z.array(zodItem.nullable()) }),
      { linksAt: { a: links } },
      { a: [null, { id: 1 }] },
      1,
    ],
    [
      'a page',
      closed({ rows: arrayOf(closed({ by: ITEM })) }),
      { linksAt: { 'rows.by': links }, paging },
      { rows: [{ by: { id: 1 } }] },
      2,
    ],
    [
      'a key that the schema lacks',
      { type: 'object' },
      { linksAt: { a: links, b: links } },
      { a: { id: 1 }, b: [{ id: 2 }] },
      2,
    ],
    ["Zod's tree", zodTree, ofTree, TREE, 2],
    ["Valibot's tree", toStandardJsonSchema(valibotTree), ofTree, TREE, 2],
    ["TypeBox's tree", typeBoxTree, ofTree, TREE, 2],
    ['any JSON', z.json(), { links }, { id: 1 }, 1],
    [
      'dates, transforms and unknown keys',
      z.object({ id: z.string().transform(Number), at: z.date() }),
      { links },
      { id: 1, at: new Date(0), more: 1 },
      1,
    ],
  ]) {
    it(`has _links where they are sent, in ${kind}`, async () => {
      const api = apiWith()
        .get('/it', { ...options, response: { 200: schema } }, (_req, res) => res.json(body))
        .put('/it', { body: schema }, echo);
      const document = documentOf(api);
      await expectValidOpenApi(document);
      for (const accept of ['*/*', HAL]) {
        const { type, body: sent } = await serve(api).get('/api/it').accept(accept).expect(200);
        const described = document.paths['/it'].get.responses[200].content[type].schema;
        expect(fits(document, described, sent)).to.equal(true);
        const verdicts = [...withBrokenLinks(sent)].map((broken) => fits(document, described, broken));
        expect(verdicts).to.eql(Array(count).fill(false));
      }
      expect(JSON.stringify([document.paths['/it'].put, document.components])).to.not.include('_links');
    });
  }

  it('has a property for each relation, and requires only a self that is sure to be there', () => {
    const linksOf = (map, schema = ITEM, ofApi = {}) => {
      const api = apiWith(ofApi).get('/it', { links: map, response: { 200: schema } }, echo);
      const { required, properties } = documentOf(api).paths['/it'].get.responses[200].content[JSON_TYPE].schema;
      return { ...properties._links, isRequired: required.includes('_links') };
    };
    const link = { $ref: '#/components/schemas/Link' };
    expect(linksOf({ self: 'Item', all: ['Item'], any: () => undefined, none: false })).to.eql({
      type: 'object',
      required: ['self'],
      properties: { self: link, all: arrayOf(link), any: { anyOf: [link, arrayOf(link)] } },
      isRequired: true,
    });
    expect(linksOf({ self: { route: 'Item', when: () => true } }).required).to.equal(undefined);
    expect(linksOf(links, closed({ id: { type: ['integer', 'null'] } })).required).to.equal(undefined);
    expect(linksOf(links, ITEM, { jsonLinks: false }).isRequired).to.equal(false);
  });

  it("describes a resource's own links and what it embeds", async () => {
    const handler = (req, res) => res.resource({ id: 1 }, links, { parts: [req.links.resource({ id: 2 }, links)] });
    const named = closed({ id: INTEGER, _embedded: closed({ parts: arrayOf(ITEM) }) });
    for (const [schema, count] of [
      [ITEM, 1],
      [named, 2],
    ]) {
      const api = apiWith().get('/it', { response: { 200: schema } }, handler);
      const { type, body } = await serve(api).get('/api/it');
      const document = documentOf(api);
      const described = document.paths['/it'].get.responses[200].content[type].schema;
      expect(fits(document, described, body)).to.equal(true);
      expect([...withBrokenLinks(body)].filter((broken) => !fits(document, described, broken))).to.have.length(count);
    }
  });

  it('gives each status the media types that it can be sent in', () => {
    const typesOf = (options, ofApi, method = 'post') => {
      const { responses } = documentOf(hateoas(ofApi)[method]('/', options, echo)).paths['/'][method];
      return Object.fromEntries(
        Object.entries(responses).map(([status, { content = {} }]) => [status, Object.keys(content)]),
      );
    };
    const problem = objectOf({ title: {}, status: INTEGER });
    expect(
      typesOf({
        body: ITEM,
        response: { 200: arrayOf(ITEM), 201: ITEM, 204: null, 400: null, 404: null, 409: problem, 422: ITEM },
      }),
    ).to.eql({
      200: [JSON_TYPE],
      201: [JSON_TYPE, HAL],
      204: [],
      400: [PROBLEM],
      404: [],
      409: [JSON_TYPE, PROBLEM],
      422: [JSON_TYPE, PROBLEM],
    });
    expect(typesOf({ response: { 302: null } })).to.eql({ 302: [] });
    expect(typesOf({ response: { 200: ITEM } }, {}, 'head')).to.eql({ 200: [] });
    expect(typesOf({ response: { 200: ITEM } }, { formats: [siren] })).to.eql({
      200: [JSON_TYPE, 'application/vnd.siren+json'],
    });
    expect(typesOf({ allow: () => true, response: { 204: null, 403: ITEM } }, { onProblem() {} })[403]).to.eql([
      JSON_TYPE,
    ]);
  });

  it('says JSON of any shape for a route with no response', () => {
    const { content } = documentOf(apiWith()).paths['/items/{id}'].get.responses[200];
    expect(content).to.eql({ [JSON_TYPE]: { schema: {} }, [HAL]: { schema: {} } });
  });

  it('points Link Objects along linksAt, dotted fields and inherit, and never into an array', async () => {
    const post = {
      self: { route: 'Part', inherit: ['id'] },
      by: { route: 'Item', fields: { id: 'by.id' } },
      raw: { route: 'Item', fields: { id: 'raw.id' } },
      tag: { route: 'Item', fields: { id: 'tags.id' } },
    };
    const schema = objectOf({
      post: objectOf({ part: INTEGER, by: ITEM, 'raw.id': INTEGER, tags: arrayOf(ITEM) }),
      rows: arrayOf(ITEM),
    });
    const api = apiWith()
      .get(
        '/items/:id/:part',
        { name: 'Part', linksAt: { post, rows: links, 'post.tags': links }, response: { 200: schema, 404: schema } },
        echo,
      )
      .get('/list', { links, response: { 200: arrayOf(ITEM) } }, echo);
    const document = documentOf(api);
    await expectValidOpenApi(document);
    const { responses } = document.paths['/items/{id}/{part}'].get;
    expect(responses[200].links).to.eql({
      'post.self': { operationId: 'Part', parameters: { id: '$request.path.id', part: '$response.body#/post/part' } },
      'post.by': { operationId: 'Item', parameters: { id: '$response.body#/post/by/id' } },
      'post.raw': { operationId: 'Item', parameters: { id: '$response.body#/post/raw.id' } },
    });
    expect(JSON.stringify(responses[404])).to.not.include('links');
    expect(document.paths['/list'].get.responses[200]).to.not.have.property('links');
  });
});

describe('a mistake in response or openapi', () => {
  const route = (options) => () => hateoas().get('/', options, echo);

  for (const [declare, words] of [
    [route({ response: { ok: ITEM } }), '"ok" in "response" is no status'],
    [route({ response: { 600: ITEM } }), '"600" in "response" is no status'],
    [route({ response: ITEM }), '"type" in "response" is no status'],
    [route({ response: z.object({}) }), '"response" must be schemas by status'],
    [route({ response: {} }), '"response" is empty'],
    [route({ response: { 200: undefined } }), '"response.200" must be null, or'],
    [route({ response: { 200: { id: z.int() } } }), '"response.200" is a bare map'],
    [route({ openapi: true }), '"openapi" must be a plain object, or false'],
    [route({ openapi: { sumary: 'A' } }), 'Did you mean "summary"?'],
    [route({ openapi: { tags: 'A' } }), '"tags" must be an array'],
    [route({ openapi: { 'x-n': 1n } }), "can't be written as JSON"],
    [() => hateoas().define('A', '/', { response: { 99: null } }), '"99" in "response" is no status'],
    [() => Router({ openapi: { operationId: 'A' } }), 'share an "operationId"'],
    [() => hateoas({ openapi: false }), '"openapi" must be a plain object'],
    [() => hateoas({ openapi: { securitySchemes: {} } }), '"securitySchemes" is not an option'],
  ]) {
    it(`throws at declaration: ${words}`, () => {
      expect(errorOf(declare, 'INVALID_OPTION').message).to.include(words).and.include('response.once.test.mjs:');
    });
  }

  const passOn = (_req, _res, next) => next();
  const openapi = { summary: 'A' };
  for (const [declare, code, words] of [
    [route({ response: { 200: { type: 'thing' } } }), 'INVALID_OPTION', '"response.200" schema'],
    [route({ response: { 200: objectOf({ a: z.string() }) } }), 'SCHEMA_MIXED', '"response.200"'],
    [route({ response: { 204: ITEM } }), 'OPTION_UNUSED', 'a schema for 204'],
    [() => hateoas().all('/', { response: { 200: ITEM } }, passOn), 'OPTION_UNUSED', '"response" ends'],
    [() => hateoas().get(/^\/a/, { openapi }, echo), 'OPTION_UNUSED', 'has no operation'],
    [() => hateoas().use(Router({ openapi: false }).get('/', { openapi }, echo)), 'OPTION_UNUSED', 'openapi: false'],
    [() => hateoas({ checkResponses: true }).get('/', echo), 'OPTION_UNUSED', '"checkResponses" does nothing'],
  ]) {
    it(`is found by verify(): ${words}`, () => {
      const { problems } = errorOf(() => declare().verify({ strict: true }), 'CHECK_FAILED');
      expect(problems.find((problem) => problem.code === code).message).to.include(words);
    });
  }
});
