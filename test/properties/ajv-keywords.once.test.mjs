// The library writes its own code for some of ajv's keywords. Plain ajv is the reference for it.
import Ajv2020 from 'ajv/dist/2020.js';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import fc from 'fast-check';
import { serve } from '../support/apps.mjs';
import { runs } from '../support/random.mjs';

const key = fc.constantFrom('a', 'b', 'c/c');
const scalar = fc.constantFrom(null, true, 0, 1, 1.5, 'a', 'ab', 'bbb');
const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const size = fc.nat(2);
const { json } = fc.letrec((tie) => ({
  json: fc.oneof({ maxDepth: 3, depthSize: 'large' }, scalar, few(tie('json')), fc.dictionary(key, tie('json'))),
}));

const { schema } = fc.letrec((tie) => {
  const same = tie('schema');
  // Only beneath a key or an item, since a schema that applies itself to the same value never ends.
  const below = fc.oneof({ weight: 4, arbitrary: same }, fc.constant({ $ref: '#/$defs/top' }), fc.boolean());
  const oneOf = (keywords) =>
    fc.oneof(...Object.entries(keywords).map(([name, value]) => fc.record({ [name]: value })));
  const plain = oneOf({
    type: fc.constantFrom('object', 'array', 'string', 'integer', ['object', 'null']),
    const: scalar,
    enum: fc.uniqueArray(scalar, { minLength: 1, maxLength: 3 }),
    required: fc.uniqueArray(key),
    maxLength: size,
    pattern: fc.constant('^a'),
    maxItems: size,
    maxProperties: size,
    uniqueItems: fc.constant(true),
    propertyNames: fc.record({ maxLength: size }),
    properties: fc.dictionary(key, fc.record({ const: scalar })),
  });
  const nested = oneOf({
    properties: fc.dictionary(key, below),
    patternProperties: fc.record({ '^[ac]': below }),
    additionalProperties: below,
    items: below,
    prefixItems: few(below, 1),
    anyOf: few(same, 1),
    oneOf: few(same, 1),
    allOf: few(same, 1),
    not: same,
  });
  const condition = fc.record({ if: same, then: same, else: same });
  const joined = (part) => few(part, 1).map((parts) => Object.assign({}, ...parts));
  const any = fc.oneof({ weight: 3, arbitrary: plain }, { weight: 6, arbitrary: nested }, condition);
  return {
    schema: fc.oneof({ maxDepth: 3, depthSize: 'large' }, joined(plain), { weight: 3, arbitrary: joined(any) }),
  };
});

describe('a route with a JSON Schema', () => {
  it('accepts what plain ajv accepts, and names a field for what it refuses', async () => {
    const ajv = new Ajv2020({ strict: false, allErrors: true });
    // No schema here needs to know what was evaluated, and ajv's code for that can throw.
    ajv.opts.unevaluated = false;
    const seen = [];
    await fc.assert(
      fc.asyncProperty(schema, fc.array(json, { minLength: 6, maxLength: 6 }), async (top, values) => {
        const body = JSON.parse(JSON.stringify({ properties: { value: { $ref: '#/$defs/top' } }, $defs: { top } }));
        const fits = ajv.compile(body);
        const client = serve(hateoas().post('/', { body }, (_req, res) => res.end()));
        for (const value of values) {
          const response = await client.post('/api').send({ value });
          const isValid = fits(JSON.parse(JSON.stringify({ value })));
          expect(response.status, `${JSON.stringify(value)}: ${response.text}`).to.equal(isValid ? 200 : 422);
          if (!isValid) expect(response.body.errors).to.have.length.above(0);
          seen.push(isValid);
        }
      }),
      runs(80),
    );
    expect(seen.filter(Boolean).length / seen.length, 'the share accepted').to.be.within(0.25, 0.75);
  });
});
