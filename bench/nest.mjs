// A request to a Nest app with four links, beside the same bytes written by hand in Nest.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Controller, Get, Header, Module, Param, Put } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Hypermedia, HypermediaModule } from 'express-hypermedia/nest';
import { links, products, spread } from './apps.mjs';
import { connect } from './connection.mjs';
import { format, goal, median, medianRange, OURS, printTable, ratiosOf, sampleRounds } from './measure.mjs';

const GOAL = 0.9;
const [WARM_UP_ROUNDS, ROUNDS, REQUESTS] = [40, 201, 200];
const REQUEST = { url: '/api/products/7' };

/** The shop of apps.mjs. Node has no syntax for Nest's decorators, so they are called. */
async function shop({ imports = [], decoratorsOf, answer }) {
  class Shop {
    ListProducts() {}
    GetProduct(id) {
      return answer(products[id - 1]);
    }
    UpdateProduct() {}
    GetCategory() {}
  }
  const routes = {
    ListProducts: Get('products'),
    GetProduct: Get('products/:id'),
    UpdateProduct: Put('products/:id'),
    GetCategory: Get('categories/:id'),
  };
  for (const [name, route] of Object.entries(routes)) {
    const descriptor = Object.getOwnPropertyDescriptor(Shop.prototype, name);
    for (const decorate of [route, ...decoratorsOf(name)]) decorate(Shop.prototype, name, descriptor);
  }
  Param('id')(Shop.prototype, 'GetProduct', 0);
  Controller()(Shop);
  class AppModule {}
  Module({ imports, controllers: [Shop] })(AppModule);
  const app = await NestFactory.create(AppModule, { logger: false });
  await app.setGlobalPrefix('api').init();
  return connect(app.getHttpAdapter().getInstance());
}

const contenders = {
  [OURS]: await shop({
    imports: [HypermediaModule.forRoot()],
    decoratorsOf: (name) => [Hypermedia(name === 'GetProduct' ? { name, links } : { name })],
    answer: (product) => product,
  }),
  'by hand in Nest': await shop({
    decoratorsOf: () => [Header('Vary', 'Accept')],
    answer: (product) => spread('/api', product),
  }),
};

const outputs = [];
for (const { read } of Object.values(contenders)) {
  const { status, headers, body } = await read(REQUEST);
  outputs.push({ status, headers: { ...headers, date: undefined }, body });
}
assert.equal(outputs[0].status, 200);
assert.deepEqual(outputs[0], outputs[1]);

async function microsecondsOf({ send }) {
  const start = performance.now();
  for (let count = 0; count < REQUESTS; count++) await send(REQUEST);
  return ((performance.now() - start) * 1000) / REQUESTS;
}

await sampleRounds(WARM_UP_ROUNDS, contenders, microsecondsOf);
const { [OURS]: ours, ...peers } = await sampleRounds(ROUNDS, contenders, microsecondsOf);
const rows = Object.entries(peers).map(([peer, theirs]) => {
  const ratios = ratiosOf(theirs, ours);
  const range = medianRange(ratios).map((ratio) => format(ratio, 2));
  const figures = [ours, theirs, ratios].map((samples) => format(median(samples), 2));
  return [peer, ...figures, range.join(' to '), goal(String(GOAL), median(ratios) >= GOAL)];
});
const { version } = createRequire(import.meta.url)('@nestjs/core/package.json');
console.log(`nest: a whole request to Nest ${version}, for one product with four links\n`);
printTable(['Beside', 'Ours (µs)', 'Theirs (µs)', 'Ratio', '95% range', 'Goal'], rows);
