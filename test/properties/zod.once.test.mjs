import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import fc from 'fast-check';
import { z } from 'zod';
import { expectProblem, serve } from '../support/apps.mjs';
import { runs, scaled } from '../support/random.mjs';

const KEYS = ['a', 'b', 'c'];
const junk = fc.constantFrom(null, '', '5', 5, 0.5, true, [], [1], {}, { a: 'x' }, { d: 1 });

// Each of these gives a schema, and the arbitrary of values that are likely to fit it.
const leaf = fc.constantFrom(
  [z.string().trim().min(2), fc.string({ maxLength: 6 })],
  [z.email().transform((text) => text.length), fc.constantFrom('a@b.com', 'ab@c.org', 'a@')],
  [z.int().refine((number) => number % 3 !== 1), fc.nat(99)],
  [z.number().multipleOf(0.01), fc.nat(9999).map((cents) => cents / 100)],
  [z.string().refine(async (text) => text !== 'taken'), fc.constantFrom('free', 'other', 'taken')],
  [z.coerce.date(), fc.constantFrom('2024-01-01', 0, 'never')],
  [z.coerce.bigint(), fc.constantFrom('12345678901234567890', 1)],
  [z.preprocess(String, z.string().max(4)), fc.nat(20_000)],
  [z.enum(['x', 'y']), fc.constantFrom('x', 'y')],
  [z.boolean(), fc.boolean()],
);

function schemaOf(depth) {
  if (depth === 0) return leaf;
  const inner = schemaOf(depth - 1).map(([schema, values]) => [
    schema,
    fc.oneof({ arbitrary: values, weight: 12 }, { arbitrary: junk, weight: 1 }),
  ]);
  const wrap = fc.constantFrom(
    (schema) => schema.optional(),
    (schema) => schema.nullable(),
    (schema) => schema.default('default'),
    (schema) => schema.catch('caught'),
    (schema) => schema.transform((value) => ({ value })),
  );
  const kindOfObject = fc.constantFrom(z.object, z.strictObject, z.looseObject);
  return fc.oneof(
    inner,
    fc.tuple(wrap, inner).map(([change, [schema, values]]) => [change(schema), values]),
    inner.map(([schema, values]) => [z.array(schema).max(2), fc.array(values, { maxLength: 3 })]),
    inner.map(([schema, values]) => [z.record(z.string(), schema), fc.dictionary(fc.constantFrom(...KEYS), values)]),
    fc.tuple(inner, inner).map(([a, b]) => [z.tuple([a[0], b[0]]), fc.tuple(a[1], b[1])]),
    fc.tuple(inner, inner).map(([a, b]) => [z.union([a[0], b[0]]), fc.oneof(a[1], b[1])]),
    fc
      .tuple(kindOfObject, inner, inner)
      .map(([kind, a, b]) => [
        kind({ a: a[0], b: b[0].prefault(5) }),
        fc.record({ a: a[1], b: b[1], c: junk }, { requiredKeys: ['a'] }),
      ]),
  );
}

describe('a route with a Zod schema', () => {
  it('gives what Zod gives, and fails the fields that Zod fails', async () => {
    const cases = schemaOf(3).chain(([schema, values]) =>
      fc
        .array(values, { minLength: 3, maxLength: 3 })
        .map((sent) => ({ schema, sent, toString: () => fc.stringify(sent) })),
    );
    const seen = { passed: 0, failed: 0 };
    const property = fc.asyncProperty(cases, async ({ schema, sent }) => {
      let got;
      const api = hateoas().post('/', { body: schema }, (req, res) => {
        got = req.valid.body;
        res.end();
      });
      for (const json of sent.map((value) => JSON.stringify(value))) {
        const { success, data, error } = await schema.safeParseAsync(JSON.parse(json));
        const response = await serve(api).post('/api').type('json').send(json);
        seen[success ? 'passed' : 'failed']++;
        if (success) {
          expect([response.status, got]).to.eql([200, data]);
          continue;
        }
        expectProblem(response, 422, 'InvalidBody');
        const paths = error.issues.flatMap(({ path, keys }) => keys?.map((key) => [...path, key]) ?? [path]);
        const pointers = new Set(paths.map((path) => ['#', ...path].join('/')));
        expect(response.body.errors.map(({ pointer }) => pointer)).to.have.members([...pointers]);
      }
    });
    await fc.assert(property, runs(152));
    expect(Math.min(seen.passed, seen.failed)).to.be.above(scaled(50));
  });
});
