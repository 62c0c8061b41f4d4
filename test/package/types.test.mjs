import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import typescript from 'typescript';
import { runNode } from '../support/command.mjs';
import { projectWith } from '../support/packed.mjs';

const fixture = (name) => readFileSync(`test/package/types/${name}.ts`, 'utf8');

async function expectToCompile(folder, ...files) {
  const options = ['--noEmit', '--strict', '--module', 'node16', '--target', 'es2022', '--types', 'node'];
  const { code, stdout } = await runNode([resolve('node_modules/typescript/bin/tsc'), ...options, ...files], {
    cwd: folder,
  });
  expect(stdout).to.equal('');
  expect(code).to.equal(0);
}

for (const major of [4, 5]) {
  describe(`the types, with @types/express ${major}`, () => {
    it('follow paths, constraints and schemas, and refuse a misspelled option', async () => {
      const { folder } = projectWith(major, { 'app.ts': fixture('untyped-names') }, [
        'zod',
        '@sinclair/typebox',
        '@types/cors',
      ]);
      await expectToCompile(folder, 'app.ts');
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
