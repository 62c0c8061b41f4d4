import { runInThisContext } from 'node:vm';
import { expect } from 'chai';
import { Exclude, Expose, instanceToPlain, Transform } from 'class-transformer';
import express from 'express';
import { explorer, hal, halForms, hateoas, siren } from 'express-hypermedia';
import { serve } from '../support/apps.mjs';
import { bothAnswers, WAYS, withoutLinks, wrapJson } from '../support/bodies.mjs';

class Entity {
  #tenant = 'north';
  constructor(id) {
    Object.assign(this, { id, passwordHash: 'hush', email: 'hush@example.com' });
  }
  get tenant() {
    return this.#tenant;
  }
}
Exclude()(Entity.prototype, 'passwordHash');
Expose()(Entity.prototype, 'tenant');
Transform(({ obj }) => `at ${obj.tenant}`)(Entity.prototype, 'email');

class User extends Entity {
  #hidden = ['passwordHash', 'email'];
  boss = new Entity(0);
  since = new Date(0);
  isHidden(key) {
    return this.#hidden.includes(key);
  }
  redact() {
    for (const key of [...this.#hidden, 'boss']) delete this[key];
    return this;
  }
}

const users = () => [new User(1), new User(2)];
const marked = (key) => () =>
  [1, 2].map((id) => Object.defineProperty({ id, passwordHash: 'hush' }, key, { value: ['passwordHash'] }));

/** A serializer that copies a body, without the keys for which `isHidden` holds. */
const omitting = (isHidden) =>
  function copy(value) {
    if (typeof value !== 'object' || value === null || value instanceof Date) return value;
    if (Array.isArray(value)) return value.map(copy);
    const kept = Object.entries(value).filter(([key]) => !isHidden(value, key));
    return Object.fromEntries(kept.map(([key, member]) => [key, copy(member)]));
  };

function redactAll(value) {
  if (value instanceof User) value.redact();
  else if (typeof value === 'object') Object.values(value).forEach(redactAll);
  return value;
}

class Member {
  passwordHash = 'hush';
  constructor(id) {
    this.id = id;
  }
  get hidden() {
    return ['passwordHash'];
  }
}

/** A deep copy that keeps each class, as lodash's cloneDeep makes. */
function clone(value) {
  if (typeof value !== 'object' || value === null) return value;
  const copy = Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
  for (const [key, member] of Object.entries(value)) copy[key] = clone(member);
  return copy;
}

const SERIALIZERS = {
  'a getter of a deep copy': [
    (body) => omitting((row, key) => row.hidden?.includes(key))(clone(body)),
    () => [new Member(1), new Member(2)],
  ],
  'class-transformer': [instanceToPlain, users],
  'class-transformer, given frozen rows': [instanceToPlain, () => Object.freeze(users().map(Object.freeze))],
  'class-transformer, into an envelope': [(body) => ({ data: instanceToPlain(body) }), users],
  'a method that reads a private field': [omitting((row, key) => key === 'boss' || row.isHidden?.(key)), users],
  'a method that changes its row': [redactAll, users],
  'a field that is not enumerable': [omitting((row, key) => row.$hidden?.includes(key)), marked('$hidden')],
  'a symbol that is not enumerable': [
    omitting((row, key) => row[Symbol.for('hidden')]?.includes(key)),
    marked(Symbol.for('hidden')),
  ],
};

describe('a wrapper of res.json', () => {
  class Page {
    #label = 'page';
    id = 1;
    secret = 'hush';
    rows = [{ id: 1, secret: 'hush' }];
    view() {
      return { id: this.id, secret: this.secret, label: this.#label };
    }
    redact() {
      for (const one of [this, ...this.rows]) delete one.secret;
      return this;
    }
  }
  const links = { self: { href: '/self' } };

  it('within the api hides a field from the explorer too, in an app that has a replacer', async () => {
    const api = hateoas({ formats: [hal, explorer()] })
      .use(wrapJson(({ secret, ...rest }) => rest))
      .get('/', { links }, (_req, res) => res.json({ name: 'Sencha', secret: 'hush' }));
    const client = serve(api, { setUp: (app) => app.set('json replacer', (_key, value) => value) });
    const { text } = await client.get('/api').accept('text/html');
    expect(text).to.include('Sencha').and.include('href="/self"').and.not.include('hush');
  });

  for (const [kind, serialize, sent] of [
    ['removes a field and then calls a method', (page) => (delete page.secret, page.view()), { id: 1, label: 'page' }],
    [
      'calls a method that changes the rows',
      (page) => page.redact(),
      { id: 1, rows: [{ id: 1, _links: links }], _links: links },
    ],
  ]) {
    it(`hides a field when it ${kind}`, async () => {
      const api = hateoas().get('/', { links, linksAt: { rows: links } }, (_req, res) => res.json(new Page()));
      const { body } = await serve(api, { setUp: (app) => app.use(wrapJson(serialize)) }).get('/api');
      expect(body).to.eql(sent);
    });
  }

  for (const [kind, [serialize, makeRows]] of Object.entries(SERIALIZERS)) {
    for (const place of ['app', 'api']) {
      it(`on the ${place} hides what it hid without links, by ${kind}`, async () => {
        for (const [name, way] of Object.entries(WAYS)) {
          const { linked, plain, warnings } = await bothAnswers(way, makeRows, { wrapper: wrapJson(serialize), place });
          expect(plain.text, name).to.not.include('hush');
          expect([linked.status, withoutLinks(linked.text), warnings], name).to.eql([plain.status, plain.text, []]);
          expect(linked.text, name).to.include('"_links":{"self":{"href":"/rows/1"}}');
        }
      });
    }
  }

  it('among the handlers of a route hides it too', async () => {
    for (const name of [
      'one object',
      'rows',
      'an envelope',
      'res.resource',
      'res.createdAtRoute',
      'embedded resources',
    ]) {
      const { linked, plain } = await bothAnswers(WAYS[name], users, {
        wrapper: wrapJson(instanceToPlain),
        place: 'route',
      });
      expect(withoutLinks(linked.text), name).to.equal(plain.text);
      expect(linked.text, name).to.include('{"href":"/rows/1"}');
    }
  });

  it('hides it from a client that asks for HAL under jsonLinks: false', async () => {
    const options = { wrapper: wrapJson(instanceToPlain), apiOptions: { jsonLinks: false } };
    for (const accept of ['application/json', 'application/hal+json']) {
      const { linked, plain } = await bothAnswers(WAYS['one object'], users, { ...options, accept });
      expect(withoutLinks(linked.text)).to.equal(plain.text);
      expect('_links' in linked.body).to.equal(accept !== 'application/json');
    }
  });

  it('meets the keys that an array has beside its rows', async () => {
    const META = Symbol('meta');
    for (const key of ['total', META]) {
      const api = hateoas().get('/', { name: 'List', links: { up: 'List' } }, (_req, res) =>
        res.json(Object.assign([{ id: 1 }], { [key]: 9 })),
      );
      const setUp = (app) => app.use(wrapJson((rows) => ({ rows, total: rows[key] })));
      const rows = [{ id: 1, _links: { up: { href: '/api' } } }];
      await serve(api, { setUp }).get('/api').expect({ rows, total: 9 });
    }
  });

  it('may drop the links, as one does that sends only what is exposed', async () => {
    const wrapper = wrapJson((body) => instanceToPlain(body, { strategy: 'excludeAll' }));
    const { linked } = await bothAnswers(WAYS.rows, users, { wrapper });
    expect(linked.body).to.eql([{ tenant: 'north' }, { tenant: 'north' }]);
  });

  it('meets what toJSON gives, and the rows stay as they were', async () => {
    class Account extends User {
      toJSON() {
        return { id: this.id, tenant: this.tenant };
      }
    }
    const row = new Account(1);
    const before = { ...row };
    const { linked } = await bothAnswers(WAYS.rows, () => [row], { wrapper: wrapJson(instanceToPlain) });
    expect(linked.body).to.eql([{ id: 1, tenant: 'north', _links: { self: { href: '/rows/1' } } }]);
    expect({ ...row }).to.eql(before);
  });

  it('is warned of at the first linked response, where the api offers a format of another shape', async () => {
    const wrapper = wrapJson(omitting((_row, key) => key === 'email'));
    for (const format of [siren, halForms, explorer()]) {
      for (const name of ['one object', 'rows', 'res.resource']) {
        for (const place of ['app', 'api', 'route']) {
          const { warnings } = await bothAnswers(WAYS[name], users, {
            wrapper,
            place,
            apiOptions: { formats: [hal, format] },
          });
          // One on the route meets the handler's body before any format does.
          const isBypassed = place !== 'route' || name === 'res.resource';
          expect(
            warnings.map(({ code }) => code),
            `${name}, ${place}`,
          ).to.eql(isBypassed ? ['WRAPPER_BYPASSED'] : []);
          if (isBypassed) expect(warnings[0].message).to.include('toJSON').and.include(format.mediaTypes[0]);
        }
      }
    }
  });

  describe('that stands on express.response', () => {
    const { json } = express.response;
    afterEach(() => (express.response.json = json));
    const hide = omitting((_row, key) => key === 'passwordHash');
    const rows = () => [1, 2].map((id) => ({ id, passwordHash: 'hush' }));

    const replacements = {
      "an edited copy of Express's": function (body) {
        const [replacer, spaces] = ['json replacer', 'json spaces', 'json escape'].map((name) => this.app.get(name));
        if (!this.get('Content-Type')) this.set('Content-Type', 'application/json');
        return this.send(JSON.stringify(hide(body), replacer, spaces));
      },
      "one that names Express's setting, and hands on": function (body) {
        const isLeftToReplacer = body?.isRaw && this.app.get('json replacer');
        return json.call(this, isLeftToReplacer ? body : hide(body));
      },
      "a copy in the app's own lib/response.js": runInThisContext(
        "(hide) => function (body) { const replacer = this.app.get('json replacer'); return this.type('json').send(JSON.stringify(hide(body), replacer)); }",
        '/srv/express-shop/lib/response.js',
      )(hide),
    };
    for (const [kind, replacement] of Object.entries(replacements)) {
      it(`runs, as ${kind}`, async () => {
        express.response.json = replacement;
        for (const name of Object.keys(WAYS)) {
          const { linked, plain } = await bothAnswers(WAYS[name], rows, {});
          expect(withoutLinks(linked.text), name).to.equal(plain.text).and.not.include('hush');
          expect(linked.text, name).to.include('/rows/1');
        }
      });
    }
  });
});
