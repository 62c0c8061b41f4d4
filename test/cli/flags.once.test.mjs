import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { runCommand } from '../support/command.mjs';
import { scratchFolder } from '../support/demo.mjs';

const PROGRAMS = 'test/types-strict/programs';
const FILES = `${PROGRAMS}/files.mjs`;
const read = (file) => readFileSync(file, 'utf8');

describe('types', () => {
  it('writes strict types only with --strict, and says when the flag is forgotten', async () => {
    const out = join(scratchFolder(), 'names.d.ts');
    const types = (...flags) => runCommand('types', FILES, '--out', out, ...flags);

    expect(await types('--strict')).to.include({ code: 0, stderr: '' });
    expect(read(out)).to.equal(read(`${PROGRAMS}/files.strict.txt`));
    expect(await types('--check')).to.include({
      code: 1,
      stderr: `${out} was written with --strict. Add that flag.\n`,
    });

    expect((await types()).stderr).to.include('no longer strict');
    // The release wrote this file, and a project that has it must still pass --check.
    expect(read(out)).to.equal(read(`${PROGRAMS}/files.loose.txt`));
    const { code, stderr } = await types('--check', '--strict');
    expect([code, stderr]).to.eql([1, `${out} was written without --strict. Run this command without --check.\n`]);
  });
});

describe('check --strict=all', () => {
  it('fails on advice that --strict lets pass', async () => {
    expect((await runCommand('check', `${PROGRAMS}/advised.mjs`, '--strict')).code).to.equal(0);
    const { code, stderr } = await runCommand('check', `${PROGRAMS}/advised.mjs`, '--strict=all');
    expect(code).to.equal(1);
    expect(stderr).to.include('The default of "page"');
  });

  it('is the only value that the flag takes', async () => {
    expect(await runCommand('check', FILES, '--strict=some')).to.include({
      code: 2,
      stderr: '"check" takes no --strict=some. Write --strict or --strict=all.\n',
    });
    expect((await runCommand('types', FILES, '--strict=all')).stderr).to.include('Write --strict.');
  });
});

describe('openapi --typed-links', () => {
  it('says which operation each relation leads to', async () => {
    const typed = /"operationId": \{[^}]*"const": "Root"/;
    expect((await runCommand('openapi', FILES, '--typed-links')).stdout).to.match(typed);
    expect((await runCommand('openapi', FILES)).stdout)
      .to.include('"openapi"')
      .and.not.match(typed);
  });
});
