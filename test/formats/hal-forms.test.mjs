import { expect } from 'chai';
import { halForms, hateoas } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';
import { client, FORMS, HAL, SIREN } from '../support/formats.mjs';

describe('halForms', () => {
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

describe('the values that a form of halForms starts with', () => {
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
