import { expect } from 'chai';
import { blogWith } from '../support/blog.mjs';

const article = { self: 'Article' };
const profile = { self: 'Profile' };

describe("locationAt, and a 201's Location without it", () => {
  const [post, author] = [{ slug: 'a' }, { username: 'ann' }];
  const both = { post: article, author: profile };
  const cases = {
    'is the self of the one object': [{ linksAt: both }, { post, author: [author] }, '/articles/a'],
    'is not that of a deeper path': [
      { linksAt: { post: article, 'post.author': profile } },
      { post: { ...post, author } },
      '/articles/a',
    ],
    "is the top's self first": [{ links: profile, linksAt: both }, { ...author, post }, '/profiles/ann'],
    "is not a part's where the top's fails": [{ links: article, linksAt: both }, { author }],
    'is absent for two objects': [{ linksAt: both }, { post, author }],
    'is absent for rows': [{ linksAt: both }, { post: [post] }],
    'is absent for an array': [{ links: article, linksAt: both }, [{ ...post, post }]],
    'is never that of paging': [{ paging: (_body, req) => req.links.cursor({}) }, {}],
    'is where locationAt says': [
      { links: article, linksAt: { ...both, 'a.b': profile }, locationAt: 'a.b' },
      { ...post, post, a: { b: author } },
      '/profiles/ann',
    ],
    'is absent where locationAt finds nothing': [{ linksAt: both, locationAt: 'author' }, { post }],
    'asks no guard': [{ links: { self: 'Secret' } }, post, '/secrets/a'],
    'asks no guard in a function': [
      { linksAt: { post: { self: (data, { to }) => to('Secret', data) } } },
      { post },
      '/secrets/a',
    ],
    'does not ask visible': [
      { linksAt: { post: { self: { route: 'Article', visible: () => false } } } },
      { post },
      '/articles/a',
    ],
  };
  for (const [name, [options, body, location]] of Object.entries(cases)) {
    it(name, async () => {
      for (const [send, jsonLinks] of [
        ['json', true],
        ['json', false],
        ...(Array.isArray(body) ? [] : [['resource', true]]),
      ]) {
        const blog = blogWith(options, (res) => res.status(201)[send](body), {
          method: 'post',
          apiOptions: { jsonLinks },
        });
        const { status, headers, text } = await blog.send();
        expect([status, headers.location]).to.eql([201, location && `/api${location}`]);
        expect(text).to.not.include('/secrets/');
        expect(blog.warnings.length).to.be.below(2);
      }
    });
  }

  it('is that of a resource whose self a guard has hidden', async () => {
    const { send } = blogWith({}, (res) => res.status(201).resource(post, { self: 'Secret' }), { method: 'post' });
    expect((await send()).headers.location).to.equal('/api/secrets/a');
  });

  it("is not on the error's response, nor is HAL's type, if the body can't be written", async () => {
    const data = { slug: 'a', count: 1n };
    for (const respond of [
      (res) => res.createdAtRoute('Article', { slug: 'a' }, data),
      (res) => res.acceptedAtRoute('Article', { slug: 'a' }, [data]),
      (res) => res.status(201).json(data),
      (res) => res.status(201).resource(data),
      (res) => res.json([data]),
    ]) {
      const options = { links: article, paging: (_body, req) => req.links.cursor({}) };
      const { status, headers, type } = await blogWith(options, respond).send().accept('application/hal+json');
      expect([status, type]).to.eql([500, 'application/json']);
      expect(headers).to.not.have.any.keys('location', 'content-location', 'link');
    }
  });
});
