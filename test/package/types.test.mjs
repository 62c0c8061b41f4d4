import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { projectWith } from '../support/packed.mjs';

// TYPESCRIPT is the folder of another version of the package.
const require = createRequire(import.meta.url);
const home = process.env.TYPESCRIPT ?? 'typescript';
const typescript = require(home);
const isOldest = typescript.versionMajorMinor === '5.0';

function fixture(name) {
  const text = readFileSync(`test/package/types/${name}.ts`, 'utf8');
  return isOldest ? text.replace(/^.*\/\/ From TypeScript 5\.1 on.*$/gm, '') : text;
}

async function expectToCompile(folder, ...args) {
  const options = ['--noEmit', '--strict', '--module', 'node16', '--target', 'es2022', '--types', 'node'];
  const { code, stdout } = await runNode([require.resolve(`${home}/bin/tsc`), ...options, ...args], {
    cwd: folder,
  });
  expect(stdout).to.equal('');
  expect(code).to.equal(0);
}

for (const major of [4, 5]) {
  describe(`the types, on TypeScript ${typescript.version} with @types/express ${major}`, () => {
    it('follow paths, constraints and schemas, and refuse a misspelled option', async () => {
      const { folder } = projectWith(major, { 'app.ts': fixture('untyped-names') }, [
        'zod',
        '@sinclair/typebox',
        '@types/cors',
      ]);
      // Zod's own types need 5.4. The next test checks ours.
      await expectToCompile(folder, 'app.ts', ...(isOldest ? ['--skipLibCheck'] : []));
    });

    it('refuse a wrong name or a missing value once the names are written, and complete names', async () => {
      const text = `import { api } from './app'; api.links().href(''); 
        api.get('/a', { links: { a: '' } }, () => {});
        api.get('/b', { links: { b: { route: '' } } }, () => {});`;
      const { folder, command } = projectWith(major, { 'app.ts': fixture('typed-names'), 'editing.ts': text });
      expect((await runNode([command, 'types', 'app.ts', '--out', 'names.d.ts'], { cwd: folder })).code).to.equal(0);
      await expectToCompile(folder, 'app.ts', 'names.d.ts');

      const files = ['editing.ts', 'names.d.ts'].map((name) => join(folder, name));
      const service = typescript.createLanguageService({
        ...typescript.sys,
        useCaseSensitiveFileNames: () => true,
        getCompilationSettings: () => ({ strict: true, module: typescript.ModuleKind.Node16 }),
        getScriptFileNames: () => files,
        getScriptVersion: () => '1',
        getScriptSnapshot: (name) => typescript.ScriptSnapshot.fromString(readFileSync(name, 'utf8')),
        getDefaultLibFileName: typescript.getDefaultLibFilePath,
      });
      for (const before of ["links().href('", "{ a: '", "route: '"]) {
        const { entries } = service.getCompletionsAtPosition(files[0], text.lastIndexOf(before) + before.length);
        expect(
          entries.map(({ name }) => name),
          before,
        ).to.include.members(['Root', 'Product']);
      }
    });
  });
}
