import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, errorOf, serve } from '../support/apps.mjs';

describe('namePrefix and naming', () => {
  it('joins nested prefixes, and names routes by a function', () => {
    const inner = Router({ namePrefix: 'b.' })
      .get('/x', { name: 'X' }, echo)
      .get('/y', echo)
      .get('/z', () => {});
    const api = hateoas({ naming: (route) => route.handler ?? undefined });
    api.use('/a', Router({ namePrefix: 'a.' }).use('/b', inner)).get(/r/, echo);
    expect(api.routes().map(({ name }) => name)).to.eql(['a.b.X', 'a.b.echo', null, null]);
    expect(api.links().href('a.b.echo')).to.equal('/a/b/y');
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
