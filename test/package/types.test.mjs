import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { editorOf, errorsOf, ts } from '../support/compiler.mjs';
import { projectWith } from '../support/packed.mjs';

const isOldest = ts.versionMajorMinor === '5.0';

function fixture(name) {
  const text = readFileSync(`test/package/types/${name}.ts`, 'utf8');
  return isOldest ? text.replace(/^.*\/\/ From TypeScript 5\.1 on.*$/gm, '') : text;
}

for (const major of [4, 5]) {
  describe(`the types, on TypeScript ${ts.version} with @types/express ${major}`, () => {
    it('follow paths, constraints and schemas, and refuse a misspelled option', async () => {
      const { folder } = projectWith(major, { 'app.ts': fixture('untyped-names') }, [
        'zod',
        '@sinclair/typebox',
        '@types/cors',
      ]);
      // Zod's own types need 5.4. The next test checks ours.
      expect(errorsOf(editorOf(folder, ['app.ts'], { skipLibCheck: isOldest }))).to.equal('');
    });

    it('refuse a wrong name or a missing value once the names are written, and complete names', async () => {
      const text = `import { api } from './app'; api.links().href(''); 
        api.get('/a', { links: { a: '' } }, () => {});
        api.get('/b', { links: { b: { route: '' } } }, () => {});`;
      const { folder, command } = projectWith(major, { 'app.ts': fixture('typed-names'), 'editing.ts': text });
      expect((await runNode([command, 'types', 'app.ts', '--out', 'names.d.ts'], { cwd: folder })).code).to.equal(0);
      expect(errorsOf(editorOf(folder, ['app.ts', 'names.d.ts']))).to.equal('');

      const editor = editorOf(folder, ['editing.ts', 'names.d.ts']);
      for (const before of ["links().href('", "{ a: '", "route: '"]) {
        const position = text.lastIndexOf(before) + before.length;
        const { entries } = editor.getCompletionsAtPosition(join(folder, 'editing.ts'), position);
        expect(
          entries.map(({ name }) => name),
          before,
        ).to.include.members(['Root', 'Product']);
      }
    });
  });
}
