import { expect } from 'chai';
import { hal, hateoas, siren } from 'express-hypermedia';
import { answer, errorOf, serve } from '../support/apps.mjs';

describe('revision in a link map', () => {
  function teas(rows, { entry, route, setUp } = {}) {
    const warnings = [];
    const api = hateoas({ formats: [hal, siren], onWarning: ({ code }) => warnings.push(code) });
    const response = { 200: { type: 'object', properties: { items: { type: 'array', items: { type: 'object' } } } } };
    const items = { update: { route: 'Update', revision: 'meta.rev', ...entry } };
    api.get('/teas', { linksAt: { items }, response }, (_req, res) => res.json({ items: rows }));
    api.put(
      '/teas/:id',
      { name: 'Update', ifMatch: 'required', ...route },
      answer(({ valid }) => [valid.params.id, valid.revision]),
    );
    const client = serve(api, { setUp });
    const links = async () => (await client.get('/api/teas')).body.items.map(({ _links }) => _links.update);
    const follow = async ({ href, etag }) => (await client.put(href).set('If-Match', etag)).body.result;
    return { api, warnings, links, follow };
  }

  it('gives each row an etag that its target reads', async () => {
    const rows = [
      { id: 1, meta: { rev: 0 } },
      { id: 2, meta: { rev: new Date(0) } },
    ];
    for (const setUp of [undefined, (app) => app.set('json spaces', 2)]) {
      const { links, follow, warnings } = teas(rows, { setUp });
      expect(await Promise.all((await links()).map(follow))).to.eql([
        ['1', '0'],
        ['2', '1970-01-01T00:00:00.000Z'],
      ]);
      expect(warnings).to.eql([]);
    }
  });

  it('is on the action in Siren', async () => {
    const { api, follow } = teas([]);
    const links = { update: { route: 'Update', revision: 'rev' } };
    api.get('/teas/:id', { links }, (_req, res) => res.json({ id: 1, rev: 3 }));
    const { actions } = (await serve(api).get('/api/teas/1').accept(siren.mediaTypes[0])).body;
    expect(await follow(actions[0])).to.eql(['1', '3']);
  });

  it("reads an item's field with each", async () => {
    const { links, follow } = teas([{ lots: [{ id: 5, rev: 8 }], rev: 1 }], {
      entry: { each: 'lots', revision: 'rev' },
    });
    expect(await follow((await links())[0][0])).to.eql(['5', '8']);
  });

  it('keeps the link and warns where the field is missing', async () => {
    const { links, warnings } = teas([{ id: 1 }]);
    expect(await links()).to.eql([{ href: '/api/teas/1', method: 'PUT' }]);
    expect(warnings).to.eql(['MISSING_VALUE']);
  });

  it('must name a field, and gives advice if the target has no ifMatch', () => {
    errorOf(() => teas([], { entry: { revision: () => 1 } }), 'INVALID_OPTION');
    teas([]).api.verify({ strict: 'all' });
    const { api } = teas([], { entry: { route: 'Delete' } });
    api.delete('/teas/:id', { name: 'Delete' }, () => {});
    expect(() => api.verify({ strict: 'all' })).to.throw('which "Delete" never reads');
  });

  it('is in the schema of the link in OpenAPI', () => {
    expect(JSON.stringify(teas([]).api.openapi({ title: 'Shop' }).paths['/teas'].get.responses[200])).to.include(
      '"etag"',
    );
  });
});
