import { expect } from 'chai';
import { hal, hateoas, siren } from 'express-hypermedia';
import { serve } from '../support/apps.mjs';
import { bothAnswers, WAYS, withoutLinks, wrapJson } from '../support/bodies.mjs';

const drafts = new WeakSet();

class Product {
  #hidden = ['cost'];
  constructor(id) {
    Object.assign(this, { id, price: 1000, cost: 7, unit_name: 'box' });
    if (id === 2) drafts.add(this);
  }
  hides(key) {
    return this.#hidden.includes(key);
  }
}

const products = () => [new Product(1), new Product(2)];
const isRecord = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const camelCase = ([key, value]) => [key.replace(/(?<=.)_(.)/, (_all, letter) => letter.toUpperCase()), value];

const REPLACERS = {
  'changes a copy of an object': (_key, value) => (value?.price ? { ...value, price: value.price / 100 } : value),
  'changes an object itself': (_key, value) => (value?.price && (value.price /= 100), value),
  'changes a value by its key': (key, value) => (key === 'price' ? value / 100 : value),
  'hides by key': (key, value) => (key === 'secret' || key === 'cost' ? undefined : value),
  'hides by this': function (key, value) {
    return this.hides?.(key) || (key === 'secret' && 'first' in this) ? undefined : value;
  },
  'hides by the class of this[key]': function (key, value) {
    return this[key] instanceof Product ? { id: value.id } : value;
  },
  'hides by identity': (_key, value) => (drafts.has(value) ? undefined : value),
  'renames keys': (_key, value) => (isRecord(value) ? Object.fromEntries(Object.entries(value).map(camelCase)) : value),
};

describe('a json replacer, for each way to send links', () => {
  const wrappers = { 'no wrapper': [], 'an envelope': wrapJson((data) => ({ data })) };
  for (const [kind, replacer] of Object.entries(REPLACERS)) {
    for (const [behind, wrapper] of Object.entries(wrappers)) {
      it(`that ${kind} gives plain Express's body and the links, with ${behind}`, async () => {
        for (const [name, way] of Object.entries(WAYS)) {
          const { linked, plain, warnings } = await bothAnswers(way, products, { replacer, wrapper, place: 'api' });
          expect([withoutLinks(linked.text), warnings], name).to.eql([plain.text, []]);
          expect(linked.text, name).to.include('"_links":{"self":{"href":"/rows/1"}}');
        }
      });
    }
  }

  it('may filter and reorder rows, which keep their own links', async () => {
    const replacer = (_key, value) =>
      Array.isArray(value) ? value.filter((row) => !drafts.has(row)).reverse() : value;
    for (const name of ['rows', 'an envelope']) {
      const { body } = (await bothAnswers(WAYS[name], () => [...products(), new Product(3)], { replacer })).linked;
      expect((body.rows ?? body).map(({ id, _links }) => `${id} ${_links.self.href}`)).to.eql([
        '3 /rows/3',
        '1 /rows/1',
      ]);
    }
  });

  it('changes each value once in another format', async () => {
    for (const name of [
      'one object',
      'an envelope',
      'res.resource',
      'resources in a linked row',
      'embedded resources',
    ]) {
      for (const kind of Object.keys(REPLACERS).filter((one) => one.startsWith('changes'))) {
        const options = {
          replacer: REPLACERS[kind],
          accept: siren.mediaTypes[0],
          apiOptions: { formats: [hal, siren] },
        };
        const { linked } = await bothAnswers(WAYS[name], products, options);
        expect(linked.headers['content-type']).to.include('siren');
        expect([...new Set(linked.text.match(/"price":[\d.]+/g))], `${name}, ${kind}`).to.eql(['"price":10']);
      }
    }
  });

  it('leaves the links and the Location of a 201 inside the envelope of a wrapper', async () => {
    for (const replacer of [undefined, ...Object.values(REPLACERS)]) {
      const api = hateoas()
        .use(wrapJson((data) => ({ data })))
        .post('/rows', { links: { self: 'Row' } }, (_req, res) => res.status(201).json({ id: 1 }))
        .define('Row', '/rows/:id');
      const { body, headers } = await serve(api, { setUp: (app) => app.set('json replacer', replacer) }).post(
        '/api/rows',
      );
      expect([body, headers.location]).to.eql([
        { data: { id: 1, _links: { self: { href: '/api/rows/1' } } } },
        '/api/rows/1',
      ]);
    }
  });
});
