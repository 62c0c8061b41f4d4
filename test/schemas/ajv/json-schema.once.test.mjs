import { Type } from '@sinclair/typebox';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { serve } from '../../support/apps.mjs';
import { objectOf } from '../../support/costly-bodies.mjs';

function clientFor(options) {
  const api = hateoas().post('/', options, (req, res) => res.json(req.valid));
  api.verify();
  return serve(api);
}

/** Each row is a value, and then its errors as "pointer detail", with the pointer starting at the value. */
async function expectErrors(schema, rows, more) {
  const client = clientFor({ body: objectOf({ v: schema }, more) });
  for (const [v, ...expected] of rows) {
    const { status, body, text } = await client.post('/api').send({ v });
    const errors = (body.errors ?? []).map(({ pointer, detail }) => `${pointer.slice('#/v'.length)} ${detail}`.trim());
    expect([status, ...errors], `${JSON.stringify(v)}: ${text}`).to.eql([expected.length > 0 ? 422 : 200, ...expected]);
  }
}

describe('a JSON Schema', () => {
  it('keeps unevaluatedProperties with a tuple inside', () => {
    const parts = [Type.Object({ at: Type.Tuple([Type.Number(), Type.Number()]) }), Type.Object({ id: Type.String() })];
    return expectErrors(Type.Intersect(parts, { unevaluatedProperties: false }), [
      [{ at: [1, 2], id: 'a' }],
      [{ at: [1, 2], id: 'a', isAdmin: true }, '/isAdmin is not allowed'],
      [{ at: [1, 'x'], id: 'a' }, '/at/1 must be number'],
    ]);
  });

  it('judges each item by the branch that it takes itself, for unevaluatedProperties', async () => {
    const card = { required: ['card'], properties: { card: true, cvc: true } };
    for (const branches of [
      { anyOf: [card, { type: 'object' }] },
      { if: { required: ['card'] }, then: card },
      { dependentSchemas: { card } },
    ]) {
      await expectErrors({ items: { ...branches, patternProperties: { '^x': true }, unevaluatedProperties: false } }, [
        [[{ x: 1 }, { card: 1, cvc: 1 }]],
        [[{ card: 1, cvc: 1 }, { cvc: 1 }], '/1/cvc is not allowed'],
      ]);
    }
  });

  it('takes both ways to write a tuple at once', () =>
    expectErrors(objectOf({ a: { items: [{ type: 'number' }] }, b: { prefixItems: [{ type: 'string' }] } }), [
      [{ a: [1], b: ['x'] }],
      [{ a: ['x'], b: [1] }, '/a/0 must be number', '/b/0 must be string'],
    ]));

  it('refuses an integer that is not safe', async () => {
    const unsafe = 'must be an integer from -9007199254740991 to 9007199254740991';
    await expectErrors({ type: 'integer' }, [[2 ** 53 - 1], [1 - 2 ** 53], [2 ** 53, unsafe], [-1e21, unsafe]]);
    await expectErrors({ type: ['integer', 'null'] }, [[null], [2 ** 60, unsafe]]);
    await expectErrors({ type: ['integer', 'number'] }, [[2 ** 60]]);
  });

  it('reads multipleOf in decimals', async () => {
    const prices = Array.from({ length: 10_000 }, (_, cents) => cents / 100);
    await expectErrors({ type: 'array', items: { multipleOf: 0.01 } }, [[prices]]);
    const wrong = 'must be multiple of 0.01';
    await expectErrors({ multipleOf: 0.01 }, [[-19.99], [1e21], [19.995, wrong], [1e-9, wrong], [0.1 + 0.2, wrong]]);
    await expectErrors({ multipleOf: 3 }, [[3e21], [1e21, 'must be multiple of 3'], [4.5, 'must be multiple of 3']]);
  });

  it('may use one $id twice', () => {
    const address = Type.Object({ city: Type.String() }, { $id: 'Address' });
    return expectErrors(Type.Object({ from: address, to: address, via: Type.Optional(Type.Ref('Address')) }), [
      [{ from: { city: 'a' }, to: { city: 'b' } }],
      [{ from: { city: 'a' }, to: { city: 1 }, via: {} }, '/to/city must be string', '/via/city is required'],
    ]);
  });

  it('may use one Type.Recursive twice', () => {
    const tree = Type.Recursive((self) => Type.Object({ kids: Type.Array(self) }));
    return expectErrors(Type.Object({ a: tree, b: tree }), [
      [{ a: { kids: [] }, b: { kids: [{ kids: [] }] } }],
      [{ a: { kids: [{}] }, b: { kids: [1] } }, '/a/kids/0/kids is required', '/b/kids/0 must be object'],
    ]);
  });

  it('lets null past nullable, beside any keyword', async () => {
    const named = objectOf({ name: { type: 'string' } });
    for (const schema of [named, { allOf: [named] }, { type: 'object', allOf: [named] }, { $ref: '#/$defs/named' }]) {
      const rows = [[null], [{ name: 'a' }], [{}, '/name is required']];
      await expectErrors({ ...schema, nullable: true }, rows, { $defs: { named } });
    }
    await expectErrors({ nullable: true }, [[null], [1]]);
    await expectErrors({ nullable: false, allOf: [named] }, [[null, 'must be object']]);
    await expectErrors({ nullable: true, type: 'string', enum: ['a'] }, [['a'], [null, 'must be "a"']]);
  });

  it('converts text through a $ref that names an $id', async () => {
    for (const $id of ['https://example.com/query', 'query.json', 'urn:example:query']) {
      const query = objectOf({ v: { $ref: `${$id}#/$defs/n` } }, { $id, $defs: { n: { type: 'integer' } } });
      const client = clientFor({ query });
      expect((await client.post('/api?v=2')).body.query).to.eql({ v: 2 });
      expect((await client.post('/api?v=x')).status).to.equal(400);
    }
  });

  for (const union of ['anyOf', 'oneOf']) {
    it(`lists only the errors of the form that a tag names, in ${union}`, () => {
      const card = objectOf({ kind: { const: 'card' }, last4: { type: 'string' } });
      const bank = objectOf({ kind: { enum: ['bank', 'sepa'] }, iban: { type: 'string' } });
      const rows = [
        [{ kind: 'sepa', iban: 'a' }],
        [{ kind: 'card' }, '/last4 is required'],
        [{ kind: 'bank', iban: 1 }, '/iban must be string'],
        [{ kind: 'cash' }, '/kind must be one of "card", "bank", "sepa"'],
        [{}, '/kind is required'],
      ];
      return expectErrors({ [union]: [card, { $ref: '#/$defs/bank' }] }, rows, { $defs: { bank } });
    });
  }

  it('finds equal items, whatever the order of their keys', () =>
    expectErrors({ uniqueItems: true }, [
      [[1, '1', [1], ['1'], { a: 1 }, { a: '1' }, null, 'null', [], {}]],
      [[{ a: 1, b: [2] }, 0, { b: [2], a: 1 }], 'must NOT have duplicate items (items ## 0 and 2 are identical)'],
    ]));

  it('checks the format url', () =>
    expectErrors({ type: 'string', format: 'url' }, [
      ['https://user:secret@example.com:8080/a?b=c@d'],
      ['https://example.com/a b', 'must match format "url"'],
      ['https://example', 'must match format "url"'],
    ]));
});
