import util from 'node:util';
import { expect } from 'chai';
import { Client } from 'ketting';
import traverson from 'traverson';
import JsonHalAdapter from 'traverson-hal';
import { emittedBy } from '../support/apps.mjs';
import { startDemo } from '../support/demo.mjs';

const PRODUCT = { name: 'Rooibos', price: 500, categoryId: 1 };
const ALL_IDS = Array.from({ length: 23 }, (_, index) => index + 1);

describe('real clients drive the demo from /api', () => {
  let demo;
  beforeEach(async () => (demo = await startDemo()));
  afterEach(() => demo.stop());

  for (const type of ['application/prs.hal-forms+json', 'application/vnd.siren+json']) {
    it(`Ketting, with ${type}`, async () => {
      const isSiren = type.includes('siren');
      const client = new Client(demo.url);
      const types = new Set();
      client.use(async (request, next) => {
        if (isSiren) request.headers.set('accept', type);
        const response = await next(request);
        types.add(response.headers.get('content-type').split(';')[0]);
        return response;
      });
      const root = await client.follow('v2');
      const namesIn = async (state) =>
        (await Promise.all(state.followAll('products').map((one) => one.get()))).map(({ data }) => data);

      const ids = [];
      let page = await (await root.follow('products')).get();
      for (;;) {
        ids.push(...(await namesIn(page)).map(({ id }) => id));
        if (!page.links.has('next')) break;
        page = await page.follow('next').get();
      }
      expect(ids).to.eql(ALL_IDS);

      const found = isSiren
        ? await (await root.get()).action('search').submit({ q: 'blend' })
        : await (await root.follow('search', { q: 'blend' })).get();
      expect((await namesIn(found)).map(({ name }) => name)).to.eql(['Decaf blend', 'Espresso blend']);

      const create = page.action('create');
      expect(create.fields.map(({ name }) => name)).to.eql(['name', 'price', 'categoryId', 'inStock']);
      const created = await create.submit(PRODUCT);
      const product = await client.go(created.headers.get('content-location') ?? created.uri).refresh();
      expect(product.data).to.include(PRODUCT);

      const update = product.action('update');
      expect(update.fields.map(({ value }) => value)).to.eql(['Rooibos', 500, 1, true]);
      expect((await update.submit({ ...PRODUCT, price: 600 })).data.price).to.equal(600);

      const orders = client.go(product.action('order').uri);
      const order = await (
        await orders.postFollow({ data: { quantity: 2 }, headers: { 'content-type': 'application/json' } })
      ).get();
      expect(order.uri).to.match(/\/api\/v2\/orders\/3$/);
      expect((await order.action('pay').submit({})).data).to.include({ status: 'paid', total: 1200 });

      const problem = await create.submit({ ...PRODUCT, price: -1 }).catch((error) => error);
      expect([problem.status, problem.body.code, problem.body.errors[0].pointer]).to.eql([
        422,
        'InvalidBody',
        '#/price',
      ]);
      expect([...types]).to.include(type);
    });
  }

  it('Traverson, with HAL', async () => {
    // Traverson calls util.isArray, of which newer Nodes warn once. This takes that one warning.
    await emittedBy(() => util.isArray([]));
    traverson.registerMediaType(JsonHalAdapter.mediaType, JsonHalAdapter);
    const call = (builder, method, ...args) =>
      new Promise((resolve, reject) =>
        builder[method](...args, (error, result) => (error ? reject(error) : resolve(result))),
      );
    const from = (url, ...relations) => traverson.from(new URL(url, demo.url).href).jsonHal().follow(relations);

    const ids = [];
    for (let path = ['products'], page; !page || page._links.next; path = [...path, 'next']) {
      page = await call(from(demo.url, ...path), 'getResource');
      ids.push(...page._embedded.products.map(({ id }) => id));
    }
    expect(ids).to.eql(ALL_IDS);

    // Not told to expect HAL, it goes by the response's type.
    const search = traverson.from(demo.url).follow('search').withTemplateParameters({ q: 'earl grey' });
    expect((await call(search, 'getResource'))._embedded.products.map(({ name }) => name)).to.eql(['Earl Grey']);

    const created = await call(from(demo.url, 'products', 'create'), 'post', PRODUCT);
    expect(await call(from(created.headers.location), 'getResource')).to.include(PRODUCT);
    const order = await call(from(created.headers.location, 'order'), 'post', { quantity: 2 });
    await call(from(order.headers.location, 'pay'), 'post', {});
    expect(await call(from(order.headers.location), 'getResource')).to.include({ status: 'paid', total: 1000 });

    const refused = await call(from(demo.url, 'products', 'create'), 'post', { name: 5 });
    expect([refused.statusCode, JSON.parse(refused.body).errors.length]).to.eql([422, 3]);
  });
});
