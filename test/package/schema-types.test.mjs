import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { projectWith } from '../support/packed.mjs';

const LIBRARIES = ['zod', 'valibot', 'arktype', 'joi', '@sinclair/typebox'];
const OPTIONS = '--noEmit --strict --skipLibCheck --module nodenext --target es2022 --types node'.split(' ');

for (const major of [4, 5]) {
  describe(`the types of req.valid, with @types/express ${major}`, () => {
    it("are a library's output, or what a JSON Schema admits", async () => {
      const files = { 'app.mts': readFileSync('test/package/types/schemas.ts', 'utf8') };
      const { folder } = projectWith(major, files, LIBRARIES);
      const tsc = resolve('node_modules/typescript/bin/tsc');
      const { code, stdout } = await runNode([tsc, ...OPTIONS, 'app.mts'], { cwd: folder });
      expect(stdout).to.equal('');
      expect(code).to.equal(0);
    });
  });
}
