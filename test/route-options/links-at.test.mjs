import { expect } from 'chai';
import { explorer, hal, halForms, hateoas, siren } from 'express-hypermedia';
import { echo, errorOf } from '../support/apps.mjs';
import { blogWith, selfOf } from '../support/blog.mjs';

const article = { self: 'Article' };
const profile = { self: 'Profile' };
const A = { slug: 'a', ...selfOf('/articles/a') };
const ANN = { username: 'ann', ...selfOf('/profiles/ann') };
const textOf = async (options, body) => (await blogWith(options, (res) => res.json(body)).send()).text;

describe('linksAt', () => {
  const cases = {
    'an object in an envelope': [{ article }, { z: 1, article: { slug: 'a' }, y: 2 }, { z: 1, article: A, y: 2 }],
    'rows, with what is no object among them': [
      { rows: article },
      { rows: [{ slug: 'a' }, null, 5, 'a', [{ slug: 'a' }]] },
      { rows: [A, null, 5, 'a', [A]] },
    ],
    'a path through arrays': [
      { 'data.rows': article, 'data.rows.author': profile },
      {
        data: {
          rows: [
            { author: { username: 'ann' }, slug: 'a' },
            { slug: 'a', author: null },
          ],
        },
      },
      {
        data: {
          rows: [
            { author: ANN, ...A },
            { slug: 'a', author: null, _links: A._links },
          ],
        },
      },
    ],
    'an array at the top': [{ author: profile }, [{ author: { username: 'ann' } }, {}], [{ author: ANN }, {}]],
    'stored links, which go only where a map stands': [
      { article },
      { _links: 1, other: { _links: 2 }, article: { _links: 3, _templates: 4, slug: 'a' } },
      { _links: 1, other: { _links: 2 }, article: A },
    ],
    'what toJSON gives, and not what it hides': [
      { 'post.author': profile, 'post.editor': profile },
      { post: { editor: { username: 'x' }, toJSON: () => ({ author: { username: 'ann' } }) } },
      { post: { author: ANN } },
    ],
    'no inherited or hidden field': [
      { 'post.author': profile, 'post.editor': profile },
      { post: Object.create({ author: { username: 'x' } }, { editor: { value: { username: 'x' } } }) },
      { post: {} },
    ],
  };
  for (const [name, [linksAt, body, sent]] of Object.entries(cases)) {
    it(`links ${name}`, async () => expect(await textOf({ linksAt }, body)).to.equal(JSON.stringify(sent)));
  }

  it('works beside links, by res.send and by res.resource, and its links lead there', async () => {
    const data = Object.freeze({ slug: 'a', author: Object.freeze({ username: 'ann' }) });
    for (const respond of [
      (res) => res.send(data),
      (res) => res.resource(data),
      (res, req) => res.json(req.links.resource(data)),
    ]) {
      const { send, client } = blogWith({ links: article, linksAt: { author: profile } }, respond);
      const { body } = await send();
      expect(body).to.eql({ ...A, author: ANN });
      expect((await client.follow(body.author._links.self.href)).body).to.deep.include({
        route: 'Profile',
        params: { username: 'ann' },
      });
    }
  });

  it('leaves an error, and a resource that has links, as they are', async () => {
    const failed = blogWith({ linksAt: { article } }, (res) => res.status(409).json({ article: { slug: 'a' } }));
    expect((await failed.send()).body).to.eql({ article: { slug: 'a' } });
    const own = blogWith({ linksAt: { article } }, (res, req) =>
      res.json({ article: req.links.resource({ username: 'ann' }, profile) }),
    );
    expect((await own.send()).body).to.eql({ article: ANN });
  });

  it("applies the target's maps to what createdAtRoute sends, with the Location's values to inherit", async () => {
    const { api, client } = blogWith({}, (res) =>
      res.createdAtRoute('Comment', { slug: 'b', id: 1 }, { comment: { id: 1 } }),
    );
    const comment = { delete: { route: 'Uncomment', inherit: ['slug'] } };
    api.get('/articles/:slug/comments/:id', { name: 'Comment', linksAt: { comment } }, echo);
    const href = '/api/articles/b/comments/1';
    expect((await client.get('/api/it')).body).to.eql({
      comment: { id: 1, _links: { delete: { href, method: 'DELETE' } } },
      _links: { self: { href } },
    });
  });

  it('warns of an object that has none of its keys', async () => {
    for (const [body, codes] of [
      [{ post: {} }, ['LINKS_UNUSED']],
      [{ article: undefined }, []],
      [{ rows: null }, []],
      [[], []],
      ['text', []],
    ]) {
      const blog = blogWith({ linksAt: { article, 'rows.author': profile } }, (res) => res.json(body));
      expect((await blog.send()).text).to.equal(JSON.stringify(body));
      expect(blog.codes()).to.eql(codes);
      if (codes.length > 0) {
        expect(blog.warnings[0].message).to.match(/"article", "rows".*"post".*GET \/it \(.*blog.mjs:\d+\)/);
      }
    }
  });

  it('is refused at start-up where it is malformed, with the file and line', () => {
    const paths = ['', 'a..b', '.a', 'a.', 'a[]', 'a[0].b', 'a.*.b', 'a._links'];
    for (const options of [
      ...paths.map((path) => ({ linksAt: { [path]: article } })),
      { linksAt: [] },
      { linksAt: { article: 'Article' } },
      { linksAt: { article: undefined } },
      { linksAt: { article: { self: { route: 'Article', inherit: 'slug' } } } },
      { linksAt: { article: { self: { route: 'Article', visible: true } } } },
      { linksAt: { article }, locationAt: 'articles' },
      { linksAt: { article: { edit: 'Edit' } }, locationAt: 'article' },
      { paging: {} },
    ]) {
      expect(errorOf(() => hateoas().get('/', options, echo), 'INVALID_OPTION').message).to.match(
        /links-at.test.mjs:\d+/,
      );
    }
  });

  it('has its names checked by verify(), and before the handler runs', async () => {
    const { api, send } = blogWith({ linksAt: { 'a.b': { self: 'Artcle' } } }, () => expect.fail('The handler ran.'));
    const { problems } = errorOf(() => api.verify(), 'CHECK_FAILED');
    expect(problems.map(({ code, message }) => [code, message.includes('"self" at "a.b"')])).to.eql([
      ['UNKNOWN_ROUTE', true],
    ]);
    expect((await send()).body.thrown).to.equal('UNKNOWN_ROUTE');
  });

  it('is seen by each format', async () => {
    const options = { links: { edit: 'Edit' }, linksAt: { 'data.rows': { ...article, edit: 'Edit' } } };
    const body = {
      slug: 'top',
      data: { rows: [{ slug: 'a', title: 'Tea' }] },
      stored: { _links: { x: { href: '/x', method: 'PUT' } } },
    };
    const { send } = blogWith(options, (res) => res.json(body), {
      apiOptions: { formats: [hal, halForms, siren, explorer()] },
    });
    const forms = (await send().accept(halForms.mediaTypes[0])).body;
    expect(forms.data.rows[0]._templates.edit).to.include({ target: '/api/articles/a', method: 'PUT' });
    expect([forms.data.rows[0]._templates.edit.properties[0].value, forms.stored]).to.eql(['Tea', body.stored]);
    expect((await send().accept(siren.mediaTypes[0])).body.properties.data.rows[0]._links.self).to.eql(A._links.self);
    const page = (await send().accept('text/html')).text;
    expect(page)
      .to.include('<a href="/api/articles/a"')
      .and.include('data-href="/api/articles/a"')
      .and.include('value="Tea"');
    expect(page).to.not.include('data-href="/x"');
  });
});
