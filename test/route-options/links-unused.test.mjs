import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { serve } from '../support/apps.mjs';
import { blogWith, selfOf } from '../support/blog.mjs';

const links = { self: 'Article' };
const ROW = { slug: 'a' };

describe('the option links, where the JSON leaves by another way', () => {
  const helper = (_req, res, next) => {
    res.ok = res.json.bind(res);
    next();
  };
  const ways = {
    'res.jsonp': [(res) => res.jsonp(ROW), 'res.jsonp'],
    'res.jsonp with a callback': [(res) => res.jsonp(ROW), 'res.jsonp', '?callback=show'],
    'a string': [(res) => res.send(JSON.stringify([ROW])), 'not as text'],
    'an indented string': [(res) => res.send(JSON.stringify([ROW], null, 2)), 'not as text'],
    'bytes with a type': [(res) => res.type('json').send(Buffer.from(JSON.stringify(ROW))), 'not as text'],
    'res.end': [(res) => res.end(JSON.stringify(ROW)), 'not as text'],
    'a res.json that was bound before the api': [(res) => res.ok(ROW), 'bound before the api'],
  };
  for (const [way, [respond, cure, query = '']] of Object.entries(ways)) {
    it(`warns once of ${way}`, async () => {
      const { client, codes, warnings } = blogWith({ links }, respond, { setUp: (app) => app.use(helper) });
      for (let count = 0; count < 2; count++) {
        expect((await client.raw(`/api/it${query}`)).text)
          .to.include('"slug"')
          .and.not.include('_links');
      }
      expect(codes()).to.eql(['LINKS_UNUSED']);
      expect(warnings[0].message).to.include(cure).and.include('GET /it');
    });
  }

  it('warns once of middleware that answers after next(), in the api or behind it', async () => {
    for (const isInApi of [true, false]) {
      const warnings = [];
      const api = hateoas({ onWarning: (warning) => warnings.push(warning) });
      api.get('/:slug', { name: 'Article', links }, (_req, _res, next) => next());
      const answer = (_req, res) => res.json(ROW);
      const client = serve(isInApi ? api.use(answer) : [api, answer]);
      for (let count = 0; count < 2; count++) await client.get('/api/a').expect(200, ROW);
      expect(warnings.map(({ code }) => code)).to.eql(['LINKS_UNUSED']);
      expect(warnings[0].message).to.include('next()');
    }
  });

  it('does not warn of what is no JSON, no success, or has its links', async () => {
    for (const respond of [
      (res) => res.status(404).send(JSON.stringify(ROW)),
      (res) => res.sendStatus(204),
      (res) => res.send('<p>A page</p>'),
      (res) => res.type('csv').send('slug\na'),
      (res) => res.type('application/x-ndjson').send('{"slug":"a"}\n'),
      (res) => res.redirectToRoute('Article', ROW),
      (res) => res.send(ROW),
      (res) => res.json(null),
      (res) => res.resource(ROW),
      (res) => res.createdAtRoute('Article', ROW, ROW),
      (res) => res.format({ json: () => res.json(ROW) }),
    ]) {
      const { client, codes } = blogWith({ links }, respond);
      expect((await client.raw('/api/it')).status, String(respond)).to.be.below(500);
      expect(codes(), String(respond)).to.eql([]);
    }
  });

  it('stops looking once the map has been applied', async () => {
    const watched = [];
    const { send } = blogWith({ links }, (res) => (watched.push(Object.hasOwn(res, 'end')), res.json(ROW)));
    for (let count = 0; count < 2; count++) await send();
    expect(watched).to.eql([true, false]);
  });
});

describe('the option links, on an envelope', () => {
  it('advises linksAt, though the path has a value to inherit', async () => {
    for (const data of [ROW, [ROW]]) {
      const { send, warnings } = blogWith({ links }, (res) => res.json({ ok: true, data }), { at: '/it/:slug' });
      await send('/api/it/a');
      expect(warnings).to.have.length(1);
      expect(warnings[0].message).to.include('linksAt: { data').and.not.include('inherit');
    }
  });
});

describe('the option linksAt, where no path leads anywhere', () => {
  const warningsOf = async (linksAt, body, status = 200) => {
    const { send, warnings } = blogWith({ linksAt }, (res) => res.status(status).json(body));
    await send().expect(status);
    return warnings;
  };

  it('warns, with the keys that are there', async () => {
    const item = ROW;
    const hidden = { item, itme: item, toJSON: () => ({ item }) };
    for (const body of [{ data: { item } }, { data: [{ item }] }, [{ data: { item } }], { data: hidden }]) {
      const warnings = await warningsOf({ 'data.itme': links }, body);
      expect(warnings.map(({ code }) => code)).to.eql(['LINKS_UNUSED']);
      expect(warnings[0].message).to.include('looks for "itme", but "data" has "item"');
    }
  });

  it('takes null and an empty array as there, and needs only one path in one row', async () => {
    for (const body of [[], { data: null }, { data: [] }, { data: { item: null } }, { data: [{}, { item: ROW }] }]) {
      expect(await warningsOf({ 'data.item': links, 'data.other': links }, body), JSON.stringify(body)).to.eql([]);
    }
    expect(await warningsOf({ 'data.item': links }, { error: 'No' }, 404)).to.eql([]);
  });
});

describe("the option links, on data with an _embedded of the handler's", () => {
  const body = { ...ROW, _embedded: { tags: [] } };

  it('drops it, and names res.resource', async () => {
    for (const [options, sent, rowIn] of [
      [{ links }, body, (top) => top],
      [{ links }, [body], ([row]) => row],
      [{ linksAt: { body: links } }, { body }, (top) => top.body],
    ]) {
      const { send, codes, warnings } = blogWith(options, (res) => res.json(sent));
      expect(rowIn((await send()).body)).to.eql({ ...ROW, ...selfOf('/articles/a') });
      expect(codes()).to.eql(['EMBEDDED_DROPPED']);
      expect(warnings[0].message).to.include('res.resource');
    }
  });

  it('has checkResponses judge what was sent', async () => {
    const response = {
      200: { type: 'object', properties: { _embedded: { type: 'object' } }, required: ['_embedded'] },
    };
    const { send, codes } = blogWith({ links, response }, (res) => res.json(body), {
      apiOptions: { checkResponses: true },
    });
    await send();
    expect(codes()).to.eql(['EMBEDDED_DROPPED', 'INVALID_RESPONSE']);
  });
});
