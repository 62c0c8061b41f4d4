import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { editorOf, errorsOf } from '../support/compiler.mjs';
import { projectWith } from '../support/packed.mjs';

const LIBRARIES = ['zod', 'valibot', 'arktype', 'joi', '@sinclair/typebox'];

for (const major of [4, 5]) {
  describe(`the types of req.valid, with @types/express ${major}`, () => {
    it("are a library's output, or what a JSON Schema admits", () => {
      const files = { 'app.mts': readFileSync('test/package/types/schemas.ts', 'utf8') };
      const { folder } = projectWith(major, files, LIBRARIES);
      expect(errorsOf(editorOf(folder, ['app.mts'], { skipLibCheck: true }))).to.equal('');
    });
  });
}
