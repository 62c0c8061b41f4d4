import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { pages } from './pages.mjs';

/** As GitHub makes it. */
const anchorOf = ({ heading }) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

const linksOf = (page) =>
  [...page.prose.matchAll(/\]\(([^):]+)\)/g)].map(([, href]) => {
    const [path, anchor] = href.split('#');
    return { text: `${href} in ${page.path}`, file: path ? join(dirname(page.path), path) : page.path, anchor };
  });

describe("the manual's links", () => {
  it('lead to files and headings that exist', () => {
    const anchors = new Map(pages.map((page) => [page.path, page.sections.map(anchorOf)]));
    const isDead = ({ file, anchor }) => !existsSync(file) || (anchor && !anchors.get(file)?.includes(anchor));
    const dead = pages.flatMap(linksOf).filter(isDead);
    expect(dead.map(({ text }) => text)).to.eql([]);
  });

  it('lead from the README to every page', () => {
    const [readme, ...others] = pages;
    const linked = linksOf(readme).map(({ file }) => file);
    expect(others.map(({ path }) => path).filter((path) => !linked.includes(path))).to.eql([]);
  });

  it('name a test that exists, where an example has its own', () => {
    const blocks = pages.flatMap((page) => page.blocks).filter(({ testedBy }) => testedBy && !existsSync(testedBy));
    expect(blocks.map(({ where }) => where)).to.eql([]);
  });
});
