import { expectVerdicts } from '../support/verdicts.mjs';

describe('unevaluatedProperties', () => {
  const name = { properties: { name: { type: 'string' } } };
  const isGuest = { properties: { isAdmin: { const: false } }, required: ['isAdmin'] };

  it('does not count what a failed "if" has read', async () => {
    for (const clauses of [{ then: name, else: name }, { else: name }, name]) {
      await expectVerdicts({ if: isGuest, ...clauses, unevaluatedProperties: false }, [
        [{ name: 'a' }],
        [{ isAdmin: false }],
        [{ name: 'a', isAdmin: true }, '#/isAdmin is not allowed'],
      ]);
    }
  });
});

describe('unevaluatedItems', () => {
  const has = (word) => ({ contains: { const: word } });

  it('passes over the items that "contains" found, and no others', () =>
    expectVerdicts({ prefixItems: [true], contains: { type: 'string' }, unevaluatedItems: { type: 'boolean' } }, [
      [[1, 'x', true, 'y']],
      [[1, 'x', 2], '#/2 must be boolean'],
    ]));

  it('hears from "contains" only under an "if" that holds', () =>
    expectVerdicts({ items: { if: has('tea'), then: { if: has('milk') }, unevaluatedItems: false } }, [
      [[['tea', 'tea'], ['milk', 'tea', 'milk'], []]],
      [[['tea', 'milk'], ['milk']], '#/1/0 is not allowed'],
      [[['tea', 'lemon']], '#/0/1 is not allowed'],
    ]));

  it('takes any length after a branch that has evaluated all items', () =>
    expectVerdicts({ anyOf: [{ items: { type: 'number' } }, { prefixItems: [true] }], unevaluatedItems: false }, [
      [[1, 2, 3]],
      [['a', 'b'], '# must NOT have more than 1 items'],
    ]));
});
