import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import Joi from 'joi';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { answer, errorOf, expectProblem, path, serve } from '../support/apps.mjs';

const valid = answer((req) => req.valid);
const post = (body, sent) =>
  serve(hateoas().post('/', { body }, valid))
    .post('/api')
    .send(sent);
const get = (query, search) => serve(hateoas().get('/', { query }, valid)).get(`/api?${search}`);
const detailsOf = ({ body }) =>
  Object.fromEntries(body.errors.map((one) => [one.pointer ?? one.parameter, one.detail]));

const isEven = (number) => number % 2 === 0;
const shout = (text) => text.toUpperCase();
const boom = () => {
  throw new Error('boom');
};
const rejects = async () => boom();

const valibotUser = v.object({
  name: v.pipe(v.string(), v.email(), v.transform(shout)),
  size: v.optional(v.pipe(v.number(), v.check(isEven)), 2),
});
const joiEven = (number, helpers) => (isEven(number) ? number : helpers.error('any.invalid'));

// Each has an address that comes out in capitals, and an even number that is 2 by default.
const DESCRIBED = {
  Zod: z.object({ name: z.email().transform(shout), size: z.number().refine(isEven).default(2) }),
  'Valibot with its JSON Schema': toStandardJsonSchema(valibotUser),
  ArkType: type({ name: type('string.email').pipe(shout), size: type('number').narrow(isEven).default(2) }),
  Joi: Joi.object({ name: Joi.string().email().uppercase().required(), size: Joi.number().custom(joiEven).default(2) }),
};
const UNDESCRIBED = {
  Valibot: valibotUser,
  'zod/mini': mini.object({
    name: mini.pipe(mini.email(), mini.transform(shout)),
    size: mini._default(mini.number().check(mini.refine(isEven)), 2),
  }),
  'zod/v3': z3.object({ name: z3.string().email().transform(shout), size: z3.number().refine(isEven).default(2) }),
};

describe("a library's schema", () => {
  for (const [library, schema] of Object.entries({ ...DESCRIBED, ...UNDESCRIBED })) {
    it(`of ${library} decides on a body, with its refinements, transforms and defaults`, async () => {
      expect((await post(schema, { name: 'a@b.com' })).body.result.body).to.eql({ name: 'A@B.COM', size: 2 });
      expectProblem(await post(schema, { name: { a: 1 } }), 422, 'InvalidBody');
      const response = await post(schema, { name: 'Secret "word"', size: 3 });
      expect(detailsOf(response)).to.have.keys('#/name', '#/size');
      expect(response.text).to.not.match(/secret/i);
    });
  }

  for (const [library, schema] of Object.entries(DESCRIBED)) {
    it(`of ${library} converts a query, and describes it`, async () => {
      const api = hateoas().get('/find', { name: 'Find', query: schema }, valid);
      api.verify();
      const links = api.links({ mountPath: '/api' });
      const { body } = await serve(api).follow(links.href('Find', { name: 'a@b.com', size: 4 }));
      expect(body.result.query).to.eql({ name: 'A@B.COM', size: 4 });
      expect(detailsOf(await get(schema, 'name=a@b.com&size=3'))).to.have.keys('size');
      expect(links.template('Find').href).to.equal('/api/find{?name,size}');
      expect(api.routes()[0].query.properties.size).to.include({ type: 'number', default: 2 });
      const { parameters } = api.openapi({ title: 'Find' }).paths['/find'].get;
      expect(parameters.map(({ name }) => name)).to.eql(['name', 'size']);
    });
  }

  for (const [library, schema] of Object.entries(UNDESCRIBED)) {
    it(`of ${library} gets a query as text, and has no fields`, async () => {
      expect((await get(schema, 'name=a@b.com')).body.result.query).to.eql({ name: 'A@B.COM', size: 2 });
      expect(detailsOf(await get(schema, 'name=a@b.com&size=4'))).to.have.keys('size');
      const api = hateoas().define('Find', '/find', { query: schema });
      api.verify();
      expect([api.links().template('Find').href, api.routes()[0].query]).to.eql(['/find', {}]);
    });
  }

  const toDate = (text) => new Date(text);
  const withDate = {
    Zod: z.object({ since: z.coerce.date(), page: z.number(), big: z.bigint().default(1n).transform(String) }),
    Valibot: toStandardJsonSchema(
      v.object({ since: v.pipe(v.custom(Boolean), v.transform(toDate)), page: v.number() }),
    ),
    ArkType: type({ since: type('unknown').narrow(Boolean).pipe(toDate), page: 'number' }),
  };
  for (const [library, query] of Object.entries(withDate)) {
    it(`of ${library} has as text in a query the part that it can't describe`, async () => {
      const { body } = await get(query, 'since=2024&page=2');
      expect(body.result.query).to.include({ since: '2024-01-01T00:00:00.000Z', page: 2 });
      const api = hateoas().get('/find', { name: 'Find', query }, valid);
      const { parameters } = api.openapi({ title: 'Find' }).paths['/find'].get;
      const since = { name: 'since', in: 'query', required: true, schema: { type: 'string' } };
      expect(parameters).to.deep.include(since);
      const { href } = api.links().template('Find');
      expect(href.slice('/find{?'.length, -1).split(',')).to.include.members(['since', 'page']);
    });
  }

  it('takes as text what it refuses as a number', async () => {
    const query = z.object({ n: z.union([z.number().min(10), z.string()]) });
    expect((await get(query, 'n=5')).body.result.query).to.eql({ n: '5' });
    expect((await get(query, 'n=50')).body.result.query).to.eql({ n: 50 });
  });

  it('gives the function of z.preprocess the text as it was sent, and still describes it', async () => {
    const query = z.object({
      on: z.preprocess((text) => text === 'true', z.boolean()).optional(),
      tags: z.preprocess((text) => text.split(','), z.array(z.string())),
      max: z.preprocess((text) => (text === '' ? 99 : Number(text)), z.number()),
      size: z.int(),
    });
    const expected = { on: true, tags: ['a', 'b'], max: 99, size: 2 };
    for (const schema of [query, z.preprocess((all) => all, query)]) {
      expect((await get(schema, 'on=true&tags=a,b&max=&size=2')).body.result.query).to.eql(expected);
    }
    const [route] = hateoas().get('/', { query }, valid).routes();
    expect(route.query.properties.on).to.eql({ type: 'boolean' });
  });

  it("waits for ArkType's async morph", async () => {
    const body = type({ n: 'number' }).pipe(async ({ n }) => n + 1);
    expect((await post(body, { n: 1 })).body.result.body).to.equal(2);
  });

  it("waits for Joi's external rule, which refuses by throwing", async () => {
    const body = Joi.object({ name: Joi.string().external(async (name) => (name === 'taken' ? boom() : shout(name))) });
    expect((await post(body, { name: 'free' })).body.result.body).to.eql({ name: 'FREE' });
    expectProblem(await post(body, { name: 'taken' }), 422, 'InvalidBody');
  });

  it('runs an async refinement once', async () => {
    let calls = 0;
    const isFree = async (name) => (calls++, name !== 'taken');
    const schemas = [
      z.object({ name: z.string().refine(isFree) }),
      z3.object({ name: z3.string().refine(isFree) }),
      v.objectAsync({ name: v.pipeAsync(v.string(), v.checkAsync(isFree)) }),
    ];
    for (const schema of schemas) {
      calls = 0;
      expect((await post(schema, { name: 'free' })).status).to.equal(200);
      expectProblem(await get(schema, 'name=taken'), 400, 'InvalidQuery');
      expect(calls).to.equal(2);
    }
  });

  it('sends a throw or a rejection to the error handler', async () => {
    const custom = (validate) => ({ '~standard': { version: 1, vendor: 'test', validate } });
    for (const schema of [
      z.any().refine(rejects),
      z.any().transform(boom),
      type('object').pipe(boom),
      type('object').pipe(rejects),
      custom(rejects),
    ]) {
      for (const response of [await post(schema, {}), await get(schema, 'a=1')]) {
        expect([response.status, response.body.message]).to.eql([500, 'boom']);
      }
    }
    for (const reason of [undefined, 'route']) {
      const response = await post(
        custom(() => Promise.reject(reason)),
        {},
      );
      expect([response.status, response.body.result]).to.eql([500, undefined]);
    }
  });

  it('keeps its messages, cut short, unless they hold the value', async () => {
    const saying = (message) => z.object({ a: z.any().refine(() => false, { error: ({ input }) => message(input) }) });
    const cases = [
      ['e', () => 'needs a vowel', 'needs a vowel'],
      [[1, 2, 3], () => 'takes 2 items', 'takes 2 items'],
      ['x', () => 'long '.repeat(99), `${'long '.repeat(40).slice(0, 199)}…`],
      [7, (a) => `got ${a}.`, 'is not valid'],
      [' Hunter2 ', (a) => `got ${a.trim().toLowerCase()}`, 'is not valid'],
      ['a"b\nc', (a) => `got ${JSON.stringify(a)}`, 'is not valid'],
      ['secret'.repeat(999), (a) => `got ${a.slice(0, 30)}...`, 'is not valid'],
      [{ b: [{ pin: '123' }] }, (a) => `got ${JSON.stringify(a)}`, 'is not valid'],
    ];
    for (const [a, message, detail] of cases) {
      expect(detailsOf(await post(saying(message), { a }))).to.eql({ '#/a': detail });
    }
    const reversed = v.pipe(
      v.string(),
      v.transform((text) => [...text].reverse().join('')),
      v.email(),
    );
    expect(detailsOf(await post(v.object({ a: reversed }), { a: 'hunter2' }))).to.eql({ '#/a': 'Invalid email' });
  });

  it('points at each key that Zod does not know', async () => {
    expect(detailsOf(await get(z.strictObject({}), 'a=1&b=2'))).to.have.keys('a', 'b');
  });

  it('comes after the limits, and has its failures bounded', async () => {
    const deep = JSON.parse(`${'['.repeat(70)}${']'.repeat(70)}`);
    expectProblem(await post(z.any().transform(boom), deep), 400, 'MalformedBody');
    expectProblem(await post(z.any().transform(boom), ['x'.repeat(102_400)]), 413, 'BodyTooLarge');
    const { body, text } = await post(z.array(z.string()), Array(20_000).fill(1));
    expect(body.errors).to.have.length(100);
    expect(body.detail).to.include('Only the first');
    expect(text.length).to.be.below(16_384);
  });

  it('is not what z.toJSONSchema gives', async () => {
    const body = z.toJSONSchema(z.object({ size: z.number().refine(isEven) }));
    expect((await post(body, { size: 3 })).status).to.equal(200);
    expect(detailsOf(await post(body, {}))).to.eql({ '#/size': 'is required' });
  });

  it('is not compiled by verify()', async () => {
    // The pattern is not valid under the `u` flag, which ajv uses.
    const code = z.string().regex(new RegExp('^a\\-b$'));
    const api = hateoas().post('/:code', { params: { code }, body: z.object({ code }) }, valid);
    api.verify();
    await serve(api).post('/api/a-b').send({ code: 'a-b' }).expect(200);
  });
});

describe('what would check nothing', () => {
  const string = { type: 'string' };
  const refused = [
    { name: z.string() },
    { name: v.string(), age: type('number'), city: Joi.string() },
    { name: string },
    { type: string, title: string, description: string, properties: string, required: string },
    { items: z.array(z.string()), default: z.boolean() },
    { address: { city: string }, extra: true },
  ];
  it('is INVALID_OPTION: a bare map of schemas', () => {
    for (const map of refused) {
      for (const options of [{ body: map }, { query: map }, { params: { id: map } }]) {
        expect(errorOf(() => hateoas().post('/:id', options, valid), 'INVALID_OPTION').message).to.include('bare map');
        errorOf(() => hateoas().define('A', '/:id', options), 'INVALID_OPTION');
      }
    }
  });

  it('is INVALID_OPTION: a schema of an unknown kind', () => {
    for (const body of [{ '~standard': { version: 2, validate() {} } }, new (class Schema {})(), () => true]) {
      errorOf(() => hateoas().post('/', { body }, valid), 'INVALID_OPTION');
    }
  });

  it('is not a JSON Schema with few keywords', () => {
    const taken = [{}, { properties: { name: string } }, { items: string }, { not: {} }, { 'x-note': { by: 'me' } }];
    for (const body of taken) expect(hateoas().post('/', { body }, valid).routes()[0].body).to.eql(body);
  });
});

describe("a library's schema in params", () => {
  const evens = {
    Zod: z.int().refine(isEven),
    'zod/v3': z3.coerce.number().refine(isEven),
    Valibot: v.pipe(v.string(), v.transform(Number), v.check(isEven)),
    ArkType: type('number.integer').narrow(isEven),
    Joi: Joi.number().custom(joiEven),
  };
  for (const [library, id] of Object.entries(evens)) {
    it(`of ${library} picks the route, converts the value and checks links`, async () => {
      const api = hateoas()
        .get('/:id', { name: 'Even', params: { id } }, valid)
        .define('Other', '/a/:id', { params: { id } });
      api.verify();
      const links = api.links({ mountPath: '/api' });
      expect((await serve(api).follow(links.href('Even', { id: 4 }))).body.result.params).to.eql({ id: 4 });
      await serve(api).get('/api/3').expect(404);
      for (const name of ['Even', 'Other']) errorOf(() => links.href(name, { id: 3 }), 'INVALID_VALUE');
    });
  }

  it("gets a wildcard's segments as text", async () => {
    const rest = path('rest', '0');
    const params = { [rest]: z.string().endsWith('.md').transform(shout) };
    const { body } = await serve(hateoas().get(path('/*rest', '/*'), { params }, valid)).get('/api/a/b.md');
    expect(body.result.params[rest]).to.equal('A/B.MD');
  });

  const faulty = {
    'a throw': [z.string().transform(boom), 'INVALID_VALUE'],
    "Zod's promise": [z.string().refine(async () => true), 'INVALID_OPTION'],
    "Zod's rejection": [z.string().refine(rejects), 'INVALID_OPTION'],
    "Valibot's rejection": [v.pipeAsync(v.string(), v.checkAsync(rejects)), 'INVALID_OPTION'],
    "ArkType's async morph": [type('string').pipe(rejects), 'INVALID_OPTION'],
  };
  for (const [what, [id, code]] of Object.entries(faulty)) {
    it(`fails with a warning for ${what}`, async () => {
      const warnings = [];
      const api = hateoas({ onWarning: (warning) => warnings.push(warning) });
      api.get('/:id', { name: 'Item', params: { id } }, valid);
      await serve(api).get('/api/a').expect(404);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include({ code, route: 'Item' });
      expect(warnings[0].message).to.include('"id"');
      errorOf(() => api.links().href('Item', { id: 'a' }), 'INVALID_VALUE');
    });
  }

  it('clashes only with itself, whatever its JSON Schema', async () => {
    const [even, odd] = [z.int().refine(isEven), z.int().refine((number) => !isEven(number))];
    const name = answer((req) => req.routeName);
    const api = hateoas()
      .get('/:id', { name: 'Even', params: { id: even } }, name)
      .get('/:id', { name: 'Odd', params: { id: odd } }, name);
    api.verify();
    expect((await serve(api).follow(api.links({ mountPath: '/api' }).href('Odd', { id: 3 }))).body.result).to.equal(
      'Odd',
    );
    errorOf(() => api.get('/:id', { name: 'Again', params: { id: even } }, name), 'AMBIGUOUS_ROUTE');
  });
});
