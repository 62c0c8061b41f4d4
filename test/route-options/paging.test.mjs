import { expect } from 'chai';
import LinkHeader from 'http-link-header';
import { blogWith } from '../support/blog.mjs';

describe('the option paging', () => {
  const paging = (body, req) => req.links.page({ page: 1, size: 1, total: body.total ?? 2 });
  const relationsIn = ({ headers }) => LinkHeader.parse(headers.link ?? '').refs.map(({ rel }) => rel);

  it("puts its links at the top, over those of the route's map", async () => {
    for (const send of ['json', 'resource']) {
      const blog = blogWith({ links: { self: 'Article', edit: 'Edit' }, paging }, (res) =>
        res[send]({ slug: 'a', total: 2 }),
      );
      const response = await blog.send();
      expect(response.body._links).to.have.keys('self', 'edit', 'first', 'next', 'last');
      expect([response.body._links.self.href, relationsIn(response)]).to.eql(['/api/it?page=1&size=1', []]);
    }
  });

  it('puts them in the Link header for an array', async () => {
    const response = await blogWith({ paging }, (res) => res.json([{ a: 1 }])).send();
    expect([response.body, relationsIn(response)]).to.eql([[{ a: 1 }], ['self', 'first', 'next', 'last']]);
  });

  it('never fails a response', async () => {
    for (const faulty of [
      paging,
      () => expect.fail('no'),
      async () => expect.fail('no'),
      () => ({ next: '/2' }),
      (_, req) => ({ a: req.links.to('No') }),
    ]) {
      const { send, warnings } = blogWith({ paging: faulty }, (res) => res.json({ total: -1 }));
      const { status, body } = await send();
      expect([status, body, warnings.length]).to.eql([200, { total: -1 }, 1]);
      expect(warnings[0].message).to.include('"paging" failed').and.include('blog.mjs:');
    }
    const none = blogWith({ paging: () => undefined }, (res) => res.json({}));
    expect([(await none.send()).body, none.warnings]).to.eql([{}, []]);
  });
});
