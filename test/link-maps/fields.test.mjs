import { expect } from 'chai';
import { linkOf } from '../support/link-entries.mjs';

describe('a dotted path in fields', () => {
  const entry = { route: 'Profile', fields: { username: 'author.name', tag: 'author.name' } };
  const cases = [
    [{ author: { name: 'ann' } }, '/api/profiles/ann?tag=ann', []],
    [{ 'author.name': 'raw', author: { name: 'ann' } }, '/api/profiles/raw?tag=raw', []],
    [{ 'author.name': null, author: { name: 'ann' } }, undefined, []],
    [{ author: null }, undefined, []],
    [{ author: 'ann' }, undefined, ['MISSING_VALUE']],
    [{}, undefined, ['MISSING_VALUE']],
  ];
  for (const [data, href, codes] of cases) {
    it(`of ${JSON.stringify(data)} gives ${href}`, async () =>
      expect(await linkOf(entry, data)).to.deep.include({ href, codes }));
  }
});
