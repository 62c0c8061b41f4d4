import { expect } from 'chai';
import { errorOf, path } from '../support/apps.mjs';
import { blogWith } from '../support/blog.mjs';
import { linkOf } from '../support/link-entries.mjs';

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
