import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { echo, errorOf } from '../support/apps.mjs';

describe('a named route that no link could reach', () => {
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
