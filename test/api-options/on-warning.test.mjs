import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { z } from 'zod';
import { echo } from '../support/apps.mjs';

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
