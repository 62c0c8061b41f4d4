import { expect } from 'chai';
import express from 'express';
import { handleOptions, inheritRouter, layersOf, moveLastLayer } from '../../dist/internals/express-router.js';
import { clientOf } from '../support/apps.mjs';

const say = (text) => (_req, res) => res.send(text);

describe("what is assumed of Express's router", () => {
  it('is that its methods work on a function that inherits from it', async () => {
    const router = express.Router();
    const heir = inheritRouter((req, res, next) => router(req, res, next), router, { more: () => 'more' });
    heir.param('id', (req, _res, next) => ((req.params.id += '!'), next()));
    heir.get('/:id', (req, res) => res.send(req.params.id));
    expect((await clientOf(express().use('/a', heir)).raw('/a/1')).text).to.equal('1!');
    expect([heir.more(), { ...heir }.stack]).to.eql(['more', router.stack]);
  });

  it('is that it tries the layers of its stack in their order', async () => {
    const router = express.Router().get('/a', say('first')).get('/:any', say('second')).get('/:any', say('last'));
    moveLastLayer(router, 1);
    const client = clientOf(express().use(router));
    expect([(await client.raw('/a')).text, (await client.raw('/b')).text]).to.eql(['first', 'last']);
  });

  it('is that the layers of an app, a router and a route lead to their handlers', () => {
    const handler = say('');
    const router = express.Router().get('/', handler);
    expect(layersOf(express().use(router)).at(-1).handle).to.equal(router);
    expect(layersOf(layersOf(router)[0].route).map(({ handle }) => handle)).to.eql([handler]);
    expect([layersOf(express()), layersOf(handler)]).to.eql([[], []]);
  });

  it("is that OPTIONS offers a route's methods, unless the route takes OPTIONS itself", async () => {
    const router = express.Router();
    const routes = [
      router.route('/some').get(say('')).put(say('')).delete(say('')),
      router.route('/own').get(say('')).options(say('own')),
      router.route('/all').all(say('all')),
    ];
    const served = new Map(routes.map((route) => [route, ['PUT']]));
    const client = clientOf(
      express()
        .use('/plain', router)
        .use((req, res, next) => handleOptions(router, served, req, res, next)),
    );
    const texts = [];
    for (const url of ['/some', '/own', '/all', '/plain/some']) texts.push((await client.options(url)).text);
    expect(texts.slice(0, 3)).to.eql(['PUT', 'own', 'all']);
    expect(texts[3].split(/, ?/)).to.have.members(['GET', 'HEAD', 'PUT', 'DELETE']);
  });
});
