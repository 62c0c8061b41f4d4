import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import fc from 'fast-check';
import { AsText } from '../../dist/response/as-text.js';
import { clientOf, serve } from '../support/apps.mjs';
import { withoutLinks, wrapJson } from '../support/bodies.mjs';
import { runs, scaled, text } from '../support/random.mjs';
import { linkMap, NAMES, requestWith, routes, someOf } from '../support/random-routes.mjs';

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
const items = fc.constantFrom([], [1, 'ab', null], [{ id: 'ab' }, {}], null);
const fields = fc
  .tuple(fc.array(fc.tuple(key, field), { maxLength: 4 }), field, someOf({ items }))
  .map(([entries, id, more]) => ({ ...Object.fromEntries([['id', id], ...entries]), ...more }));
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
const paging = fc.constantFrom(
  () => ({ self: { href: '/p' } }),
  (_body, req) => req.links.page({ page: 2, size: 1, total: 3 }),
);

/** How a handler sends its body. */
const SENDERS = {
  json: (res, body) => res.json(body),
  created: (res, body) => res.status(201).json(body),
  typed: (res, body) => res.type('application/vnd.a+json').json(body),
  resource: (res, body) => res.resource(body),
  createdAtRoute: (res, body) => res.createdAtRoute('Row', { id: 1 }, body),
};

/** Stands in a drawn body for a call of `req.links.resource`. */
class Linked {
  constructor(data, links, embedded) {
    Object.assign(this, { data, links, embedded });
  }
}

/** A drawn body, with what `make` gives for each `Linked` in its arrays and under `rows`. */
function withResources(value, make) {
  if (value instanceof Linked) return make(value);
  if (Array.isArray(value)) return value.map((item) => withResources(item, make));
  return value?.rows ? { ...value, rows: withResources(value.rows, make) } : value;
}

class Product {
  #cost = 7;
  constructor(id) {
    Object.assign(this, { id, price: 1000, secret: 'hush', unit_name: 'box', items: [4, 55] });
  }
  get cost() {
    return this.#cost;
  }
}

class PublicProduct extends Product {
  toJSON() {
    return { id: this.id, price: this.price, cost: this.cost };
  }
}

const PRODUCTS = {
  plain: (id) => ({ ...new Product(id) }),
  model: (id) => new Product(id),
  frozen: (id) => Object.freeze(new Product(id)),
  toJSON: (id) => new PublicProduct(id),
};

/** The route's options for a link map, and the body for some rows. */
const SHAPES = {
  one: [(links) => ({ links }), ([first]) => first],
  rows: [(links) => ({ links }), (rows) => rows],
  envelope: [(links) => ({ linksAt: { 'page.rows': links } }), (rows) => ({ price: 500, page: { rows } })],
  nested: [(links) => ({ links, linksAt: { parts: links } }), (parts) => Object.assign(new Product(100), { parts })],
};

const isRecord = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const mapEntries = (object, change) => Object.fromEntries(Object.entries(object).flatMap(change));

/** A copy of a body, with the entries that `change` gives for each. It leaves links as they are. */
const copyWith = (change) =>
  function copy(given) {
    const value = given?.toJSON?.() ?? given;
    if (Array.isArray(value)) return value.map(copy);
    if (!isRecord(value)) return value;
    return mapEntries(value, ([name, member]) =>
      name === '_links' ? [[name, member]] : change(name, copy(member), value),
    );
  };

const WRAPPERS = {
  envelope: (data) => ({ data }),
  'hides by class': copyWith((name, value, holder) =>
    name === 'secret' && holder instanceof Product ? [] : [[name, value]],
  ),
  'adds tax': copyWith((name, value) => [[name, name === 'price' ? value + 190 : value]]),
  parses: (body) => JSON.parse(JSON.stringify(body)),
};

const REPLACERS = {
  'euros by key': (name, value) => (name === 'price' ? value / 100 : value),
  'euros by object': (_name, value) => (value?.price ? { ...value, price: value.price / 100 } : value),
  'maps a class': (_name, value) =>
    value instanceof Product ? { ...value, secret: undefined, cost: value.cost } : value,
  'hides by this': function (name, value) {
    return name === 'secret' && this instanceof Product && this.cost ? undefined : value;
  },
  'renames keys': (_name, value) =>
    value?.unit_name ? mapEntries(value, ([name, member]) => [[name.replace('unit_name', 'unit'), member]]) : value,
};

/** The id and the links of each object that has links, innermost first. */
function linksIn(json) {
  const found = [];
  JSON.parse(json, function (name, value) {
    if (name === '_links') found.push([this.id, value]);
    return value;
  });
  return found;
}

describe('a linked body, as text and as objects', () => {
  let asText = 0;
  before(() => {
    const { top } = AsText.prototype;
    AsText.prototype.top = function (...args) {
      asText++;
      return top.apply(this, args);
    };
  });
  after(() => delete AsText.prototype.top);

  /** The response that is written as text, once it has been seen to be the one that is written as objects. */
  async function eitherWay(get) {
    const before = asText;
    // A res.json that is not Express's own must get objects.
    let given;
    const objects = await get((app) => app.use(wrapJson((body) => (given = body))));
    expect(asText).to.equal(before);
    const written = await get();
    const seen = ({ status, text: bytes, headers }) => [
      status,
      ...(status < 500 ? [bytes, { ...headers, date: '' }] : []),
    ];
    expect(seen(written)).to.eql(seen(objects));
    return { ...written, given, isText: asText > before };
  }

  it('has the same bytes and headers for rows of any kind', async () => {
    const property = fc.asyncProperty(routes, fc.array(row, { maxLength: 6 }), linkMap, async (drawn, rows, links) => {
      const { status, given, isText } = await eitherWay(requestWith(drawn, { links }, (_req, res) => res.json(rows)));
      expect([status, Array.isArray(given), isText]).to.eql([200, true, true]);
    });
    await fc.assert(property, runs(200));
  });

  it('has them for one object, an envelope and resources, however they are sent', async () => {
    const embedded = fc.option(fc.record({ one: fields, many: fc.array(fields, { maxLength: 2 }) }), { freq: 2 });
    const resource = fc.tuple(fields, fc.option(linkMap), embedded).map((parts) => new Linked(...parts));
    const item = fc.oneof({ weight: 3, arbitrary: row }, resource);
    const inner = fc.oneof(item, fc.array(fc.oneof(item, fc.array(item, { maxLength: 2 })), { maxLength: 3 }));
    const nested = fc.oneof(
      inner,
      someOf({ id: field, other: fc.oneof(row, fc.array(row, { maxLength: 2 })), _links: field }),
    );
    const body = fc.oneof(
      inner,
      fc.tuple(fields, nested).map(([top, rows]) => ({ ...top, rows })),
      fc.array(fc.record({ rows: nested }), { maxLength: 2 }),
    );
    const linksAt = someOf({ rows: linkMap, 'rows.other': linkMap });
    const options = someOf({ links: linkMap, linksAt, paging, revision: fc.constant('id') }, ['linksAt']);
    const sender = fc.constantFrom('json', 'json', ...Object.keys(SENDERS));
    const apiOptions = fc.constantFrom({}, {}, { jsonLinks: false });
    let linked = 0;
    const property = fc.asyncProperty(
      routes,
      body,
      options,
      sender,
      apiOptions,
      async (drawn, sent, ofRoute, by, ofApi) => {
        const handler = (req, res) =>
          SENDERS[by](
            res,
            withResources(sent, (one) => req.links.resource(one.data, one.links, one.embedded)),
          );
        const response = await eitherWay(requestWith(drawn, ofRoute, handler, ofApi));
        if (response.isText && response.text.includes('"href"')) linked++;
      },
    );
    await fc.assert(property, runs(480));
    expect(linked).to.be.above(scaled(160));
  });

  it("is plain Express's but for its links, which no wrapper or replacer moves to another row", async () => {
    const product = fc.record({
      id: fc.integer({ min: 1, max: 99 }),
      kind: fc.constantFrom(...Object.keys(PRODUCTS)),
      isResource: fc.boolean(),
    });
    const plan = fc.record({
      products: fc.array(product, { minLength: 1, maxLength: 3 }),
      shape: fc.constantFrom(...Object.keys(SHAPES)),
      by: fc.constantFrom(...Object.keys(SENDERS)),
      map: linkMap,
      more: someOf({ paging, revision: fc.constant('id') }),
      wrappers: fc.shuffledSubarray(Object.keys(WRAPPERS), { maxLength: 2 }),
      replacer: fc.constantFrom('none', ...Object.keys(REPLACERS)),
      spaces: fc.constantFrom(0, 0, 0, 1),
    });
    let followed = 0;
    const property = fc.asyncProperty(
      routes,
      plan,
      async (drawn, { products, shape, by, map, more, wrappers, replacer, spaces }) => {
        // Only the package's own methods need an object.
        fc.pre(shape !== 'rows' || !['resource', 'createdAtRoute'].includes(by));
        const links = { ...map, self: 'Row' };
        const [optionsFor, bodyOf] = SHAPES[shape];
        const make = (link) =>
          bodyOf(products.map(({ id, kind, isResource }) => (isResource ? link : (same) => same)(PRODUCTS[kind](id))));
        const setUp = (app) =>
          wrappers.reduce(
            (all, name) => all.use(wrapJson(WRAPPERS[name])),
            app.set('json replacer', REPLACERS[replacer]).set('json spaces', spaces),
          );
        const get = requestWith(drawn, { ...optionsFor(links), ...more }, (req, res) =>
          SENDERS[by](
            res,
            make((data) => req.links.resource(data, links)),
          ),
        );
        const [bare, changed] = [await get(), await get(setUp)];
        const plain = await clientOf(setUp(express()).use((_req, res) => res.json(make((data) => data)))).raw('/');
        expect(withoutLinks(changed.text)).to.equal(JSON.stringify(plain.body));
        expect(withoutLinks(bare.text)).to.equal(JSON.stringify(make((data) => data)));
        const seen = ({ status, headers, text: bytes }) => [
          status,
          headers.location,
          headers.link,
          headers.vary,
          linksIn(bytes),
        ];
        expect(seen(changed)).to.eql(seen(bare));

        // Paging and createdAtRoute give the top a self of their own.
        const [[id, { self }]] = linksIn(changed.text);
        if (!self || (shape === 'one' && more.paging) || by === 'createdAtRoute') return;
        const { route, params } = (await bare.follow(self.href.slice(encodeURI(drawn.baseUrl).length))).body;
        expect([route, params.id, params.tenant]).to.eql([
          'Row',
          String(id),
          drawn.mounts.some(([one]) => one === '/:tenant') ? 't"' : undefined,
        ]);
        followed++;
      },
    );
    await fc.assert(property, runs(320));
    expect(followed).to.be.above(scaled(160));
  });

  it('has the headers that res.json and res.send would give a resource, and a wrapper of res.send gets text', async () => {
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

  it("is not text where a program has replaced Express's own res.json", async () => {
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
});

describe('req.links.href', () => {
  it('gives the same URL, or the same error, as a call with options does', async () => {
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
    const property = fc.asyncProperty(routes, calls, async (given, made) => {
      const { body } = await requestWith(given, {}, ({ links }, res) => {
        const plain = made.map(([name, value]) => outcomeOf(() => links.href(name, value, {})));
        res.json({ plain, fast: made.map(([name, value]) => outcomeOf(() => links.href(name, value))) });
      })();
      expect(body.fast).to.have.length(40).and.eql(body.plain);
    });
    await fc.assert(property, runs(60));
  });
});
