import { expect } from 'chai';
import { emittedBy } from '../support/apps.mjs';
import { blogWith } from '../support/blog.mjs';
import { linkOf } from '../support/link-entries.mjs';

describe('the warning of a link map', () => {
  it('suggests the field that is likely meant, or inherit', async () => {
    const entry = { route: 'Uncomment', values: { slug: 'a' } };
    expect((await linkOf(entry, { _id: 1 })).message).to.include("fields: { id: '_id' }");
    expect((await linkOf('Profile', { user_name: 'ann' })).message).to.include("fields: { username: 'user_name' }");
    expect((await linkOf('Uncomment', { id: 1 }, { at: '/of/:slug', url: '/api/of/a' })).message).to.include(
      "inherit: ['slug']",
    );
  });

  it('names the route being served, and is printed once for each such route and link', async () => {
    const send = (_req, res) => res.json({ rows: [{}, {}] });
    const { api, client } = blogWith(
      { linksAt: { rows: { self: 'Article', also: 'Article' } } },
      (res) => send({}, res),
      {
        apiOptions: { onWarning: undefined },
      },
    );
    api.get('/b', { name: 'B', linksAt: { rows: { self: 'Article' } } }, send);
    api.get('/c', (_req, res) => res.createdAtRoute('B', {}, { rows: [{}] }));
    const emitted = await emittedBy(async () => {
      for (const url of ['it', 'b', 'c', 'it', 'b', 'c']) await client.get(`/api/${url}`);
    });
    const where = ({ message }) =>
      /the link "(\w+)" at "rows" in the response of .*GET (\S+) \(test.+\.mjs:\d+\)/.exec(message).slice(1).join();
    expect(emitted.map(where)).to.eql(['self,/it', 'also,/it', 'self,/b', 'self,/c']);
    expect(emitted[0]).to.include({ code: 'MISSING_VALUE', route: 'Article' });
  });
});
