import { expect } from 'chai';
import express from 'express';
import { hateoas, Router } from 'express-hypermedia';
import fc from 'fast-check';
import { echo, serve } from '../support/apps.mjs';
import { runs, text } from '../support/random.mjs';

const NAMES = ['Root', 'Row', 'Edit', 'Pair', 'Int', 'Late', 'Guarded'];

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
  fc.constant(Object.defineProperty({}, 'id', { get: () => expect.fail('a getter that throws') })),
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
  { weight: 3, arbitrary: fc.constantFrom(...NAMES, { route: 'Pair', fields: { other: 'id' } }) },
  fc.constantFrom(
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

/** Routes of each kind that a fast path must take, or must leave to the plain one. */
const setUp = fc.record({
  baseUrl: fc.constantFrom('', '/"<', 'https://a.example/é', 'https://a.example'),
  at: fc.constantFrom(['/', ''], ['/:mount', '/"\\']),
  mount: fc.constantFrom(['/', ''], ['/fixed', '/fixed'], ['/v:version', '/v2'], ['/:tenant', '/t"']),
  query: fc.constantFrom('', '', '?api-version=2'),
});

function requestWith({ baseUrl, at, mount, query }, options, handler) {
  const router = Router({ version: '2' })
    .get('/', { name: 'Root', ...options }, handler)
    .get('/rows/:id', { name: 'Row' }, echo)
    .put('/rows/:id', { name: 'Edit', title: '"\\' }, echo)
    .get('/pairs/:id/and/:other/end', { name: 'Pair' }, echo)
    .get('/ints/:id', { name: 'Int', params: { id: 'int' } }, echo)
    .get('/late/:id', { params: { id: 'int' } }, echo)
    .get('/late/:id', { name: 'Late' }, echo)
    .get('/guarded/:id', { name: 'Guarded', allow: (_req, { id }) => id.length > 1 }, echo);
  const api = hateoas({ baseUrl, onWarning() {} }).use(mount[0], router);
  return (before) => serve(api, { at: at[0], setUp: before }).raw(`${at[1]}${mount[1]}/${query}`);
}

describe('the fast paths', () => {
  it('write rows as the same bytes as JSON.stringify does', async () => {
    const property = fc.asyncProperty(setUp, fc.array(row, { maxLength: 6 }), linkMap, async (given, rows, links) => {
      const get = requestWith(given, { links }, (_req, res) => res.json(rows));
      // A res.json that is not Express's own must get objects, so this takes the plain way.
      let gotObjects = false;
      const wrap = (_req, res, next) => {
        const { json } = res;
        res.json = (body) => ((gotObjects = Array.isArray(body)), json.call(res, body));
        next();
      };
      const [fast, plain] = [await get(), await get((app) => app.use(wrap))];
      expect([plain.status, gotObjects]).to.eql([200, true]);
      expect([fast.text, fast.headers['content-type']]).to.eql([plain.text, plain.headers['content-type']]);
    });
    await fc.assert(property, runs(600));
  });

  it('write one object, and an envelope, as the same bytes and headers too', async () => {
    const inner = fc.oneof(row, fc.array(fc.oneof(row, fc.array(row, { maxLength: 2 })), { maxLength: 3 }));
    const nested = fc.oneof(inner, fc.record({ id: field, other: inner, _links: field }, { requiredKeys: [] }));
    const body = fc.oneof(
      row,
      fc.tuple(fields, nested).map(([top, rows]) => ({ ...top, rows })),
      fc.array(fc.record({ rows: nested }), { maxLength: 2 }),
    );
    const options = fc.record(
      {
        links: linkMap,
        linksAt: fc.record({ rows: linkMap, 'rows.other': linkMap }, { requiredKeys: [] }),
        paging: fc.constant(() => ({ self: { href: '/p' } })),
      },
      { requiredKeys: ['linksAt'] },
    );
    const wrap = (_req, res, next) => {
      const { json } = res;
      res.json = (given) => json.call(res, given);
      next();
    };
    let linked = 0;
    const property = fc.asyncProperty(setUp, body, options, async (given, sent, ofRoute) => {
      const get = requestWith(given, ofRoute, (_req, res) => res.json(sent));
      const [fast, plain] = [await get(), await get((app) => app.use(wrap))];
      const seen = ({ status, text: bytes, headers }) => [
        status,
        ...(status === 200 ? [bytes, { ...headers, date: '' }] : []),
      ];
      expect(seen(fast)).to.eql(seen(plain));
      if (fast.text.includes('"href"')) linked++;
    });
    await fc.assert(property, runs(600));
    expect(linked).to.be.above(200);
  });

  it('send a resource with the headers that res.json and res.send would give it, and give a wrapper text', async () => {
    const seen = [];
    const wrap = (name) => (_req, res, next) => {
      const own = res[name];
      res[name] = (body) => (seen.push(typeof body), own.call(res, body));
      next();
    };
    for (const accept of ['application/hal+json', 'application/json']) {
      const api = hateoas().get('/:id', { name: 'Row' }, (_req, res) =>
        res.createdAtRoute('Row', { id: 1 }, { a: 'é' }),
      );
      const ask = async (setUp) => {
        const { text: bytes, headers } = await serve(api, { setUp }).raw('/api/1', { headers: { accept } });
        return [bytes, { ...headers, date: '' }];
      };
      for (const name of ['json', 'send']) expect(await ask()).to.eql(await ask((app) => app.use(wrap(name))));
    }
    expect(seen).to.eql(['object', 'string', 'object', 'string']);
  });

  it("are not taken where a program has replaced Express's own res.json", async () => {
    const { json } = express.response;
    express.response.json = function (data) {
      return json.call(this, { data });
    };
    try {
      const api = hateoas().get('/:id', { name: 'Row', links: { self: 'Row' } }, (_req, res) => res.json([{ id: 1 }]));
      expect((await serve(api).raw('/api/1')).body).to.eql({ data: [{ id: 1, _links: { self: { href: '/api/1' } } }] });
    } finally {
      express.response.json = json;
    }
  });

  it('give the same URL, or the same error, as a call with options does', async () => {
    const entries = fc.array(fc.tuple(fc.constantFrom('id', 'id', 'other', 'tenant', 'version'), field), {
      maxLength: 3,
    });
    const values = fc.oneof(
      entries.map(Object.fromEntries),
      fc.record({ id: field }),
      fc.record({ id: field, other: field }),
      fc.record({ id: field }).map((given) => new Model(given)),
      fc.record({ id: field }).map((given) => Object.create(given)),
      field,
    );
    const calls = fc.array(fc.tuple(fc.constantFrom(...NAMES), values), { minLength: 40, maxLength: 40 });
    const outcomeOf = (build) => {
      try {
        return build();
      } catch ({ code, message }) {
        return { code, message };
      }
    };
    const property = fc.asyncProperty(setUp, calls, async (given, made) => {
      const { body } = await requestWith(given, {}, ({ links }, res) => {
        const plain = made.map(([name, value]) => outcomeOf(() => links.href(name, value, {})));
        res.json({ plain, fast: made.map(([name, value]) => outcomeOf(() => links.href(name, value))) });
      })();
      expect(body.fast).to.have.length(40).and.eql(body.plain);
    });
    await fc.assert(property, runs(200));
  });
});
