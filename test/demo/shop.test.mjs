import { expect } from 'chai';
import sqlite from 'node-sqlite3-wasm';
import { runCommand } from '../support/command.mjs';
import { STAFF, startDemo, walker } from '../support/demo.mjs';
import { expectValidOpenApi } from '../support/openapi.mjs';

describe('the demo', () => {
  let demo;
  before(async () => (demo = await startDemo()));
  after(() => demo.stop());

  for (const [via, base] of [
    [[], '/api'],
    [['v1'], '/api/v1'],
    [['v2'], '/api/v2'],
  ]) {
    it(`is walked by links alone within ${base}`, async () => {
      const { follow, walk } = walker(demo.url);
      const inputs = { categories: { name: 'Cocoa' }, products: { name: 'Rooibos', price: 500, categoryId: 1 } };
      for (const [kind, input] of Object.entries(inputs)) {
        const list = await walk(...via, kind);
        expect(list.data._embedded[kind]).to.not.have.length(0);
        expect(list.headers.has('deprecation')).to.equal(base === '/api/v1');

        const created = await follow(list.links.create, input);
        const location = created.headers.get('location');
        expect([created.status, location]).to.eql([201, `${base}/${kind}/${created.data.id}`]);
        const item = await follow({ href: location });
        expect(item.data).to.eql(created.data).and.include(input);
        for (const { href } of Object.values(item.links)) {
          expect(href).to.match(new RegExp(`^${base}/(categories|products)`));
        }

        await follow(item.links.update, { ...input, name: 'Renamed' });
        expect((await follow(item.links.self)).data.name).to.equal('Renamed');
        expect((await follow(item.links.delete)).status).to.equal(204);
        expect((await follow(item.links.self)).status).to.equal(404);
      }
    });
  }

  for (const base of ['/api', '/api/v1', '/api/v2']) {
    it(`embeds a product's category as its link gives it, within ${base}`, async () => {
      const { follow } = walker(demo.url);
      const first = await follow({ href: `${base}/products?embed=category` });
      const rows = (await follow(first.links.next)).data._embedded.products;
      const one = (await follow({ href: `${base}/products/1?embed=category` })).data;
      for (const { _links, _embedded } of [one, rows[0], rows.at(-1)]) {
        expect(_embedded.category).to.eql((await follow(_links.category)).data);
      }
      expect((await follow(one._links.self)).data).to.not.have.property('_embedded');
    });
  }

  it('keeps a description that version 1.0 does not know of', async () => {
    const { follow, walk } = walker(demo.url);
    const [old] = (await walk('v1', 'categories')).data._embedded.categories;
    expect(old).to.not.have.property('description');
    await follow(old._links.update, { name: 'Tea', description: 5 });
    expect((await walk('v2', 'categories')).data._embedded.categories[0].description).to.equal('Loose leaves');
  });

  it("offers an order's transitions by its state and the user, and refuses the others", async () => {
    const [guest, staff] = [walker(demo.url), walker(demo.url, { authorization: STAFF })];
    const [product] = (await guest.walk('products')).data._embedded.products;
    const offered = ({ links }) => Object.keys(links).filter((relation) => links[relation].method);
    const pending = await staff.follow(product._links.order, { quantity: 3 });
    expect([pending.data.total, offered(pending)]).to.eql([product.price * 3, ['pay', 'cancel']]);
    const ship = { href: `${pending.links.self.href}/ship`, method: 'POST' };
    expect((await staff.follow(ship)).status).to.equal(409);

    expect(offered(await guest.follow(pending.links.pay))).to.eql([]);
    expect((await staff.follow(pending.links.self)).links.ship).to.include(ship);
    for (const [link, status] of [
      [pending.links.pay, 409],
      [pending.links.cancel, 409],
      [ship, 403],
    ]) {
      expect((await guest.follow(link)).status).to.equal(status);
      expect((await guest.follow(pending.links.self)).data.status).to.equal('paid');
    }
    expect((await staff.follow(ship)).data.status).to.equal('shipped');
  });

  it('serves a valid OpenAPI document for each version', async () => {
    for (const [via, version] of [
      ['v1', '1.0'],
      ['v2', '2.0'],
    ]) {
      const { data } = await walker(demo.url).walk(via, 'service-desc');
      await expectValidOpenApi(data);
      expect([data.info.version, data.servers]).to.eql([version, [{ url: '/api' }]]);
    }
  });

  it('is tested with checkResponses, which finds a row that does not fit', async () => {
    const first = await startDemo();
    await first.stop();
    const db = new sqlite.Database(first.SHOP_DB);
    db.exec("UPDATE orders SET status = 'lost'");
    db.close();
    const second = await startDemo({ SHOP_DB: first.SHOP_DB });
    expect((await walker(second.url).walk('orders')).status).to.equal(200);
    await walker(second.url).walk(); // The warning is printed by then.
    const error = await second.stop().catch((thrown) => thrown);
    expect(error.message).to.include('INVALID_RESPONSE').and.include('#/_embedded/orders/0/status');
  });

  it('has no dead link', async () => {
    const { code, stdout } = await runCommand('crawl', demo.url, '--header', `Authorization: ${STAFF}`);
    expect(stdout).to.match(/^Checked \d{3} URLs: 0 dead\.\n$/);
    expect(code).to.equal(0);
  });

  it('prints the token and lines to try, and says so plainly if the port is taken', async () => {
    expect(demo.output).to.include('staff-token').and.include(`curl ${demo.url}`);
    const { port } = new URL(demo.url);
    const error = await startDemo({ PORT: port }).catch((thrown) => thrown);
    expect([error.code, error.message]).to.eql([
      1,
      `Port ${port} is already in use. Choose another: PORT=3001 npm start\n`,
    ]);
  });
});
