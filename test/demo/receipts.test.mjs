import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import { STAFF, startDemo, walker } from '../support/demo.mjs';

describe("the demo's receipts", () => {
  const LINK_KEY = randomUUID();
  let demo, guest, staff;

  before(async () => {
    demo = await startDemo({ LINK_KEY });
    [guest, staff] = [walker(demo.url), walker(demo.url, { authorization: STAFF })];
  });
  after(() => demo.stop());

  for (const base of ['/api', '/api/v1', '/api/v2']) {
    it(`are linked for the payer and for staff alone, within ${base}`, async () => {
      const { links } = await guest.follow({ href: `${base}/products/1/orders`, method: 'POST' }, { quantity: 2 });
      expect((await staff.follow(links.self)).links).to.not.have.property('receipt');
      const paid = await guest.follow(links.pay);
      const receipt = { orderId: paid.data.id, productName: 'Assam', quantity: 2, paid: 1200 };
      expect((await guest.follow(paid.links.receipt)).data).to.include(receipt);

      for (const link of [links.self, links.collection, links.pay]) {
        expect(JSON.stringify((await guest.follow(link)).data)).to.not.include('signature');
      }
      const shipped = await staff.follow((await staff.follow(links.self)).links.ship);
      expect((await guest.follow(shipped.links.receipt)).data).to.include(receipt);
    });
  }

  it('are refused without a signature, and with that of another order', async () => {
    const { href } = (await staff.follow({ href: '/api/orders/2' })).links.receipt;
    for (const changed of [href.split('?')[0], href.replace('/2/', '/1/')]) {
      expect((await guest.follow({ href: changed })).data).to.include({ status: 403, code: 'InvalidSignature' });
    }
  });

  it('outlast a restart only with LINK_KEY', async () => {
    async function inNewRun(env, link) {
      const { url, stop } = await startDemo({ LINK_KEY: '', ...env });
      const { follow } = walker(url, { authorization: STAFF });
      const own = (await follow({ href: '/api/orders/2' })).links.receipt;
      return { own, status: (await follow(link ?? own).finally(stop)).status };
    }
    const { receipt } = (await staff.follow({ href: '/api/orders/2' })).links;
    expect((await inNewRun({ LINK_KEY }, receipt)).status).to.equal(200);
    const first = await inNewRun({});
    expect([first.status, (await inNewRun({}, first.own)).status]).to.eql([200, 403]);
  });

  it('need a LINK_KEY that is long enough', async () => {
    const { code, message } = await startDemo({ LINK_KEY: 'secret' }).catch((error) => error);
    expect([code, message]).to.eql([1, 'LINK_KEY has fewer than 32 bytes. Make one with: openssl rand -base64 32\n']);
  });
});
