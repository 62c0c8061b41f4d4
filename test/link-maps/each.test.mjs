import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, errorOf, path, serve } from '../support/apps.mjs';

describe('each', () => {
  function issues(entry, row = {}, setUp = undefined) {
    const warnings = [];
    const api = hateoas({ onWarning: ({ code }) => warnings.push(code) });
    api.get('/labels', { name: 'Labels' }, echo);
    api.get('/labels/:id', { name: 'Label', allow: (_req, { id }) => id !== 'secret' }, echo);
    api.get('/repos/:repo/labels/:id', { name: 'RepoLabel' }, echo);
    api.get('/issues/:id/notes/:noteId', { name: 'Note' }, echo);
    const links = { self: 'Issue', labels: { route: 'Label', each: 'labels', ...entry } };
    const response = {
      200: { type: 'object', required: ['id'], properties: { id: { type: 'integer' }, labels: { type: 'array' } } },
    };
    api.get('/issues/:id', { name: 'Issue', links, response }, (_req, res) => res.json({ id: 1, ...row }));
    return { api, warnings, client: serve(api, { setUp }) };
  }

  /** A body is written as text, or as objects for Express to write. Both must give these links. */
  async function expectLinks(entry, row, paths, codes = []) {
    for (const setUp of [undefined, (app) => app.set('json spaces', 2)]) {
      const { client, warnings } = issues(entry, row, setUp);
      const { labels } = (await client.get('/api/issues/1').expect(200)).body._links;
      expect(labels).to.eql(paths.map((one) => ({ href: `/api${one}` })));
      expect(warnings).to.eql(codes);
      for (const { href } of labels) await client.get(href).expect(200);
    }
  }

  it('gives a link for each value, an ObjectId too', () =>
    expectLinks({}, { labels: [4, 0, 'a b', { toJSON: () => '65af' }] }, [
      '/labels/4',
      '/labels/0',
      '/labels/a%20b',
      '/labels/65af',
    ]));

  it('is always an array, and empty for null', async () => {
    await expectLinks({}, { labels: [4, null] }, ['/labels/4']);
    for (const labels of [[], null]) await expectLinks({}, { labels }, []);
  });

  it('may be dotted', async () => {
    await expectLinks({ each: 'meta.labels' }, { meta: { labels: [4] } }, ['/labels/4']);
    await expectLinks({ each: 'meta.labels' }, { meta: null }, []);
  });

  it('fills the last parameter with a value, and the rest as usual', async () => {
    const entry = { route: 'RepoLabel' };
    await expectLinks(entry, { repo: 'a', labels: [4] }, ['/repos/a/labels/4']);
    await expectLinks({ ...entry, fields: { repo: 'home' } }, { home: 'b', labels: [4] }, ['/repos/b/labels/4']);
    await expectLinks({ ...entry, values: { repo: 'c' }, query: { q: 1 } }, { labels: [4] }, ['/repos/c/labels/4?q=1']);
    await expectLinks({ route: 'Note', inherit: ['id'] }, { id: 2, labels: [4] }, ['/issues/1/notes/4']);
  });

  it("takes an object as the data, whose id is not that of the map's self", async () => {
    await expectLinks({}, { labels: [{ id: 4 }, 9] }, ['/labels/4', '/labels/9']);
    await expectLinks({ fields: { id: 'label.key', q: 'name' } }, { labels: [{ label: { key: 4 }, name: 'a' }] }, [
      '/labels/4?q=a',
    ]);
  });

  it('shows an object to when and visible, and each link to the guard', async () => {
    const labels = [{ id: 4 }, { id: 5, old: true }, { id: 6, hidden: true }, { id: 'secret' }];
    await expectLinks({ when: (item) => !item.old, visible: (_req, item) => !item.hidden }, { labels }, ['/labels/4']);
  });

  it('shows the row to when, for a value', () =>
    expectLinks({ when: (row) => row.open }, { open: false, labels: [4] }, []));

  it('takes from the row what an item lacks, but never the last parameter', async () => {
    const labels = [{ id: 4 }, { id: 5, repo: 'b' }];
    await expectLinks({ route: 'RepoLabel' }, { repo: 'a', labels }, ['/repos/a/labels/4', '/repos/b/labels/5']);
    await expectLinks({ fields: { q: 'state' } }, { state: 'open', labels: [{ id: 4 }] }, ['/labels/4?q=open']);
    await expectLinks({}, { labels: [{ name: 'a' }, { id: null }, { id: 4 }] }, ['/labels/4'], ['MISSING_VALUE']);
    await expectLinks({ fields: { id: 'key' } }, { key: 9, labels: [{}] }, [], ['MISSING_VALUE']);
  });

  it("does not take an item's own id for its parent's", () =>
    expectLinks({ route: 'Note', fields: { noteId: 'id' } }, { labels: [{ id: 4 }] }, ['/issues/1/notes/4']));

  it("keeps the values of the request's mount", async () => {
    const router = Router().get('/labels/:id', { name: 'Label' }, echo);
    router.get('/', { links: { labels: { route: 'Label', each: 'labels' } } }, (_req, res) =>
      res.json({ labels: [4, { id: 5 }] }),
    );
    const { body } = await serve(hateoas().use('/:org', router)).get('/api/acme');
    expect(body._links.labels).to.eql([{ href: '/api/acme/labels/4' }, { href: '/api/acme/labels/5' }]);
  });

  it("reads a resource's data, and gives an array to a wildcard", async () => {
    const api = hateoas().get(path('/files/*at', '/files/:at(*)'), { name: 'File' }, echo);
    api.get('/', { links: { files: { route: 'File', each: 'files' } } }, (req, res) =>
      res.json({ files: [req.links.resource({ at: 'a' }), path(['b', 'c'], 'b')] }),
    );
    const { files } = (await serve(api).get('/api')).body._links;
    expect(files).to.eql([{ href: '/api/files/a' }, { href: path('/api/files/b/c', '/api/files/b') }]);
  });

  it('leaves out only the item that has no link, with a warning', () =>
    expectLinks({}, { labels: ['..', 4] }, ['/labels/4'], ['INVALID_VALUE']));

  it('warns of a field that is missing or no array, and of a value with no place in the path', async () => {
    await expectLinks({}, {}, [], ['MISSING_VALUE']);
    await expectLinks({}, { labels: '4,9' }, [], ['INVALID_VALUE']);
    await expectLinks({ route: 'Labels' }, { labels: [4] }, [], ['INVALID_VALUE']);
  });

  it('is seen by verify()', () => {
    issues({}).api.verify({ strict: 'all' });
    expect(() => issues({ route: 'Lable' }).api.verify()).to.throw('"Label"');
    errorOf(() => issues({ each: () => [] }), 'INVALID_OPTION');
  });

  it('is an array in OpenAPI, with no Link Object', () => {
    const { content, links } = issues({}).api.openapi({ title: 'Shop' }).paths['/issues/{id}'].get.responses[200];
    expect(content['application/json'].schema.properties._links.properties.labels).to.include({ type: 'array' });
    expect(links).to.have.keys('self');
  });
});
