import { Type } from '@sinclair/typebox';
import { expect } from 'chai';
import { explorer, hal, halForms, hateoas, siren } from 'express-hypermedia';
import sirenParser from 'siren-parser';
import { echo, serve } from '../support/apps.mjs';

const [HAL, JSON_TYPE, FORMS, SIREN] = ['hal+json', 'json', 'prs.hal-forms+json', 'vnd.siren+json'].map(
  (type) => `application/${type}`,
);
const CHROME = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7';

const body = {
  type: 'object',
  required: ['name', 'size'],
  properties: {
    name: { type: 'string', title: 'Name', minLength: 1, pattern: '[a-z]' },
    size: { type: 'integer', exclusiveMinimum: 0, default: 1 },
    on: { type: 'boolean' },
    level: Type.Union([Type.Literal(1), Type.Literal(2)]),
    mail: { anyOf: [{ $ref: '#/$defs/mail' }, { type: 'null' }] },
    password: { type: 'string', writeOnly: true },
  },
  $defs: { mail: { type: 'string', format: 'email' } },
};
const DATA = { id: 1, name: 'tea', size: 3, on: false, level: 2, mail: null, password: 'stored' };

function client(formats = [hal, halForms, siren, explorer()], setUp) {
  const api = hateoas({ formats, version: '1' });
  const links = {
    self: 'Item',
    update: { route: 'Item', method: 'PUT' },
    other: [2, 3].map((id) => ({ route: 'Item', method: 'PUT', values: { id } })),
    search: (_item, { template }) => template('Search', { in: 'all' }),
    any: (_item, { template }) => template('Item', {}, { method: 'PUT' }),
  };
  api.get('/items/:id', { name: 'Item', links }, (_req, res) => res.resource(DATA));
  api.put('/items/:id', { name: 'Item', body, title: 'Edit' }, echo);
  api.get('/json', { links }, (_req, res) => res.json(DATA)).get('/array', { links }, (_req, res) => res.json([DATA]));
  api.get('/items', { name: 'Search', query: { properties: { q: { type: 'string' } } } }, (req, res) =>
    res.resource({ _templates: {} }, req.query.q ? { add: { href: '/x', method: 'POST' } } : {}, {
      items: [req.links.resource(DATA, links)],
    }),
  );
  return serve(api, { setUp });
}

describe('the choice of a format', () => {
  // Accept, and the type for res.resource and for res.json.
  const choices = [
    [undefined, HAL, JSON_TYPE],
    ['*/*', HAL, JSON_TYPE],
    ['application/*', HAL, JSON_TYPE],
    ['image/png', HAL, JSON_TYPE],
    [';;,"', HAL, JSON_TYPE],
    ['application/json, text/plain, */*', JSON_TYPE, JSON_TYPE],
    ['Application/HAL+JSON;v=1.0', HAL, HAL],
    [`${HAL};q=0.5, */*`, JSON_TYPE, JSON_TYPE],
    [`${HAL};q=0, application/*;q=0.1`, JSON_TYPE, JSON_TYPE],
    [`${HAL};q=0.9, ${SIREN}`, SIREN, SIREN],
    [`${FORMS}, ${HAL};q=0.9, ${SIREN};q=0.8`, FORMS, FORMS],
    ['text/*', 'text/html', JSON_TYPE],
    [CHROME, 'text/html', 'text/html'],
  ];
  for (const [accept, ofResource, ofJson] of choices) {
    it(`follows ${accept}`, async () => {
      const get = (url) => client().raw(url, { headers: accept && { accept } });
      const responses = [await get('/api/items/1'), await get('/api/json'), await get('/api/array')];
      expect(responses.map(({ headers }) => headers['content-type'])).to.eql(
        [ofResource, ofJson, JSON_TYPE].map((type) => `${type}; charset=utf-8`),
      );
      expect(responses[0].headers.vary.split(', ').filter((name) => name === 'Accept')).to.have.length(1);
    });
  }

  it('goes to the next where one declines', async () => {
    expect((await client().get('/api/items').accept(`${FORMS}, ${SIREN};q=0.5`)).type).to.equal(SIREN);
    expect((await client([halForms]).get('/api/items').accept(FORMS)).type).to.equal(HAL);
  });

  it("takes a user's own format, and only those that are listed", async () => {
    const csv = {
      mediaTypes: ['text/csv'],
      render: ({ data, links }, req) => `${data.id},${req.namedRoutes.of(links.update).title}`,
    };
    expect((await client([csv, hal]).get('/api/items/1').accept('text/csv')).text).to.equal('1,Edit');
    expect((await client([csv, hal]).get('/api/items/1').accept(SIREN)).type).to.equal(HAL);
    expect((await client([csv]).get('/api/items/1')).type).to.equal('text/csv');
  });
});

describe('HAL-FORMS', () => {
  it("has a template for each link that is not GET, and an update form has the resource's values", async () => {
    const { _templates, ...rest } = (await client().get('/api/items/1').accept(FORMS)).body;
    expect(rest).to.eql((await client().get('/api/items/1')).body);
    expect(_templates).to.have.keys('update', 'other', 'other-2');
    expect(_templates.update).to.eql({
      title: 'Edit',
      method: 'PUT',
      target: '/api/items/1',
      contentType: 'application/json',
      properties: [
        {
          name: 'name',
          prompt: 'Name',
          type: 'text',
          required: true,
          value: 'tea',
          regex: '[\\s\\S]*(?:[a-z])[\\s\\S]*',
          minLength: 1,
        },
        { name: 'size', type: 'number', value: '3', min: 1, step: 1 },
        { name: 'on', type: 'checkbox' },
        {
          name: 'level',
          type: 'number',
          value: '2',
          options: {
            inline: [
              { prompt: '1', value: '1' },
              { prompt: '2', value: '2' },
            ],
            maxItems: 1,
            selectedValues: ['2'],
          },
        },
        { name: 'mail', type: 'email' },
        { name: 'password', type: 'text' },
      ],
    });
    expect(_templates.other.properties.map(({ value }) => value).filter(Boolean)).to.eql(['1']);
  });

  it('gives embedded resources their templates', async () => {
    const { body: list } = await client().get('/api/items?q=a').accept(FORMS);
    expect([Object.keys(list._templates), list._embedded.items[0]._templates.update.method]).to.eql([['add'], 'PUT']);
  });

  it('shows in no format what the json replacer hides', async () => {
    const hiding = client(undefined, (app) =>
      app.set('json replacer', (key, value) => (key === 'name' && value === 'tea' ? undefined : value)),
    );
    for (const type of [HAL, FORMS, SIREN, 'text/html']) {
      expect((await client().get('/api/items/1').accept(type)).text).to.match(/\btea\b/);
      expect((await hiding.get('/api/items/1').accept(type)).text).to.not.match(/\btea\b/);
    }
  });
});

describe('Siren', () => {
  it('is read by siren-parser, with actions and entities', async () => {
    const { body: list } = await client().get('/api/items?api-version=1').accept(SIREN);
    const item = (sirenParser.default ?? sirenParser)(list).getSubEntityByRel('items');
    expect(item.properties).to.eql(DATA);
    expect(list.entities[0].links).to.eql([{ rel: ['self'], href: '/api/items/1?api-version=1.0' }]);
    expect(item.actions.map(({ name }) => name)).to.eql(['update', 'other', 'other-2', 'search']);
    expect(item.getActionByName('update')).to.include({ method: 'PUT', type: 'application/json' });
    expect(item.getActionByName('update').getFieldByName('on')).to.include({ type: 'checkbox', value: false });
    expect(list.entities[0].actions[3]).to.eql({
      name: 'search',
      method: 'GET',
      href: '/api/items?in=all&api-version=1.0',
      fields: [
        { name: 'q', type: 'text' },
        { name: 'in', type: 'hidden', value: 'all' },
        { name: 'api-version', type: 'hidden', value: '1.0' },
      ],
    });
  });
});

describe('the explorer', () => {
  const pageOf = (respond, policy) => {
    const setUp = (app) => app.use((_req, res, next) => (policy && res.set('Content-Security-Policy', policy), next()));
    return serve(
      hateoas({ formats: [hal, explorer()] }).get('/', (_req, res) => respond(res)),
      { setUp },
    )
      .get('/api')
      .accept(CHROME);
  };

  it("keeps users' text as text, and links only to http(s) and relative URLs", async () => {
    const text = '"><img src=x>';
    const hrefs = ['javascript:a()', ' Java\tScript:a()', 'data:text/html,a', 'https://example.com/', `a${text}`];
    const links = {
      [text]: hrefs.map((href) => ({ href, title: text })),
      post: { href: hrefs[0], method: 'POST' },
      find: { href: 'javascript:{a}', templated: true },
    };
    const page = (await pageOf((res) => res.resource({ [text]: text, deep: [text] }, links, { [text]: { a: text } })))
      .text;
    expect(page).to.not.include('<img').and.not.include('data-href="');
    expect([...page.matchAll(/<a href="([^"]*)"/g)].map(([, href]) => href.slice(0, 8))).to.eql([
      '/api',
      'https://',
      'a&#34;&#',
    ]);
  });

  it("adds its own script, style and origin to the response's policy, and nothing else", async () => {
    const policyOf = async (policy) =>
      (await pageOf((res) => res.resource({}), policy)).headers['content-security-policy'].replace(
        /'sha256-[^']+'/g,
        'HASH',
      );
    expect(await policyOf("default-src 'none'; script-src 'self'; object-src 'none'")).to.equal(
      "default-src 'none';script-src 'self' HASH;object-src 'none';style-src HASH;connect-src 'self'",
    );
    expect(await policyOf())
      .to.include("default-src 'none'")
      .and.include('script-src HASH');
  });
});

describe('the values that a form starts with', () => {
  const cases = [
    ['/items/1', '/items/:id', 'own'],
    ['/items/1', '/items/:id/name', 'own'],
    ['/', '/items/:id', undefined],
    ['/', '/settings', undefined],
    ['/items', '/items/:id', undefined],
    ['/items/1', '/items/:id/notes/:note', undefined],
  ];
  for (const [from, to, value] of cases) {
    it(`are ${value ? '' : 'not '}those of ${from} for a PUT to ${to}`, async () => {
      const name = {
        allOf: [{ properties: { name: { type: 'string' } } }, { properties: { name: { maxLength: 5 } } }],
      };
      const api = hateoas({ formats: [halForms] }).put(to, { name: 'Edit', body: name }, echo);
      api.get(from, (req, res) => res.resource({ name: 'own' }, { edit: req.links.to('Edit', { id: 1, note: 5 }) }));
      const [property] = (await serve(api).raw(`/api${from}`)).body._templates.edit.properties;
      expect([property.value, property.maxLength]).to.eql([value, 5]);
    });
  }
});

describe("a user's format", () => {
  const responseOf = (render) => {
    const api = hateoas({ formats: [{ mediaTypes: ['text/plain'], render }] });
    return serve(api.get('/', (_req, res) => res.resource({}))).raw('/api');
  };

  it('may give bytes, but no promise', async () => {
    expect((await responseOf(() => Buffer.from('a'))).text).to.equal('a');
    expect((await responseOf(async () => 'a')).body.thrown).to.equal('INVALID_OPTION');
  });
});
