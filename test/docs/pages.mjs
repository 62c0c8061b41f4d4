// The manual's pages, read into headings, links and code blocks. CONTRIBUTING.md says how each kind of block is tested.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FENCE = /^(?:<!-- tested by (\S+) -->\n\n?)?( *)```(\w*)\n([^]*?)^\2```$/gm;
const FILE_NAME = /^\/\/ ([\w./-]+\.[cm]?[jt]s)\n/;

function readPage(path) {
  const text = readFileSync(path, 'utf8');
  const blocks = [...text.matchAll(FENCE)].map(({ 1: testedBy, 2: indent, 3: language, 4: body, index }) => {
    const code = body.replace(new RegExp(`^${indent}`, 'gm'), '');
    const where = `${path}:${text.slice(0, index).split('\n').length}`;
    return { language, code, testedBy, where, file: FILE_NAME.exec(code)?.[1] };
  });
  // A line of code that starts with # is no heading.
  const prose = text.replace(FENCE, '<example>');
  const sections = prose.split(/^(?=#+ )/m).map((section) => ({ heading: /^#+ (.+)/.exec(section)[1], text: section }));
  return { path, blocks, prose, sections };
}

const inDocs = readdirSync('docs', { recursive: true }).filter((name) => name.endsWith('.md'));

export const pages = ['README.md', 'CONTRIBUTING.md', ...inDocs.map((name) => join('docs', name))].map(readPage);

/** The blocks of a page that have no test of their own. */
export const examplesOf = (page) => page.blocks.filter(({ testedBy }) => !testedBy);

export const isCode = ({ language }) => language === 'js' || language === 'ts';
