import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { ERROR_KINDS, PROBLEM_STATUS } from '../../dist/errors/codes.js';

const sections = readFileSync('docs/reference/errors.md', 'utf8').split(/^## /m);

/** The code and the next cell of each row under a heading. */
function rowsUnder(heading) {
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^\| `(\w+)` *\| ([^|]+)/gm)].map(([, code, cell]) => ({ code, cell }));
}

describe('docs/reference/errors.md', () => {
  for (const [kind, heading] of Object.entries({ error: 'Errors', warning: 'Warnings', advice: 'Advice' })) {
    it(`lists each code of the kind "${kind}" under ${heading}, and no other`, () => {
      const codes = Object.keys(ERROR_KINDS).filter((code) => ERROR_KINDS[code].includes(kind));
      expect([...new Set(rowsUnder(heading).map(({ code }) => code))]).to.have.members(codes);
    });
  }

  it('lists each problem with its status, and no other', () => {
    const listed = rowsUnder('Problems').map(({ code, cell }) => [code, parseInt(cell, 10)]);
    expect(listed).to.have.deep.members(Object.entries(PROBLEM_STATUS));
  });
});
