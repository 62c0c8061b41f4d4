// How long they take on 16 KB is measured by `npm run bench`.
import { expect } from 'chai';
import fc from 'fast-check';
import { parseHost, readForwarded, readPrefix } from '../../dist/http/forwarded.js';
import { readLinkHeader } from '../../dist/http/link-header.js';
import { rankTypes } from '../../dist/http/media-types.js';
import { parseElements } from '../../dist/http/parameters.js';
import { express4 } from '../../dist/paths/syntax.js';
import { compareVersions, parseVersion, pathSpelling } from '../../dist/versions/version.js';
import { runs, text, textOf } from '../support/random.mjs';

const short = fc.oneof(
  text,
  textOf([...',;="\\ /:*?().-<>[]{}v019', 'q=', 'host=', 'a/b', '*/*', 'beta', '2024-06-01'], 12),
);
const input = fc.oneof(
  { weight: 9, arbitrary: short },
  short.map((piece) => piece.repeat(Math.floor(16_384 / (piece.length || 1)))),
);

describe('the parsers', () => {
  it('take any text, up to 16 KB', () => {
    const property = fc.property(input, (header) => {
      expect(express4.parse(header) ?? []).to.be.an('array');
      expect(['a/b', 'c/d']).to.include.members(rankTypes(header, ['a/b', 'c/d']).map(({ type }) => type));
      expect(readForwarded(header)).to.have.keys('host', 'proto');
      expect(readLinkHeader(header)).to.be.an('array');
      expect(parseHost(header)?.name ?? '').to.not.match(/[/@\\ ]/);
      expect(readPrefix({ 'x-forwarded-prefix': header })).to.match(/^(\/[^/\\]+)*$/);
      expect(parseVersion(header) ?? '').to.match(/^[\w.-]*$/);
    });
    fc.assert(property, runs(2000));
  });

  it('read back a quoted parameter', () => {
    const property = fc.property(text, (value) => {
      const [first, second] = parseElements(`a/b; X="${value.replace(/["\\]/g, '\\$&')}" , c/d`);
      expect([first.parameters.get('x'), second.value]).to.eql([value, 'c/d']);
    });
    fc.assert(property, runs(1000));
  });

  it('give each version one spelling, and an order', () => {
    const version = textOf(['v', '1', '0', '10', '.', '.0', '-a', '-B', '-2', '2024-06-01'], 5)
      .map(parseVersion)
      .filter(Boolean);
    const property = fc.property(version, version, (a, b) => {
      expect([parseVersion(a), parseVersion(`v${pathSpelling(a)}`)]).to.eql([a, a]);
      expect(Math.sign(compareVersions(a, b)) + Math.sign(compareVersions(b, a))).to.equal(0);
    });
    fc.assert(property, runs(1000));
  });
});
