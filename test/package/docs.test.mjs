import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import openapiTS, { astToString } from 'openapi-typescript';
import { runCommand } from '../support/command.mjs';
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
      const { code, stdout } = await runCommand('crawl', demo.url, '--max', '8', '--mermaid');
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
});
