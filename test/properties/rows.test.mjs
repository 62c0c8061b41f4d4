import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import fc from 'fast-check';
import { echo, serve } from '../support/apps.mjs';
import { runs, text } from '../support/random.mjs';

class Model {
  constructor(fields) {
    Object.assign(this, fields);
  }
}

const field = fc.oneof(
  text,
  fc.integer(),
  fc.constantFrom(null, undefined, NaN, new Date(0)),
  fc.jsonValue({ maxDepth: 1 }),
);
const key = fc.oneof(fc.constantFrom('id', 'other', '_links', '_embedded', '__proto__', 'toJSON', '0'), text);
const fields = fc
  .tuple(fc.array(fc.tuple(key, field), { maxLength: 4 }), field)
  .map(([entries, id]) => Object.fromEntries([['id', id], ...entries]));
const row = fc.oneof(
  { weight: 5, arbitrary: fields },
  fields.map((given) => new Model({ id: given.id })),
  fc.tuple(fields, fc.oneof(fields, field)).map(([given, json]) => ({ ...given, toJSON: () => json })),
  fields.map((given) => ({
    ...given,
    toJSON(at) {
      return { ...this, at };
    },
  })),
  fields.map((given) => ({ toJSON: () => ({ toJSON: () => given }) })),
  fc.constantFrom({}, [], [{}], Buffer.from('a'), new Date(0), Object('a'), Symbol('s'), () => {}, Object.create(null)),
  field,
);
const entry = fc.oneof(
  fc.constantFrom(
    'Row',
    'Edit',
    ['Row', 'Edit'],
    [],
    null,
    (data, links) => links.to('Row', data),
    (data) => data.other && [{ href: String(data.other) }],
  ),
  fc.record(
    {
      route: fc.constantFrom('Row', 'Edit'),
      title: text,
      fragment: text,
      values: fc.record({ q: text }),
      fields: fc.constant({ x: 'other' }),
      when: fc.constant((data) => data.id),
    },
    { requiredKeys: ['route'] },
  ),
  fc.record({ href: text }),
);
const linkMap = fc
  .array(fc.tuple(fc.oneof(fc.constantFrom('self', '1', '__proto__'), text), entry), { maxLength: 4 })
  .map(Object.fromEntries);

describe('the rows that are written straight to text', () => {
  it('are the same bytes as those of JSON.stringify', async () => {
    const property = fc.asyncProperty(
      fc.array(row, { maxLength: 6 }),
      linkMap,
      fc.constantFrom('', '/"<', 'https://a.example/é'),
      async (rows, links, baseUrl) => {
        const router = Router({ version: '2' }).get('/', { links }, (_req, res) => res.json(rows));
        router.get('/:id', { name: 'Row' }, echo).put('/:id', { name: 'Edit', title: '"\\' }, echo);
        const api = hateoas({ baseUrl, onWarning() {} }).use('/:tenant', router);
        // A res.json that is not Express's own must get objects, so this takes the plain way.
        let gotObjects = false;
        const wrap = (_req, res, next) => {
          const { json } = res;
          res.json = (body) => ((gotObjects = Array.isArray(body)), json.call(res, body));
          next();
        };
        const get = (setUp) => serve(api, { at: '/:mount', setUp }).raw('/"\\/t"?api-version=2');
        const [fast, plain] = [await get(), await get((app) => app.use(wrap))];
        expect([plain.status, gotObjects]).to.eql([200, true]);
        expect([fast.text, fast.headers['content-type']]).to.eql([plain.text, plain.headers['content-type']]);
      },
    );
    await fc.assert(property, runs(400));
  });
});
