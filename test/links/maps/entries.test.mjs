import { expect } from 'chai';
import { emittedBy, errorOf, path } from '../../support/apps.mjs';
import { blogWith } from '../../support/blog.mjs';

/** The URL that one entry gives for this data, and the warnings. */
async function linkOf(entry, data, { at, url } = {}) {
  const blog = blogWith({ links: { it: entry } }, (res) => res.json(data), { at });
  const { body } = await blog.send(url);
  return { href: body._links.it?.href, codes: blog.codes(), message: blog.warnings[0]?.message, api: blog.api };
}

describe('visible', () => {
  const cases = [
    [(req, data) => req.method === 'GET' && data.slug === 'a', '/api/articles/a', []],
    [() => false, undefined, []],
    [() => undefined, undefined, []],
    [() => 'yes', undefined, ['INVALID_OPTION']],
    [async () => expect.fail('rejected'), undefined, ['INVALID_OPTION']],
    [(req) => req.user.id === 1, undefined, ['GUARD_FAILED']],
  ];
  for (const [visible, href, codes] of cases) {
    it(`${visible} gives ${href}`, async () => {
      expect(await linkOf({ route: 'Article', visible }, { slug: 'a' })).to.deep.include({ href, codes });
    });
  }

  it("does not lift the target's guard, and is not asked outside a request", async () => {
    const { href, api } = await linkOf({ route: 'Secret', visible: () => true }, { slug: 'a' });
    expect(href).to.equal(undefined);
    const { links } = api.links().resource({ slug: 'a' }, { self: { route: 'Article', visible: () => false } });
    expect(links.self.href).to.equal('/articles/a');
  });
});

describe('inherit', () => {
  const entry = { route: 'Uncomment', inherit: ['slug'] };
  const request = { at: '/of/:slug', url: '/api/of/a%2Fb' };

  it("takes a value from the request's path, before a field of its name but after values and fields", async () => {
    const data = { id: 1, slug: 'own' };
    expect((await linkOf(entry, data, request)).href).to.equal('/api/articles/a%2Fb/comments/1');
    expect((await linkOf({ ...entry, values: { slug: 'v' } }, data, request)).href).to.equal(
      '/api/articles/v/comments/1',
    );
    expect((await linkOf({ ...entry, fields: { slug: 'slug' } }, data, request)).href).to.equal(
      '/api/articles/own/comments/1',
    );
  });

  it('leaves the link out where the request has no such value', async () => {
    const optional = { at: path('/it{/:slug}', '/it/:slug?') };
    expect(await linkOf(entry, { id: 1, slug: 'own' }, optional)).to.deep.include({
      href: undefined,
      codes: ['MISSING_VALUE'],
    });
  });

  it('is reported by verify() where the route or the target lacks the name', () => {
    const verify = (inherit, at) =>
      blogWith({ linksAt: { a: { b: { ...entry, inherit } } } }, () => {}, { at }).api.verify();
    verify(['slug'], '/of/:slug');
    expect(errorOf(() => verify(['slug'], '/of/:name'), 'CHECK_FAILED').message).to.include('no "slug" to inherit');
    expect(errorOf(() => verify(['name'], '/of/:name'), 'CHECK_FAILED').message).to.include('takes no value "name"');
  });
});

describe('a dotted field', () => {
  const entry = { route: 'Profile', fields: { username: 'author.name', tag: 'author.name' } };
  const cases = [
    [{ author: { name: 'ann' } }, '/api/profiles/ann?tag=ann', []],
    [{ 'author.name': 'raw', author: { name: 'ann' } }, '/api/profiles/raw?tag=raw', []],
    [{ 'author.name': null, author: { name: 'ann' } }, undefined, []],
    [{ author: null }, undefined, []],
    [{ author: 'ann' }, undefined, ['MISSING_VALUE']],
    [{}, undefined, ['MISSING_VALUE']],
  ];
  for (const [data, href, codes] of cases) {
    it(`of ${JSON.stringify(data)} gives ${href}`, async () =>
      expect(await linkOf(entry, data)).to.deep.include({ href, codes }));
  }
});

describe('a warning', () => {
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
