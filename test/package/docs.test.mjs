import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { runCommand } from '../support/command.mjs';
import { startDemo } from '../support/demo.mjs';
import { projectWith } from '../support/packed.mjs';
import { blockOf, expectExampleToWork } from '../support/readme.mjs';

const read = (file) => readFileSync(file, 'utf8');
const found = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

describe('the docs', () => {
  for (const major of [4, 5]) {
    it(`have an example that gives the output shown, on Express ${major}`, () =>
      expectExampleToWork(projectWith(major, {}).folder));
  }

  it("show the demo's graph, in which no link is dead", async () => {
    const demo = await startDemo();
    try {
      const { code, stdout } = await runCommand('crawl', demo.url, '--max', '8', '--mermaid');
      expect([code, stdout]).to.eql([0, blockOf('docs/command-line.md', 'mermaid')]);
    } finally {
      await demo.stop();
    }
  });

  it('link to files and headings that exist', () => {
    const pages = readdirSync('docs').filter((name) => name.endsWith('.md'));
    const anchorOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-');
    for (const page of ['README.md', ...pages.map((name) => join('docs', name))]) {
      for (const href of found(read(page), /\]\(([^):]+)\)/g)) {
        const [path, anchor] = href.split('#');
        const file = path ? join(dirname(page), path) : page;
        expect(existsSync(file), `${href} in ${page}`).to.equal(true);
        if (anchor) expect(found(read(file), /^#+ (.+)/gm).map(anchorOf), `${href} in ${page}`).to.include(anchor);
      }
    }
  });
});
