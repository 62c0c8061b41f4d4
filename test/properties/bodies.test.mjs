import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import fc from 'fast-check';
import { clientOf, echo } from '../support/apps.mjs';
import { runs, scaled } from '../support/random.mjs';

class Model {
  #hidden = { id: 'hidden' };
  constructor(fields) {
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(fields));
  }
  get c() {
    return this.#hidden;
  }
}

const KEYS = ['a', 'b', 'c', '1', '__proto__'];
const key = fc.constantFrom(...KEYS, 'a', 'b', 'id');
const leaf = fc.constantFrom(
  1,
  'x',
  null,
  undefined,
  false,
  new Date(0),
  Buffer.from('a'),
  Object('s'),
  new Map(),
  () => {},
);

const { value: body } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    leaf,
    { weight: 6, arbitrary: tie('object') },
    { weight: 2, arbitrary: fc.array(tie('value'), { maxLength: 3 }) },
  ),
  fields: fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
  object: fc.tuple(tie('fields'), fc.nat(7)).map(
    ([fields, kind]) =>
      [
        fields,
        fields,
        Object.freeze({ ...fields }),
        new Model(fields),
        Object.create(fields),
        { a: { id: 'hidden' }, toJSON: (at) => ({ at, ...fields }) },
        { ...fields, toJSON: () => fields.a },
        {
          ...fields,
          toJSON() {
            return { ...this, b: undefined };
          },
        },
      ][kind],
  ),
}));

const replacer = fc.constantFrom(
  undefined,
  undefined,
  ['a', 'c', 'id', '_links', 'self', 'href'],
  (name, value) => (name === 'b' ? undefined : value),
  (_name, value) => (value instanceof Model ? { a: value.c, model: true } : value),
  (_name, value) => (value instanceof Model ? 'a model' : value),
  (_name, value) => (typeof value === 'number' ? value + 1 : value),
  (name, value) => (name === 'a' ? { wrapped: [value] } : value),
  function (name, value) {
    return this instanceof Model && name === 'a' ? this.c.id : value;
  },
  function (name, value) {
    return this[name] instanceof Date ? 0 : value;
  },
);

const paths = fc.uniqueArray(
  fc.array(fc.constantFrom(...KEYS, 'a', 'b'), { minLength: 1, maxLength: 3 }).map((keys) => keys.join('.')),
  { minLength: 1, maxLength: 4 },
);

describe('adding links', () => {
  it('changes nothing in a body but its _links', async () => {
    const map = { self: { href: '/self' }, item: 'Item' };
    const LINKS = /"_links":\{"self":\{"href":"\/self"\}(?:,"item":\{"href":"[^"]*"\})?\}/;
    const withoutLinks = (text) => text.replace(new RegExp(`,${LINKS.source}|${LINKS.source},?`, 'g'), '');
    let linked = 0;
    const property = fc.asyncProperty(body, paths, fc.boolean(), replacer, async (data, at, hasTop, replace) => {
      const send = (_req, res) => res.json(data);
      const options = { links: hasTop ? map : undefined, linksAt: Object.fromEntries(at.map((one) => [one, map])) };
      const apiWith = (jsonLinks) =>
        hateoas({ jsonLinks, onWarning() {} })
          .get('/', options, send)
          .get('/:id', { name: 'Item' }, echo);
      const app = express()
        .set('json replacer', replace)
        .get('/plain', send)
        .use('/on', apiWith(true))
        .use('/off', apiWith(false));
      const get = (url) => clientOf(app).raw(url);
      const [plain, on, off] = [await get('/plain'), await get('/on'), await get('/off')];
      expect([on.status, on.headers['content-type'], withoutLinks(on.text)]).to.eql([
        200,
        plain.headers['content-type'],
        plain.text,
      ]);
      expect(off.text).to.equal(plain.text);
      if (LINKS.test(on.text.replace(/"_links":.{0,80}$/, ''))) linked++;
    });
    await fc.assert(property, runs(800));
    expect(linked).to.be.above(scaled(50));
  });
});
