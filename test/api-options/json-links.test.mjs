import { expect } from 'chai';
import { blogWith, selfOf } from '../support/blog.mjs';

const article = { self: 'Article' };
const A = { slug: 'a', ...selfOf('/articles/a') };

describe('jsonLinks: false', () => {
  const options = { linksAt: { article }, paging: (_body, req) => req.links.cursor({ next: 'n' }) };
  const apiOptions = { jsonLinks: false };

  it('sends the old bytes, with Location, Link and Vary, unless the client prefers a format by name', async () => {
    for (const body of [{ article: { slug: 'a', _links: 1 } }, [{ article: { slug: 'a' } }]]) {
      const { send } = blogWith(options, (res) => res.json(body), { apiOptions });
      for (const accept of [
        '*/*',
        'application/json',
        'application/*',
        'text/html, */*;q=0.8',
        'application/json, application/hal+json;q=0.9',
      ]) {
        const { text, type, headers } = await send().accept(accept);
        expect([text, type, headers.vary]).to.eql([JSON.stringify(body), 'application/json', 'Accept']);
        expect(headers.link).to.include('</api/it?cursor=n>; rel="next"');
      }
      const linked = await send().accept('application/hal+json, */*');
      expect([[linked.body].flat()[0].article, linked.headers.vary]).to.eql([A, 'Accept']);
    }
  });

  it('does not change res.resource', async () => {
    const { send } = blogWith(options, (res) => res.resource({ article: { slug: 'a' } }), { apiOptions });
    expect((await send().accept('application/json')).body.article).to.eql(A);
  });
});
