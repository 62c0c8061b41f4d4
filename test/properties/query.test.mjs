import { IncomingMessage, ServerResponse } from 'node:http';
import { expect } from 'chai';
import express from 'express';
import { hateoas, HypermediaError } from 'express-hypermedia';
import fc from 'fast-check';
import { answer, serve } from '../support/apps.mjs';
import { runs, text, textOf } from '../support/random.mjs';

const PARSERS = ['simple', 'extended'];
const object = (properties, more) => ({ type: 'object', properties, ...more });
const list = (items) => ({ type: 'array', items });
const [string, integer] = [{ type: 'string' }, { type: 'integer' }];
const apiOf = (query) =>
  hateoas().get(
    '/',
    { name: 'Find', query },
    answer((req) => req.valid.query),
  );
const clientOf = (api, parser) => serve(api, { setUp: (app) => app.set('query parser', parser) });

// Each of these gives a schema, and the arbitrary of the values that fit it.
const scalar = fc.constantFrom(
  { schema: string, values: fc.oneof(text, textOf([...'[]=a1'], 3)).map((one) => one.toWellFormed()) },
  { schema: integer, values: fc.maxSafeInteger() },
  { schema: { type: 'number' }, values: fc.integer().map((number) => number / 8) },
  { schema: { type: 'boolean' }, values: fc.boolean() },
);
const listOf = (item, lengths) =>
  fc.tuple(item, fc.constantFrom(...lengths)).map(([{ schema, values }, length]) => ({
    schema: list(schema),
    values: fc.array(values, { minLength: length, maxLength: length }),
  }));
const objectOf = (names, property) =>
  fc
    .uniqueArray(fc.tuple(fc.constantFrom(...names), property), {
      minLength: 1,
      maxLength: 4,
      selector: ([key]) => key,
    })
    .map((entries) => {
      const each = (part) => Object.fromEntries(entries.map(([key, one]) => [key, one[part]]));
      return {
        schema: object(each('schema'), { additionalProperties: false }),
        values: fc.record(each('values'), { requiredKeys: [entries[0][0]], noNullPrototype: true }),
      };
    });
const mapOf = (item) =>
  item.map(({ schema, values }) => ({
    schema: { type: 'object', additionalProperties: schema },
    values: fc.dictionary(fc.constantFrom('0', '1', '7', '30', 'a', 'a.b', 'é =', 'valueOf'), values, {
      minKeys: 1,
      maxKeys: 3,
      noNullPrototype: true,
    }),
  }));
const valueOf = (depth) => {
  const flat = fc.oneof(scalar, listOf(scalar, [1, 1, 2, 25]));
  if (depth === 0) return flat;
  const inner = valueOf(depth - 1);
  return fc.oneof(flat, listOf(inner, [1, 2]), objectOf(['a', 'b', '0', '1', 'constructor'], inner), mapOf(inner));
};
const NAMES = ['a', 'b', 'c', '0', 'a[b]', 'a[0]', 'a[b][a]', 'b[]', 'b[a]', 'c.d', 'page[size]', 'toString'];

describe('a query', () => {
  it('comes back from a link as it went in, under both parsers, or the link is refused', async () => {
    const cases = objectOf(NAMES, valueOf(2)).chain(({ schema, values }) => fc.tuple(fc.constant(schema), values));
    let [followed, refused] = [0, 0];
    const property = fc.asyncProperty(cases, async ([schema, values]) => {
      const api = apiOf(schema);
      let href;
      try {
        href = api.links({ mountPath: '/api' }).href('Find', {}, { query: values });
      } catch (error) {
        if (!(error instanceof HypermediaError) || error.code !== 'INVALID_VALUE') throw error;
        return void refused++;
      }
      fc.pre(href.length < 15_000); // Node refuses a longer head.
      followed++;
      for (const parser of PARSERS) {
        const { body } = await clientOf(api, parser).follow(href);
        expect(body, `${parser}: ${href}`).to.eql({ result: values });
      }
    });
    await fc.assert(property, runs(200));
    expect(followed).to.be.above(3 * refused);
  });

  const SCHEMAS = [
    object({ a: {}, b: list(string), 'c[d]': string, constructor: {} }),
    object({ a: object({ b: list(object({ a: string })) }), 'b[]': list(string), 'a[0]': {} }),
    object({ a: { $ref: '#' }, b: list({ $ref: '#' }), c: { additionalProperties: { $ref: '#' } } }),
  ];
  const step = fc.constantFrom(...'ab01d', '', '99', '__proto__', 'constructor', 'prototype', 'length', 'toString');
  const bracketed = fc
    .tuple(fc.constantFrom(...'abc', 'constructor', '__proto__'), fc.array(step, { maxLength: 4 }))
    .map(([base, steps]) => base + steps.map((one) => `[${one}]`).join(''));
  const anyKey = fc.oneof(bracketed, textOf([...'ab0[]%', '%5B', '%5d', '[]', '__proto__']));
  const searchOf = (key) =>
    fc
      .array(fc.tuple(key, fc.constantFrom('=1', '=x', '=', '')), { maxLength: 8 })
      .map((pairs) => pairs.map((pair) => pair.join('')).join('&'));

  it('is answered without an error, and changes no prototype, whatever its keys', async () => {
    const shared = [Object, Object.prototype, Array.prototype, String.prototype, Object.prototype.toString];
    const snapshot = () => shared.map((one) => Reflect.ownKeys(one).map(String));
    const before = snapshot();
    const expectPlain = (value) => {
      if (typeof value !== 'object') return;
      expect([Object.prototype, Array.prototype]).to.include(Object.getPrototypeOf(value));
      expect(Object.keys(value)).to.not.include('__proto__');
      Object.values(value).forEach(expectPlain);
    };
    const handler = answer((req) => expectPlain(req.valid.query));
    const apis = SCHEMAS.map((query) => hateoas().get('/', { query }, handler));
    const property = fc.asyncProperty(fc.nat(apis.length - 1), searchOf(anyKey), async (index, search) => {
      for (const parser of PARSERS) {
        const response = await clientOf(apis[index], parser).raw(`/api?${search}`);
        if (response.status !== 200) expect(response.body.code, response.text).to.equal('InvalidQuery');
      }
      expect(snapshot()).to.eql(before);
    });
    await fc.assert(property, runs(300));
  });

  it('is the same under both parsers, for any brackets after a key that the schema names', async () => {
    const api = apiOf(object({ a: {}, b: {}, c: {}, 'c[d]': {}, constructor: {} }));
    const named = bracketed.filter((key) => !key.startsWith('__proto__'));
    const property = fc.asyncProperty(searchOf(named), async (search) => {
      const simple = await clientOf(api, 'simple').raw(`/api?${search}`);
      expect((await clientOf(api, 'extended').raw(`/api?${search}`)).body).to.eql(simple.body);
    });
    await fc.assert(property, runs(200));
  });

  it('takes steps in proportion to its length, up to 16 KB', () => {
    const shapes = fc.oneof(
      fc.array(anyKey, { minLength: 1, maxLength: 3 }).map((keys) => (index) => `${keys[index % keys.length]}=1&`),
      fc.tuple(bracketed, fc.constantFrom('', 'k')).map(
        ([key, start]) =>
          (index) =>
            `${key}[${start}${index}]=1&`,
      ),
      fc.constantFrom('[a]', '[]', '[0]', '[', ']', '[[]').map((piece) => (index) => (index === 0 ? 'a' : piece)),
      fc.constant((index) => `a[${index}]${'[a]'.repeat(60)}=1&`),
    );
    // These describe the query and pass any value, so that no validator's steps are counted.
    const apis = SCHEMAS.map((json) => {
      const validate = (value) => ({ value });
      return apiOf({ '~standard': { version: 1, vendor: 'test', validate, jsonSchema: { input: () => json } } });
    });
    const property = fc.property(fc.nat(apis.length - 1), shapes, (index, pieceAt) => {
      for (const length of [1600, 16_000]) {
        let search = '';
        for (let count = 0, pairs = 0; search.length < length && pairs < 999; count++) {
          search += pieceAt(count);
          if (search.endsWith('&')) pairs++;
        }
        expect(stepsFor(apis[index], search)).to.be.within(1, 1000 + 25 * search.length);
      }
    });
    fc.assert(property, runs(40));
  });
});

/**
 * How many times the built-ins are called, plus the items that they list or search, while a request is served. It is
 * not sent over a socket, so that all of it happens within this call.
 */
function stepsFor(api, search) {
  let steps = 0;
  const one = () => 1;
  const listed = (_self, result) => 1 + result.length;
  const searched = (self) => 1 + self.length;
  const counted = [
    [Object, ['keys', 'values', 'entries'], listed],
    [Array.prototype, ['includes', 'indexOf', 'map', 'filter', 'every', 'some', 'sort', 'concat', 'slice'], searched],
    [Array.prototype, ['push'], one],
    [String.prototype, ['indexOf', 'includes', 'startsWith', 'slice'], one],
    [Map.prototype, ['get', 'set'], one],
    [Set.prototype, ['has'], one],
  ].flatMap(([owner, names, cost]) => names.map((name) => ({ owner, name, cost, original: owner[name] })));

  const app = express().set('query parser', 'simple').use(api);
  const req = Object.assign(new IncomingMessage(), { method: 'GET', url: `/?${search}` });
  const res = new ServerResponse(req);
  for (const { owner, name, cost, original } of counted) {
    owner[name] = function (...values) {
      const result = Reflect.apply(original, this, values);
      steps += cost(this, result);
      return result;
    };
  }
  try {
    app(req, res);
  } finally {
    for (const { owner, name, original } of counted) owner[name] = original;
  }
  expect([res.writableEnded, res.statusCode < 500]).to.eql([true, true]);
  return steps;
}
