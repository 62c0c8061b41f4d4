import { runInThisContext } from 'node:vm';
import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import { adaptSetting, authorOf, onlyStringifies, sendsBytes } from '../../dist/internals/express-response.js';
import { clientOf, serve } from '../support/apps.mjs';

/** The response of plain Express, with these settings, to which `handler` answers. */
function responseOf(handler, settings = {}) {
  const app = Object.entries(settings).reduce((all, setting) => all.set(...setting), express());
  return clientOf(app.use((_req, res) => handler(res))).raw('/');
}

/** The settings that `action` has Express read from `res.app`. */
async function settingsReadBy(action) {
  const read = new Set();
  await responseOf((res) => {
    const { app } = res;
    res.app = { get: (name) => (read.add(name), app.get(name)) };
    action(res);
  });
  return [...read].sort();
}

describe("what is assumed of Express's res.json and res.send", () => {
  it('is that they can be told from other functions, also in a mounted app', async () => {
    const handler = (_req, res) =>
      res.json([authorOf(res, 'json'), authorOf(res, 'send'), onlyStringifies(res, res.json), sendsBytes(res)]);
    for (const app of [express().use(handler), express().use(express().use(handler))]) {
      expect((await clientOf(app).raw('/')).body).to.eql(['express', 'express', true, true]);
    }
  });

  it('is that neither a wrapper nor a copy of their code passes for them', async () => {
    const { json } = express.response;
    const authorsOf = (method) => {
      const inherited = Object.create({ json: method });
      const own = Object.assign(Object.create(express.response), { json: method });
      return [authorOf(inherited, 'json'), authorOf(own, 'json')];
    };
    expect(authorsOf(json.bind({}))).to.eql(['other', 'other']);
    expect(authorsOf(runInThisContext(`(${json})`))).to.eql(['unsure', 'other']);
  });

  it('is that a linked body then goes to res.send as text, without res.json', async () => {
    const callers = [];
    const spy = (_req, res, next) => {
      const { send } = res;
      res.send = (text) => (callers.push(new Error().stack.split('\n')[2]), send.call(res, text));
      next();
    };
    const api = hateoas().get('/:id', { name: 'Row', links: { self: 'Row' } }, (_req, res) => res.json([{ id: 1 }]));
    for (const spaces of [0, 2]) {
      await serve(api, { setUp: (app) => app.set('json spaces', spaces).use(spy) }).raw('/api/1');
    }
    expect(callers[0]).to.include('sendText');
    expect(callers[1]).to.match(/lib[\\/]response\.js/);
  });

  it('is that res.json reads three settings, and res.send one', async () => {
    expect(await settingsReadBy((res) => res.send('a'))).to.eql(['etag fn']);
    expect(await settingsReadBy((res) => res.json({}))).to.eql([
      'etag fn',
      'json escape',
      'json replacer',
      'json spaces',
    ]);
    for (const setting of [{ 'json escape': true }, { 'json replacer': ['a'] }, { 'json spaces': 1 }]) {
      expect((await responseOf((res) => res.json(onlyStringifies(res, res.json)), setting)).body).to.equal(false);
    }
    expect((await responseOf((res) => res.json(sendsBytes(res)), { etag: false })).body).to.equal(false);
  });

  it('is that bytes with a type get the response that res.json gives', async () => {
    const body = { a: 'é<'.repeat(1000) };
    const seen = ({ text, headers }) => [text, { ...headers, date: '' }];
    const asBytes = (res) =>
      res.setHeader('Content-Type', 'application/json; charset=utf-8').send(Buffer.from(JSON.stringify(body)));
    expect(seen(await responseOf(asBytes))).to.eql(seen(await responseOf((res) => res.json(body))));
  });

  it('is that a setting can be adapted for one response, also after it goes into another app', async () => {
    const inner = express()
      .set('json replacer', (_key, value) => (value === 1 ? 2 : value))
      .use((_req, res) => res.json([1]));
    const adapt = (req, res, next) => {
      if (req.query.plain) return next();
      adaptSetting(res, 'json replacer', (usual) => (key, value) => (value === 1 ? usual(key, value) * 10 : value));
      adaptSetting(res, 'etag fn', () => (bytes) => `"${bytes.length}"`);
      next();
    };
    const client = clientOf(express().use(adapt, inner));
    const [adapted, plain] = [await client.raw('/'), await client.raw('/?plain=1')];
    expect([adapted.text, adapted.headers.etag]).to.eql(['[20]', '"4"']);
    expect([plain.text, plain.headers.etag.slice(0, 2)]).to.eql(['[2]', 'W/']);
  });
});
