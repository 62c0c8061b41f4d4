import { expect } from 'chai';
import { hal, halForms, hateoas, siren } from 'express-hypermedia';
import fc from 'fast-check';
import { Client } from 'ketting';
import { origin, serve } from '../support/apps.mjs';
import { runs, scaled } from '../support/random.mjs';

const [FORMS, SIREN] = ['application/prs.hal-forms+json', 'application/vnd.siren+json'];
const word = fc.string({ minLength: 1, maxLength: 5 });
const colours = ['red', 'green', 'blue'];

/** Kinds of property: a schema, and values that fit it and are not blank. */
const KINDS = [
  [{ type: 'string' }, word],
  [{ type: 'string', default: 'none' }, word],
  [{ type: 'string', format: 'date' }, fc.constant('2026-02-28')],
  [{ type: 'integer' }, fc.integer({ min: 1 })],
  [{ type: 'number', default: 1 }, fc.constantFrom(-2.5, 19.99, 1e-7)],
  [{ type: 'boolean' }, fc.constant(true)],
  [{ enum: colours }, fc.constantFrom(...colours)],
  [{ enum: [1, 2, 'all'] }, fc.constantFrom(1, 2, 'all')],
  [{ type: ['string', 'number'] }, fc.constantFrom('7', 7)],
  [{}, fc.constantFrom('7', 7, true, { a: 1 }, [1])],
  [{ type: 'array', items: { enum: colours } }, fc.subarray(colours)],
  [{ type: 'array', items: { enum: [1, 2] } }, fc.subarray([1, 2])],
  [{ type: 'array', items: { type: 'string' } }, fc.array(word, { maxLength: 2 })],
  [{ type: 'object', properties: { city: { type: 'string' } } }, fc.record({ city: word })],
];

/** Ketting submits none of these. Only HAL-FORMS can make it ask for them. */
const BLANK_KINDS = [
  [{ type: 'integer' }, fc.constant(0)],
  [{ type: 'integer', default: 5 }, fc.constant(0)],
  [{ type: 'boolean', default: true }, fc.constant(false)],
  [{ type: 'boolean', default: false }, fc.constant(false)],
  [{ type: ['string', 'null'], default: 'none' }, fc.constantFrom('', null)],
];

const propertiesOf = (kinds) =>
  fc.array(
    fc
      .constantFrom(...kinds)
      .chain(([schema, value]) => fc.record({ schema: fc.constant(schema), value, required: fc.boolean() })),
    { minLength: 1, maxLength: 3 },
  );

/** Stores one resource, and has Ketting submit its form with `changes`. */
async function submit({ body, stored, method, type, changes = {} }) {
  const api = hateoas({ formats: [hal, halForms, siren] });
  const links = { self: 'Item', edit: { route: 'Item', method } };
  api.get('/item', { name: 'Item', links }, (_req, res) => res.resource(stored));
  api[method.toLowerCase()]('/item', { name: 'Item', body }, (req, res) => {
    stored = method === 'PUT' ? req.valid.body : { ...stored, ...req.valid.body };
    res.status(204).end();
  });
  await serve(api).raw('/api/item');
  const client = new Client(origin());
  client.use((request, next) => (request.headers.set('accept', type), next(request)));
  const state = await client.go('/api/item').get();
  const [action] = state.actions();
  const refusal = await action?.submit(changes).then(
    () => undefined,
    (error) => error.message,
  );
  return { stored, action, refusal, hasLink: state.links.has('edit') };
}

describe('a form that Ketting submits', () => {
  for (const [type, kinds] of [
    [FORMS, [...KINDS, ...BLANK_KINDS]],
    [SIREN, KINDS],
  ]) {
    it(`untouched leaves the resource as it was, in ${type}`, async () => {
      let submitted = 0;
      const property = fc.asyncProperty(
        propertiesOf(kinds),
        fc.constantFrom('PUT', 'PATCH'),
        async (fields, method) => {
          const byName = (pick) => Object.fromEntries(fields.map((field, index) => [`f${index}`, pick(field)]));
          const required = fields.flatMap((field, index) => (field.required ? `f${index}` : []));
          const body = { type: 'object', properties: byName(({ schema }) => schema), required };
          const before = JSON.parse(JSON.stringify(byName(({ value }) => value)));
          const { stored, action, refusal, hasLink } = await submit({ body, stored: before, method, type });
          expect(stored).to.eql(before);
          if (!action) expect(hasLink).to.equal(true);
          else if (refusal) expect(refusal).to.match(/field is required/);
          else submitted++;
        },
      );
      await fc.assert(property, runs(120));
      expect(submitted).to.be.above(scaled(30));
    });

    it(`leaves out objects and arrays, and is not offered where it would lose them, in ${type}`, async () => {
      const properties = { name: { type: 'string' }, tags: { type: 'array' }, address: { type: 'object' } };
      const stored = { name: 'Ann', tags: ['a'], address: { city: 'Oslo' } };
      const edit = (method, required = []) =>
        submit({ body: { type: 'object', properties, required }, stored, method, type, changes: { name: 'Bo' } });

      const patched = await edit('PATCH');
      expect(patched.action.fields.map(({ name }) => name)).to.eql(['name']);
      expect(patched.stored).to.eql({ ...stored, name: 'Bo' });
      expect(await edit('PUT')).to.deep.include({ action: undefined, hasLink: true, stored });
      expect(await edit('PATCH', ['tags'])).to.deep.include({ action: undefined, hasLink: true, stored });
    });
  }

  it('never starts with a secret, not even its default', async () => {
    const body = { type: 'object', properties: { pin: { type: 'string', writeOnly: true, default: '0000' } } };
    const { action } = await submit({ body, stored: { pin: '1234' }, method: 'PUT', type: FORMS });
    expect(action.field('pin').value).to.equal(undefined);
  });
});
