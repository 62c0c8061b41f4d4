import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import openapiTS, { astToString } from 'openapi-typescript';
import { pages } from '../docs/pages.mjs';
import { runCommand, runNode } from '../support/command.mjs';
import { editorOf, errorsOf } from '../support/compiler.mjs';
import { startDemo } from '../support/demo.mjs';
import { projectWith, writeFiles } from '../support/packed.mjs';
import { blockOf, expectExampleToWork } from '../support/readme.mjs';

describe('the docs', () => {
  for (const major of [4, 5]) {
    it(`have an example that gives the output shown, on Express ${major}`, () =>
      expectExampleToWork(projectWith(major, {}).folder));
  }

  it("show the demo's graph, in which no link is dead", async () => {
    const demo = await startDemo();
    try {
      const page = readFileSync('docs/reference/command-line.md', 'utf8');
      const [, ...flag] = /^npx express-hypermedia crawl \S+ (\S+) '(.+)'$/m.exec(page);
      const { code, stdout } = await runCommand('crawl', demo.url, ...flag, '--max', '8', '--mermaid');
      expect([code, stdout]).to.eql([0, blockOf('docs/reference/command-line.md', 'mermaid')]);
    } finally {
      await demo.stop();
    }
  });

  it('have a client that compiles against the OpenAPI document of their guide', async () => {
    const [api, client] = ['js', 'ts'].map((language) => blockOf('docs/guides/openapi.md', language));
    const { folder } = projectWith(5, { 'api.mjs': api, 'client.mts': client }, ['zod', 'openapi-fetch']);
    const document = (await import(pathToFileURL(join(folder, 'api.mjs')))).api.openapi();
    writeFiles(folder, { 'paths.ts': astToString(await openapiTS(document, { defaultNonNullable: false })) });
    expect(errorsOf(editorOf(folder, ['client.mts'], { skipLibCheck: true }))).to.equal('');
  });

  it('mark each line that strict types refuse, with words of its error', async () => {
    const { blocks } = pages.find(({ path }) => path === 'docs/guides/strict-types.md');
    const examples = blocks.filter(({ language }) => language === 'ts');
    const files = Object.fromEntries(examples.map(({ file, code }, index) => [file ?? `${index}.ts`, code]));
    const { folder, command } = projectWith(5, files, ['zod']);
    const args = blocks
      .find(({ language }) => language === 'sh')
      .code.trim()
      .split(' ')
      .slice(2);
    expect(await runNode([command, ...args], { cwd: folder })).to.include({ code: 0 });

    const printed = errorsOf(editorOf(folder, [...Object.keys(files), 'route-names.d.ts'], { skipLibCheck: true }));
    const errors = printed.trim().split(/\n(?=\S)/);
    const marked = Object.entries(files).flatMap(([file, code]) =>
      code.split('\n').flatMap((line, index) => {
        const [, words] = line.split('// Error: ');
        return words ? { place: `${file}(${index + 1},`, words } : [];
      }),
    );
    expect(errors, printed).to.have.length(marked.length);
    for (const { place, words } of marked) {
      expect(
        errors.find((error) => error.startsWith(place)),
        place,
      ).to.include(words);
    }
  });
});
