import { Type } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import fc from 'fast-check';
import { serve } from '../support/apps.mjs';
import { runs } from '../support/random.mjs';

const KEYS = ['a', 'b', 'kind'];
const key = fc.constantFrom(...KEYS);
const text = fc.constantFrom('', 'a', 'b', 'ab', 'abc', 'é1');
const number = fc.constantFrom(0, 1, 2, 3, 6, -1, 1.5, 2 ** 53 - 1);
const scalar = fc.oneof(text, number, fc.boolean());
const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const { json } = fc.letrec((tie) => ({
  json: fc.oneof({ maxDepth: 2 }, scalar, fc.constant(null), few(tie('json')), fc.dictionary(key, tie('json'))),
}));

const some = (options) => fc.record(options, { requiredKeys: [], noNullPrototype: true });
const size = fc.nat(3);

/** A schema, and values that mostly have its shape. */
const sample = (schema, shaped) => ({ schema, value: fc.oneof({ weight: 9, arbitrary: shaped }, json) });
const schemasOf = (samples) => samples.map(({ schema }) => schema);
const valuesOf = (samples) => samples.map(({ value }) => value);
const merged = (...objects) => fc.tuple(...objects).map((values) => Object.assign({}, ...values));
const strayKey = fc.oneof({ weight: 4, arbitrary: fc.constant({}) }, fc.record({ stray: json }));

function objectOf(fields, options) {
  const entries = Object.entries(fields);
  const properties = entries.map(([name, [{ schema }, isOptional]]) => [name, Type.Optional(schema, isOptional)]);
  const values = Object.fromEntries(entries.map(([name, [{ value }]]) => [name, value]));
  const value = fc.oneof({ weight: 3, arbitrary: fc.record(values) }, some(values));
  return { schema: Type.Object(Object.fromEntries(properties), options), value: merged(value, strayKey) };
}

const unionOf = (forms) => sample(Type.Union(schemasOf(forms)), fc.oneof(...valuesOf(forms)));
const literalOf = (value) => sample(Type.Literal(value), fc.constant(value));

function treeOf(leaf, $id) {
  const schema = Type.Recursive((self) => Type.Union([leaf.schema, Type.Object({ kids: Type.Array(self) })]), { $id });
  const level = (below) => fc.oneof(leaf.value, fc.record({ kids: few(below) }));
  return sample(schema, level(level(leaf.value)));
}

let lastId = 0;
const { any } = fc.letrec((tie) => ({
  fields: fc.dictionary(key, fc.tuple(tie('any'), fc.boolean())),
  any: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.oneof(
      some({ minLength: size, maxLength: size, pattern: fc.constant('^a') }).map((o) => sample(Type.String(o), text)),
      some({ minimum: size, exclusiveMaximum: number }).map((o) => sample(Type.Number(o), number)),
      some({ maximum: number, multipleOf: fc.constantFrom(2, 3) }).map((o) => sample(Type.Integer(o), number)),
      fc.constantFrom(Type.Boolean(), Type.Null(), Type.Never()).map((one) => sample(one, json)),
      scalar.map(literalOf),
      fc.constant(unionOf(Array.from({ length: 25 }, (_, index) => literalOf(index)))),
    ),
    fc
      .tuple(tie('any'), some({ minItems: size, maxItems: size, uniqueItems: fc.boolean() }))
      .map(([item, options]) => sample(Type.Array(item.schema, options), few(item.value))),
    few(tie('any')).map((items) => sample(Type.Tuple(schemasOf(items)), fc.tuple(...valuesOf(items)))),
    fc
      .tuple(tie('fields'), some({ additionalProperties: fc.constantFrom(false, Type.Number()), maxProperties: size }))
      .map(([fields, options]) => objectOf(fields, options)),
    tie('any').map((item) => sample(Type.Record(Type.String(), item.schema), fc.dictionary(key, item.value))),
    few(tie('any'), 2).map(unionOf),
    few(fc.tuple(tie('fields'), text, fc.boolean()), 2).map((forms) =>
      unionOf(forms.map(([fields, tag, isOptional]) => objectOf({ ...fields, kind: [literalOf(tag), isOptional] }))),
    ),
    fc
      .tuple(few(tie('fields').map(objectOf), 2), some({ unevaluatedProperties: fc.constant(false) }))
      .map(([parts, options]) => sample(Type.Intersect(schemasOf(parts), options), merged(...valuesOf(parts)))),
    tie('any').map((inner) => sample(Type.Not(inner.schema), inner.value)),
    tie('any').map((leaf) => {
      const tree = treeOf(leaf, `Tree${lastId++}`);
      return objectOf({ a: [tree, false], b: [tree, true] });
    }),
  ),
}));

/** TypeBox throws where `unevaluatedProperties` meets a null. */
function hasVerdict(schema, value) {
  try {
    Value.Check(schema, value);
    return true;
  } catch {
    return false;
  }
}

/** Whether a route accepts each value, and whether TypeBox does. */
async function verdictsOf(schema, values) {
  const body = Type.Object({ value: schema });
  const client = serve(hateoas().post('/', { body }, (_req, res) => res.end()));
  const verdicts = { route: [], typeBox: values.map((value) => Value.Check(body, { value })) };
  for (const value of values) {
    const { status, text } = await client.post('/api').send({ value });
    expect(status, text).to.be.oneOf([200, 422]);
    verdicts.route.push(status === 200);
  }
  return verdicts;
}

describe('a route with a TypeBox schema', () => {
  it("accepts what TypeBox's own checker accepts", async () => {
    const cases = any.chain(({ schema, value }) =>
      fc.tuple(fc.constant(schema), fc.array(value, { minLength: 5, maxLength: 5 })),
    );
    const seen = [];
    await fc.assert(
      fc.asyncProperty(cases, async ([schema, values]) => {
        const sent = JSON.parse(JSON.stringify(values)).filter((value) => hasVerdict(schema, value));
        const { route, typeBox } = await verdictsOf(schema, sent);
        expect(route).to.eql(typeBox);
        seen.push(...route);
      }),
      runs(160),
    );
    expect(seen.filter(Boolean).length / seen.length, 'the share accepted').to.be.within(0.25, 0.75);
  });

  for (const [difference, schema, value, isAccepted] of [
    ['refuses an integer that is not safe', Type.Integer(), 2 ** 53, false],
    ['reads multipleOf in decimals', Type.Number({ multipleOf: 0.01 }), 19.99, true],
    ['counts a length in code points', Type.String({ maxLength: 1 }), '😀', true],
    ['reads a pattern with the u flag', Type.String({ pattern: '^\\p{L}$' }), 'é', true],
    ['knows formats that were not registered', Type.String({ format: 'email' }), 'a@example.com', true],
    [
      'wants a required key that may hold anything',
      Type.Object({ a: Type.Union([Type.Null(), Type.Any()]) }),
      {},
      false,
    ],
    ['fills in defaults first', Type.Object({ a: Type.Number({ default: 1 }) }), {}, true],
    [
      'drops the links that a client sends back',
      Type.Object({}, { additionalProperties: false }),
      { _links: {} },
      true,
    ],
  ]) {
    it(`differs on purpose in that it ${difference}`, async () => {
      expect(await verdictsOf(schema, [value])).to.eql({ route: [isAccepted], typeBox: [!isAccepted] });
    });
  }
});
