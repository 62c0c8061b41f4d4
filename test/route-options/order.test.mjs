import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { echo, errorOf, expectProblem, serve } from '../support/apps.mjs';

const says = (text) => (_req, res) => res.json(text);

describe('order', () => {
  it('tries lower first, and ties as declared', async () => {
    const api = hateoas().get('/:a', { order: 1 }, says('late')).get('/:b', says('tie 1')).get('/:c', says('tie 2'));
    expect((await serve(api).get('/api/x')).body).to.equal('tie 1');
    api.get('/x', { order: -1 }, says('early'));
    expect((await serve(api).get('/api/x')).body).to.equal('early');
    expect(api.routes().map((row) => row.path)).to.eql(['/x', '/:b', '/:c', '/:a']);
  });

  const barriers = {
    'use()': (api, guard) => api.use(guard),
    'all()': (api, guard) => api.all('/x', guard),
    'route().all()': (api, guard) => api.route('/x').all(guard),
  };
  for (const [name, add] of Object.entries(barriers)) {
    it(`never moves a route across ${name}`, async () => {
      const api = hateoas().get('/open', { order: 5 }, says('open'));
      add(api, (_req, res) => res.sendStatus(401));
      api.get('/x', { order: -5 }, says('secret'));
      await serve(api).get('/api/x').expect(401);
      await serve(api).get('/api/open').expect(200);
    });
  }
});

describe('order, for a fixed segment with a malformed escape', () => {
  const apiWith = (order) => hateoas().get('/:id', { name: 'Item' }, echo).get('/100%', { name: 'Full', order }, echo);

  it('gets no link where an earlier route would fail to decode it', async () => {
    const api = apiWith(0);
    expectProblem(await serve(api).raw('/api/100%'), 400, 'MalformedPath');
    expect(errorOf(() => api.links().href('Full'), 'INVALID_VALUE').message).to.include('"Item"');
  });

  it('is linked and reached when it is tried first', async () => {
    const api = apiWith(-1);
    const { body } = await serve(api).follow(api.links({ mountPath: '/api' }).href('Full'));
    expect(body.route).to.equal('Full');
  });

  it('does not keep verify() from its findings', () => {
    const api = apiWith(0).get('/me', { name: 'Me' }, echo);
    expect(errorOf(() => api.verify(), 'CHECK_FAILED').message).to.include('"Me"');
  });
});
