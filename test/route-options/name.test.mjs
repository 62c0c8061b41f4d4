import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { echo, errorOf } from '../support/apps.mjs';

describe('a name on a route that no link could reach', () => {
  for (const path of ['/a/../b', '/a/./b']) {
    it(`is refused for the dot segment in ${path}`, () => {
      const { message } = errorOf(() => hateoas().get(path, { name: 'A' }, echo), 'INVALID_OPTION');
      expect(message).to.include('clients remove the segments "." and ".."');
    });
  }

  it('is refused in a version that its own constraint fails', () => {
    const api = hateoas({ version: ['1.0', '2.0'] }).get(
      '/v:version/a',
      { name: 'A', params: { version: /^1$/ } },
      echo,
    );
    expect(api.links({ version: '1.0' }).href('A')).to.equal('/v1/a');
    const { message } = errorOf(() => api.links({ version: '2.0' }).href('A'), 'UNKNOWN_VERSION');
    expect(message).to.include('its constraint on "version" refuses 2');
  });
});

describe('the option name', () => {
  it('links to the first declared method where a name has no GET', () => {
    const api = hateoas().delete('/a', { name: 'A' }, echo).put('/a', { name: 'A', order: -1 }, echo);
    expect(api.links().to('A')).to.eql({ href: '/a', method: 'DELETE' });
    errorOf(() => api.links().to('A', {}, { method: 'GET' }), 'UNKNOWN_ROUTE');
  });

  it('offers the nearest names, and says how to write a URL', () => {
    const links = hateoas().get('/', { name: 'GetCategory' }, echo).links();
    expect(errorOf(() => links.href('getcategry'), 'UNKNOWN_ROUTE').message).to.include('"GetCategory"');
    expect(errorOf(() => links.href('/terms'), 'UNKNOWN_ROUTE').message).to.include('{ href');
    errorOf(() => links.href(undefined), 'UNKNOWN_ROUTE');
  });
});
