import { expect } from 'chai';
import fc from 'fast-check';
import { parse } from 'uri-template';
import { expand } from '../../dist/client/template.js';
import { runs, textOf } from '../support/random.mjs';

// That package encodes each half of a surrogate pair by itself, so an emoji is among the fixed cases.
const word = textOf([...'aZ0-_~ /?#&=+,;:@$[]é€'], 4).map((text) => `w${text}`);
const NAMES = ['a', 'b.c', 'd_1'];

describe("the client's URI templates", () => {
  it('expand as the package uri-template does', () => {
    const variable = fc.oneof(
      fc.tuple(fc.constantFrom('', ':1'), word),
      fc.tuple(fc.constantFrom('', '*'), fc.array(word, { minLength: 1, maxLength: 3 })),
      fc.tuple(fc.constant('*'), fc.record({ k: word, l: word }, { noNullPrototype: true })),
    );
    const operator = fc.constantFrom('', ...'+#./;?&');
    const property = fc.property(operator, fc.array(variable, { minLength: 1, maxLength: 3 }), (sign, variables) => {
      const template = `/x/{${sign}${variables.map(([modifier], index) => NAMES[index] + modifier)}}/y`;
      const values = Object.fromEntries(variables.map(([, value], index) => [NAMES[index], value]));
      expect(expand(template, values)).to.equal(parse(template).expand(values));
    });
    fc.assert(property, runs(2000));
  });

  for (const [template, values, expected] of [
    ['/a{/b}{.c}{?d,e}{&f}', { e: 0, f: false }, '/a?e=0&f=false'],
    ['/a/{+rest}', {}, '/a/'],
    ['{;a,b}{?c}', { a: '', b: [], c: '' }, ';a?c='],
    ['{a}{+a}', { a: "%2F%!'" }, "%252F%25%21%27%2F%25!'"],
    ['{a:2}', { a: '😀é€' }, '%F0%9F%98%80%C3%A9'],
    ['{?page%2Dsize,at}', { 'page-size': 1n, at: new Date(0) }, '?page%2Dsize=1&at=1970-01-01T00%3A00%3A00.000Z'],
  ]) {
    it(`expand ${template}`, () => expect(expand(template, values)).to.equal(expected));
  }
});
