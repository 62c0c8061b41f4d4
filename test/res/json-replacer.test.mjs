import { expect } from 'chai';
import { explorer, hal, halForms, siren } from 'express-hypermedia';
import { blogWith, selfOf } from '../support/blog.mjs';

class User {
  #kind = 'user';
  username = 'ann';
  title = 'secret';
  hash = 'secret';
  get kind() {
    return this.#kind;
  }
}

const profile = { self: 'Profile' };
const ANN = { username: 'ann', ...selfOf('/profiles/ann') };

describe('a json replacer', () => {
  const replacers = {
    'that maps a class': (_key, value) => (value instanceof User && value.kind ? { username: value.username } : value),
    'that looks at its holder': function (key, value) {
      return this instanceof User && this.kind && key !== 'username' && key !== '_links' ? undefined : value;
    },
    'that deletes from the object': (_key, value) => {
      if (value instanceof User) for (const key of ['title', 'hash']) delete value[key];
      return value;
    },
  };
  const ways = {
    'an object': [{ links: profile }, (res) => res.json(new User()), ANN],
    rows: [{ links: profile }, (res) => res.json([new User()]), [ANN]],
    'an envelope': [{ linksAt: { users: profile } }, (res) => res.json({ users: [new User()] }), { users: [ANN] }],
    'res.resource': [{}, (res) => res.resource(new User(), profile), ANN],
    createdAtRoute: [{}, (res) => res.createdAtRoute('Profile', { username: 'ann' }, new User()), ANN],
    'a resource in a body': [
      {},
      (res, req) => res.json({ user: req.links.resource(new User(), profile) }),
      { user: ANN },
    ],
    'what is embedded': [
      {},
      (res) => res.resource({ username: 'ann' }, profile, { a: [new User()] }),
      { ...ANN, _embedded: { a: [{ username: 'ann' }] } },
    ],
  };
  const sendLater = (_req, res, next) => {
    const { json } = res;
    res.json = (body) => (setImmediate(() => json.call(res, body)), res);
    next();
  };
  for (const [kind, replacer] of Object.entries(replacers)) {
    it(`${kind} hides what it hid without links, also behind a wrapped res.json`, async () => {
      for (const [way, [options, respond, sent]] of Object.entries(ways)) {
        for (const before of [[], [sendLater]]) {
          const setUp = (app) => before.reduce((all, one) => all.use(one), app.set('json replacer', replacer));
          expect((await blogWith(options, respond, { setUp }).send()).body, way).to.eql(sent);
        }
      }
    });

    it(`${kind} hides it in each format, and in forms`, async () => {
      const formats = [hal, halForms, siren, explorer()];
      const map = { edit: { route: 'Edit', fields: { slug: 'username' } } };
      const { send } = blogWith(
        { links: map, linksAt: { friend: map } },
        (res, req) => res.json(req.query.own ? new User() : { username: 'bo', friend: new User() }),
        { apiOptions: { formats }, setUp: (app) => app.set('json replacer', replacer) },
      );
      for (const { mediaTypes } of formats) {
        for (const url of ['/api/it', '/api/it?own=1']) {
          const { type, text } = await send(url).accept(mediaTypes[0]);
          expect(type).to.equal(mediaTypes[0]);
          expect(text).to.include('/api/articles/ann').and.not.include('secret');
        }
      }
    });
  }

  it('changes each value once', async () => {
    const setUp = (app) => app.set('json replacer', (_key, value) => (value?.n ? { ...value, n: value.n + 1 } : value));
    const { send } = blogWith(
      { linksAt: { user: profile } },
      (res) => res.json({ n: 1, user: { n: 1, username: 'ann' } }),
      { setUp },
    );
    expect((await send()).body).to.eql({ n: 2, user: { n: 2, ...ANN } });
  });
});
