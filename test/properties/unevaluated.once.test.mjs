// Plain ajv is wrong in parts of `unevaluatedProperties` and `unevaluatedItems`, so the reference is written here.
import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../support/random.mjs';
import { posterFor } from '../support/verdicts.mjs';

const key = fc.constantFrom('a', 'b', 'c');
const scalar = fc.constantFrom(1, 2, 'x');
const leaf = fc.oneof(fc.constant(true), fc.record({ const: scalar }), fc.constant({ type: 'number' }));
const few = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 3 });
const anyOneOf = (keywords) =>
  fc.oneof(...Object.entries(keywords).map(([name, value]) => fc.record({ [name]: value })));
const joined = (part) => few(part).map((parts) => Object.assign({}, ...parts));

const KINDS = {
  unevaluatedProperties: {
    plain: anyOneOf({ properties: fc.dictionary(key, leaf), required: fc.uniqueArray(key, { maxLength: 1 }) }),
    value: fc.dictionary(key, scalar),
  },
  unevaluatedItems: {
    plain: anyOneOf({ prefixItems: few(leaf), contains: leaf, items: leaf, maxItems: fc.nat(3) }),
    value: few(scalar, 0),
  },
};

/** The keys or indexes that a schema evaluates (2020-12 §10 and §11), or `undefined` if the value fails it. */
function evaluatedBy(schema, value) {
  const { properties = {}, prefixItems = [], required = [], maxItems = Infinity, items, contains } = schema;
  const keys = Object.keys(value);
  const fits = (rule, at) => rule === true || (rule.type ? typeof value[at] === rule.type : value[at] === rule.const);
  const ruleAt = (at) => properties[at] ?? prefixItems[at] ?? items;
  const ruled = keys.filter(ruleAt);
  const found = contains ? keys.filter((at) => fits(contains, at)) : [];
  const passing = (forms = []) => forms.map((form) => evaluatedBy(form, value)).filter(Boolean);
  const [all, any, one, test] = [schema.allOf, schema.anyOf, schema.oneOf, schema.if && [schema.if]].map(passing);
  const clause = evaluatedOrEmpty(test.length > 0 ? schema.then : schema.else, value);
  const holds = [
    ruled.every((at) => fits(ruleAt(at), at)) && required.every((at) => at in value) && keys.length <= maxItems,
    !contains || found.length > 0,
    all.length === (schema.allOf?.length ?? 0) && (!schema.anyOf || any.length > 0),
    (!schema.oneOf || one.length === 1) && clause,
  ];
  if (!holds.every(Boolean)) return undefined;
  return new Set([ruled, found, ...all, ...any, ...one, ...test, clause].flatMap((part) => [...part]));
}

const evaluatedOrEmpty = (schema, value) => (schema ? evaluatedBy(schema, value) : []);

describe('a route with a JSON Schema', () => {
  for (const [keyword, { plain, value }] of Object.entries(KINDS)) {
    it(`reads ${keyword} as the specification says`, async () => {
      const { schema } = fc.letrec((tie) => {
        const same = tie('schema');
        const nested = fc.oneof(
          anyOneOf({ anyOf: few(same), oneOf: few(same), allOf: few(same) }),
          fc.record({ if: same, then: same, else: same }, { requiredKeys: ['if'] }),
        );
        return { schema: fc.oneof({ maxDepth: 2 }, joined(plain), joined(fc.oneof(plain, nested))) };
      });
      const seen = new Set();
      await fc.assert(
        fc.asyncProperty(schema, fc.array(few(value), { minLength: 4, maxLength: 4 }), async (rules, lists) => {
          const body = JSON.parse(JSON.stringify({ items: { ...rules, [keyword]: false } }));
          const post = posterFor(body);
          for (const list of JSON.parse(JSON.stringify(lists))) {
            const isValid = list.every((one) => evaluatedBy(body.items, one)?.size === Object.keys(one).length);
            expect((await post(list)).status, JSON.stringify(list)).to.equal(isValid ? 200 : 422);
            seen.add(isValid);
          }
        }),
        runs(100),
      );
      expect(seen.size).to.equal(2);
    });
  }
});
