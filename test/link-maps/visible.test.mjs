import { expect } from 'chai';
import { linkOf } from '../support/link-entries.mjs';

describe('visible', () => {
  const cases = [
    [(req, data) => req.method === 'GET' && data.slug === 'a', '/api/articles/a', []],
    [() => false, undefined, []],
    [() => undefined, undefined, []],
    [() => 'yes', undefined, ['INVALID_OPTION']],
    [async () => expect.fail('rejected'), undefined, ['INVALID_OPTION']],
    [(req) => req.user.id === 1, undefined, ['GUARD_FAILED']],
  ];
  for (const [visible, href, codes] of cases) {
    it(`${visible} gives ${href}`, async () => {
      expect(await linkOf({ route: 'Article', visible }, { slug: 'a' })).to.deep.include({ href, codes });
    });
  }

  it("does not lift the target's guard, and is not asked outside a request", async () => {
    const { href, api } = await linkOf({ route: 'Secret', visible: () => true }, { slug: 'a' });
    expect(href).to.equal(undefined);
    const { links } = api.links().resource({ slug: 'a' }, { self: { route: 'Article', visible: () => false } });
    expect(links.self.href).to.equal('/articles/a');
  });
});
