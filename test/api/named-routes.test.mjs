import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { answer, echo, serve } from '../support/apps.mjs';

describe('api.namedRoutes and req.namedRoutes', () => {
  it('answers has, list, find and of', async () => {
    const api = hateoas().put('/a', { name: 'A' }, echo).get('/a', { name: 'A' }, echo).get('/unnamed', echo);
    api.get('/b1', { name: 'B', version: '1.0' }, echo).get('/b2', { name: 'B', version: '2.0' }, echo);
    api.get(
      '/same',
      answer((req) => req.namedRoutes === api.namedRoutes),
    );
    const { has, list, find, of } = api.namedRoutes;
    expect([has('A'), has('constructor'), list().length]).to.eql([true, false, 4]);
    expect([find('A').method, find('A', { method: 'put' }).method, find('A', { method: 'POST' })]).to.eql([
      'GET',
      'PUT',
      undefined,
    ]);
    expect([find('B').path, find('B', { version: 'v2' }).path, find('B', { version: '3' })]).to.eql([
      '/b1',
      '/b2',
      undefined,
    ]);
    const link = api.links().to('A', {}, { method: 'PUT' });
    expect(link).to.eql({ href: '/a', method: 'PUT' });
    expect(of(link).method).to.equal('PUT');
    expect([of({ href: '/a' }), hateoas().namedRoutes.of(link)]).to.eql([undefined, undefined]);
    expect((await serve(api).get('/api/same')).body.result).to.equal(true);
  });
});
