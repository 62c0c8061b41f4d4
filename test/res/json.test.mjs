import { expect } from 'chai';
import { halForms, hateoas, Router } from 'express-hypermedia';
import { serve } from '../support/apps.mjs';
import { blogWith, selfOf } from '../support/blog.mjs';
import { responseOf, SELF } from '../support/responses.mjs';

const profile = { self: 'Profile' };
const ANN = { username: 'ann', ...selfOf('/profiles/ann') };

describe('res.json on a route with links', () => {
  it('adds _links to an object, and to each object of an array', async () => {
    const one = await responseOf((res) => res.json({ id: 1 }));
    expect([one.text, one.type]).to.eql(['{"id":1,"_links":{"self":{"href":"/api/items/1"}}}', 'application/json']);
    const many = await responseOf((res) => res.send([{ id: 1 }, null, 5, [{ id: 1 }], new Date(0), undefined]));
    expect(many.body).to.eql([{ id: 1, _links: SELF }, null, 5, [{ id: 1 }], '1970-01-01T00:00:00.000Z', null]);
    expect(many.headers['content-type']).to.equal('application/json; charset=utf-8');
  });

  it('leaves other bodies and statuses as they are', async () => {
    for (const body of [null, 'text', 5, new Date(0), Buffer.from('a')]) {
      expect((await responseOf((res) => res.json(body))).text).to.equal(JSON.stringify(body));
    }
    expect((await responseOf((res) => res.status(404).json({ id: 1 }))).body).to.eql({ id: 1 });
  });

  it('leaves the answers of later routes, middleware and error handlers as they are', async () => {
    const plain = (_req, res) => res.json({ id: 1 });
    const followers = [
      [undefined, (api) => api.get('/it', plain)],
      ['route', (api) => api.use(plain)],
      [undefined, (api) => api.use(Router().use(plain))],
      [new Error('on purpose'), (api) => api.use(Router()).use((_error, req, res, _next) => plain(req, res))],
    ];
    for (const [signal, add] of followers) {
      const api = hateoas({ onWarning() {} });
      api.get('/it', { name: 'It', links: { self: 'It' } }, (_req, _res, next) => next(signal));
      expect((await serve(add(api)).get('/api/it')).body).to.eql({ id: 1 });
    }
  });

  it("never changes the data, honours toJSON, and drops a client's _links", async () => {
    class User {
      #id = 1;
      password = 'secret';
      get id() {
        return this.#id;
      }
      toJSON() {
        return { name: 'Ann' };
      }
    }
    const copying = {
      id: 1,
      password: 'secret',
      toJSON() {
        const { password, ...rest } = this;
        return rest;
      },
    };
    const stored = Object.freeze({ _links: { evil: {} }, _embedded: {}, id: 1 });
    for (const [data, sent] of [
      [new User(), { name: 'Ann' }],
      [copying, { id: 1 }],
      [stored, { id: 1 }],
    ]) {
      for (const respond of [(res) => res.json(data), (res) => res.json([data]), (res) => res.resource(data)]) {
        const { body } = await responseOf(respond, { options: { onWarning() {} } });
        expect([body].flat()).to.eql([{ ...sent, _links: SELF }]);
      }
    }
    expect(stored).to.have.keys('_links', '_embedded', 'id');
  });

  const settings = {
    'json replacer': (key, value) => (key === 'secret' ? undefined : value),
    'json spaces': 2,
    'json escape': true,
  };
  for (const [setting, value] of Object.entries(settings)) {
    it(`honours ${setting}`, async () => {
      const setUp = (app) => app.set(setting, value);
      const data = { id: 1, secret: '<b>' };
      for (const wrap of [(one) => one, (one) => [one]]) {
        const expected = await serve((_req, res) => res.json(wrap({ ...data, _links: SELF })), { setUp }).get('/api');
        expect((await responseOf((res) => res.json(wrap(data)), { setUp })).text).to.equal(expected.text);
      }
    });
  }

  it('goes through a res.json that earlier middleware has wrapped', async () => {
    const wrap = (_req, res, next) => {
      const { json } = res;
      res.json = (data) => json.call(res, { data });
      next();
    };
    const { body } = await responseOf((res) => res.json([{ id: 1 }]), { setUp: (app) => app.use(wrap) });
    expect(body).to.eql({ data: [{ id: 1, _links: SELF }] });
  });

  it('gives a 201 a Location, unless it has one', async () => {
    expect((await responseOf((res) => res.status(201).json({ id: 1 }))).headers.location).to.equal('/api/items/1');
    expect((await responseOf((res) => res.status(201).location('/x').json({ id: 1 }))).headers.location).to.equal('/x');
    expect((await responseOf((res) => res.json({ id: 1 }))).headers).to.not.have.property('location');
  });
});

describe('_templates in the data', () => {
  const data = { username: 'ann', _templates: { default: { method: 'DELETE', target: '/x' } } };

  it('is dropped, as a client may have stored it', async () => {
    for (const respond of [(res) => res.json(data), (res) => res.json([data]), (res) => res.resource(data)]) {
      expect([(await blogWith({ links: profile }, respond).send()).body].flat()).to.eql([ANN]);
    }
  });

  it('stays where the handler has set the type', async () => {
    const { send } = blogWith({ links: profile }, (res) => res.type(halForms.mediaTypes[0]).json(data));
    expect((await send()).body).to.eql({ ...data, ...ANN });
  });
});
