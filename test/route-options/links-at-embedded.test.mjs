import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { serve } from '../support/apps.mjs';

describe('linksAt, with a path through _embedded', () => {
  it('gives links to what res.resource embeds, unless that has its own', async () => {
    const api = hateoas()
      .get('/teas/:id', { name: 'GetTea' }, (req, res) => res.json(req.params))
      .get('/teas', { linksAt: { '_embedded.teas': { self: 'GetTea' } } }, (req, res) => {
        const own = req.links.resource({ id: 2 }, { self: { href: '/own' } });
        res.resource({}, undefined, { teas: [{ id: 1 }, own], other: { id: 3 } });
      });
    const client = serve(api);
    const { teas, other } = (await client.get('/api/teas')).body._embedded;
    expect([...teas, other].map(({ _links }) => _links?.self.href)).to.eql(['/api/teas/1', '/own', undefined]);
    expect((await client.get(teas[0]._links.self.href)).body).to.eql({ id: '1' });
  });
});
