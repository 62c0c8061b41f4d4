import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import fc from 'fast-check';
import { serve } from '../support/apps.mjs';
import { runs, text } from '../support/random.mjs';

const value = fc.oneof(
  { weight: 6, arbitrary: fc.oneof(text, fc.double(), fc.integer(), fc.boolean(), fc.constant(null)) },
  fc.constantFrom(undefined, new Date(0), { a: 1 }, -0, Symbol('s'), '\u2028\u007f'),
);

/** Rows with the same keys. Now and then one lacks its last key, has one more, or inherits one. */
const lists = fc.uniqueArray(fc.oneof(text, fc.constantFrom('0', '__proto__')), { maxLength: 4 }).chain((keys) => {
  const row = fc.tuple(...keys.map(() => value)).map((values) => keys.map((key, index) => [key, values[index]]));
  const odd = fc.oneof(
    row.map((entries) => Object.fromEntries(entries.slice(0, -1))),
    row.map((entries) => Object.fromEntries([...entries, ['more', 1]])),
    row.map((entries) =>
      Object.setPrototypeOf(Object.fromEntries(entries.slice(0, -1)), Object.fromEntries(entries.slice(-1))),
    ),
  );
  return fc.array(fc.oneof({ weight: 8, arbitrary: row.map(Object.fromEntries) }, odd), { minLength: 3, maxLength: 6 });
});

it('res.json writes the rows of a list as JSON.stringify does', () => {
  const links = { up: { href: '/' } };
  let rows;
  const client = serve(hateoas().get('/', { links }, (_req, res) => res.json(rows)));
  const property = fc.asyncProperty(lists, async (drawn) => {
    rows = drawn;
    expect((await client.raw('/api')).text).to.equal(JSON.stringify(rows.map((row) => ({ ...row, _links: links }))));
  });
  return fc.assert(property, runs(600));
});
