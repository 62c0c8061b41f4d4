import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { z } from 'zod';
import { echo, errorOf, expectProblem, serve } from '../support/apps.mjs';

describe('a fixed segment with a malformed escape', () => {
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

describe('an onWarning that throws for a constraint', () => {
  const id = z.string().refine((text) => JSON.parse(text));
  const onWarning = (warning) => {
    throw warning;
  };
  const api = hateoas({ onWarning })
    .get('/:id', { name: 'Json', params: { id } }, echo)
    .get('/:slug', { name: 'Page' }, echo);

  it('is not taken for a path that does not match', () => {
    expect(api.links().parse('/7').name).to.equal('Json');
    expect(() => api.links().parse('/about')).to.throw('"Json"');
  });

  it('is not taken for an earlier route that takes a link', () => {
    expect(() => api.links().href('Page', { slug: 'about' }))
      .to.throw()
      .with.property('cause')
      .instanceOf(SyntaxError);
  });
});

describe('naming', () => {
  for (const result of ['', 7, false]) {
    it(`is refused for giving ${JSON.stringify(result)}, and the route is not added`, async () => {
      const api = hateoas({ naming: () => result });
      const { message } = errorOf(() => api.get('/a', echo), 'INVALID_OPTION');
      expect(message)
        .to.include(`"naming" gave ${JSON.stringify(result)}`)
        .and.include('GET /a');
      expect(api.routes()).to.eql([]);
      await serve(api).get('/api/a').expect(404);
    });
  }
});
