import { expect } from 'chai';
import { expectOneWriterToWin, startDemo, walker } from '../support/demo.mjs';

describe("the revisions of the demo's products", () => {
  let demo, follow;
  const withTag = (tag) => walker(demo.url, { 'if-match': tag }).follow;

  before(async () => ({ follow } = walker((demo = await startDemo()).url)));
  after(() => demo.stop());

  it('let exactly one of 20 writers with one tag succeed', async () => {
    const { headers } = await follow({ href: '/api/products/1' });
    await expectOneWriterToWin(`${demo.url}/products/1`, headers.get('etag'));
  });

  it("refuse a change or a deletion by a row's stale link, and take the new one", async () => {
    const [row] = (await follow({ href: '/api/v2/products?q=kettle' })).data._embedded.products;
    const { update, delete: remove } = row._links;
    const saved = await withTag(update.etag)(update, { ...row, price: 1 });
    expect(saved.data).to.include({ price: 1, revision: 2 });

    for (const refused of [await withTag(update.etag)(update, row), await withTag(remove.etag)(remove)]) {
      expect(refused.data).to.include({ status: 412, detail: 'Someone else has changed this product.' });
    }
    expect((await follow(row._links.self)).data).to.eql(saved.data);
    expect((await withTag(saved.headers.get('etag'))(remove)).status).to.equal(204);
    expect((await withTag(update.etag)(update, row)).status).to.equal(404);
  });

  it('count the write of a client that sends no If-Match', async () => {
    const { data, links } = await follow({ href: '/api/v1/products/2' });
    expect((await follow(links.update, { name: 'Old client', price: 5, categoryId: 1 })).status).to.equal(200);
    expect((await withTag(links.update.etag)(links.update, data)).status).to.equal(412);
  });
});
