import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import { runCommand } from '../support/command.mjs';
import { STAFF, startDemo, walker } from '../support/demo.mjs';
import { startNginx } from '../support/nginx.mjs';

const SET_UPS = {
  'links from the root': { env: {}, baseOf: () => '/shop/api' },
  'absolute links': { env: { ALLOWED_HOSTS: '127.0.0.1' }, baseOf: (origin) => `${origin}/shop/api` },
};

for (const [name, { env, baseOf }] of Object.entries(SET_UPS)) {
  describe(`two processes behind nginx, under a prefix, with ${name}`, () => {
    const running = [];
    let start, base;

    before(async () => {
      const LINK_KEY = randomUUID();
      running.push(await startDemo({ ...env, LINK_KEY }));
      running.push(await startDemo({ ...env, LINK_KEY, SHOP_DB: running[0].SHOP_DB }));
      const nginx = await startNginx(running.map(({ url }) => new URL(url).host));
      running.push(nginx);
      [start, base] = [`${nginx.origin}/shop/api`, baseOf(nginx.origin)];
    });

    after(() => Promise.all(running.map(({ stop }) => stop())));

    it('give the same links, and each of them works', async () => {
      const { follow } = walker(start);
      const hrefs = new Set([base]);
      const linksIn = ({ _links = {}, _embedded = {} }) => [
        ...Object.values(_links).flat(),
        ...Object.values(_embedded).flat().flatMap(linksIn),
      ];
      for (const href of hrefs) {
        // nginx takes the two processes in turn.
        const [one, other] = [await follow({ href }), await follow({ href })];
        expect(one.headers.get('x-upstream')).to.not.equal(other.headers.get('x-upstream'));
        expect([one.status, other.status], href).to.eql([200, 200]);
        expect(one.data, href).to.eql(other.data);
        for (const link of linksIn(one.data)) {
          expect(link.href.slice(0, base.length)).to.equal(base);
          if (!link.method && !link.templated) hrefs.add(link.href);
        }
      }
      expect(hrefs.size).to.be.above(100);
    });

    for (const version of [[], ['v1'], ['v2']]) {
      it(`follow each other's Location, in ${version[0] ?? 'no version'}`, async () => {
        const { follow, walk } = walker(start);
        const created = await follow((await walk(...version, 'categories')).links.create, { name: 'Cocoa' });
        const href = created.headers.get('location');
        expect([created.status, href]).to.eql([201, [base, ...version, 'categories', created.data.id].join('/')]);
        const read = await follow({ href });
        expect(read.headers.get('x-upstream')).to.not.equal(created.headers.get('x-upstream'));
        expect(read.data).to.eql(created.data);
        expect((await follow(read.links.update, { name: 'Cacao' })).data.name).to.equal('Cacao');
        expect((await follow(read.links.delete)).status).to.equal(204);
        expect((await follow({ href })).status).to.equal(404);
      });
    }

    it('take an order from pending to shipped, and each takes the link to its receipt', async () => {
      const { follow, walk } = walker(start, { authorization: STAFF });
      const [product] = (await walk('v2', 'products', 'next')).data._embedded.products;
      const ordered = await follow(product._links.order, { quantity: 2 });
      const paid = await follow((await follow({ href: ordered.headers.get('location') })).links.pay);
      const [one, other] = [await follow(paid.links.receipt), await follow(paid.links.receipt)];
      expect(one.headers.get('x-upstream')).to.not.equal(other.headers.get('x-upstream'));
      expect([one.data.paid, other.data.paid]).to.eql([paid.data.total, paid.data.total]);
      expect((await follow(paid.links.ship)).data.status).to.equal('shipped');
    });

    it('keep the prefix in the Link header, so that the crawler finds no dead link', async () => {
      const { headers } = await walker(start).walk('v1', 'categories');
      expect(headers.get('link')).to.equal(`<${base}/v2/categories>; rel="successor-version"`);
      const { code, stdout } = await runCommand('crawl', start);
      expect(code, stdout).to.equal(0);
    });

    it("don't take a prefix or a host from the client", async () => {
      const sent = { 'x-forwarded-prefix': '/other', 'x-forwarded-host': 'a.example', forwarded: 'host=a.example' };
      expect((await walker(start, sent).walk()).links.self.href).to.equal(base);
    });
  });
}
