import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { editorOf, ts } from '../support/compiler.mjs';
import { projectWith, writeFiles } from '../support/packed.mjs';

const PROGRAMS = ['tracker.ts', 'uses.ts', 'mistakes.ts'];
const OPTIONS = { declaration: true, skipLibCheck: true, esModuleInterop: true };
const LIBRARIES = ['zod', '@sinclair/typebox', 'cors', '@types/cors'];

/** TypeScript prints up to 320 characters of each type, so this is room for two or three lines. */
const SHORT = 600;

const isOldest = ts.versionMajorMinor === '5.0';

const texts = Object.fromEntries(
  PROGRAMS.map((name) => {
    const text = readFileSync(`test/types-strict/programs/${name}`, 'utf8');
    return [name, isOldest ? text.replace(/^.*\/\/ Not on TypeScript 5\.0$/gm, '') : text];
  }),
);

/** The generated files by their flags. They are the same on each version of Express. */
const written = new Map();

async function projectFor(major, flags) {
  const { folder, command } = projectWith(major, { ...texts, 'names.d.ts': written.get(flags) ?? '' }, LIBRARIES);
  if (!written.has(flags)) {
    const { code, stderr } = await runNode([command, 'types', 'tracker.ts', '--out', 'names.d.ts', ...flags], {
      cwd: folder,
    });
    expect(code, stderr).to.equal(0);
    written.set(flags, readFileSync(join(folder, 'names.d.ts'), 'utf8'));
  }
  return folder;
}

/** Just the lines that end in `// Always: text` or `// <mode>: text` have errors, and these have that text. */
function expectMarkedErrors(folder, mode) {
  const program = editorOf(folder, [...PROGRAMS, 'names.d.ts'], OPTIONS).getProgram();
  const faults = [];
  for (const name of PROGRAMS) {
    const file = program.getSourceFile(join(folder, name));
    const errors = [...program.getSemanticDiagnostics(file), ...program.getDeclarationDiagnostics(file)];
    texts[name].split('\n').forEach((code, line) => {
      const message = errors
        .filter(({ start }) => file.getLineAndCharacterOfPosition(start).line === line)
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))
        .join('\n');
      const [, isLong, expected] = new RegExp(`// (?:Always|${mode})(, at length)?: (.+)`).exec(code) ?? [];
      // The oldest TypeScript refuses the same lines, but in other words.
      const isWellSaid = isOldest || (message.includes(expected) && (isLong || message.length <= SHORT));
      const isRight = expected ? message !== '' && isWellSaid : message === '';
      if (!isRight) faults.push(`${name}:${line + 1} ${code.trim()}\n${message || 'It compiles.'}`);
    });
  }
  expect(faults, faults.join('\n\n')).to.have.length(0);
}

const STRICT = ['--strict'];
const LOOSE = [];

// Each program takes seconds. `npm test` has each mode on one version of Express's types, and CI has both.
const isThorough = process.env.RUNS_TIMES !== undefined || isOldest;

describe(`the types of an issue tracker, on TypeScript ${ts.version}`, () => {
  for (const major of isThorough ? [5, 4] : [5]) {
    it(`refuse each mistake under types --strict, with a short error that names the key: @types/express ${major}`, async () =>
      expectMarkedErrors(await projectFor(major, STRICT), 'Strict'));
  }
  for (const major of isThorough ? [5, 4] : [4]) {
    it(`take those mistakes without the flag, and follow Router({ params }): @types/express ${major}`, async () =>
      expectMarkedErrors(await projectFor(major, LOOSE), 'Loose'));
  }
});

describe('the types of an issue tracker, in an editor', () => {
  it('complete names, keys and fields under types --strict', async () => {
    const text = `import type { LinkMap } from 'express-hypermedia'; import { api, type Issue } from './tracker';
      api.links().href('');
      api.get('/a', { links: { a: '' } }, () => {});
      const links: LinkMap<Issue> = { b: { route: '' }, c: { route: 'GetUser', fields: { id: '' } } };`;
    const folder = await projectFor(5, STRICT);
    writeFiles(folder, { 'editing.ts': text });
    const editor = editorOf(folder, ['editing.ts', 'names.d.ts'], OPTIONS);
    const offers = {
      "href('": 'GetIssue',
      "{ a: '": 'GetIssue',
      "b: { route: '": 'GetIssue',
      "{ id: '": 'author.name',
    };
    for (const [before, offer] of Object.entries(offers)) {
      const found = editor.getCompletionsAtPosition(join(folder, 'editing.ts'), text.indexOf(before) + before.length);
      expect(
        found?.entries.map(({ name }) => name),
        before,
      ).to.include(offer);
    }
  });
});

describe('the types that a public signature shows', () => {
  it('are all exported, so that a program with --declaration can name them', () => {
    const { folder } = projectWith(5, {});
    const entry = 'node_modules/express-hypermedia/dist/index.d.ts';
    const program = editorOf(folder, [entry], OPTIONS).getProgram();
    const checker = program.getTypeChecker();
    const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file)).map(resolved);
    const exported = exportsOf(program.getSourceFile(join(folder, entry)));

    const shown = new Set(exported);
    const visit = (node) => {
      const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      if (symbol && resolved(symbol).flags & (ts.SymbolFlags.Type & ~ts.SymbolFlags.TypeParameter)) {
        shown.add(resolved(symbol));
      }
      ts.forEachChild(node, visit);
    };
    const hidden = [];
    for (const symbol of shown) {
      const file = symbol.declarations?.[0].getSourceFile();
      if (!file?.fileName.includes('/express-hypermedia/dist/')) continue;
      symbol.declarations.forEach(visit);
      // TypeScript writes out an alias that its own file keeps to itself.
      const isWrittenOut = symbol.flags & ts.SymbolFlags.TypeAlias && !exportsOf(file).includes(symbol);
      if (!isWrittenOut && !exported.includes(symbol)) {
        hidden.push(`${symbol.name} in ${file.fileName.split('/dist/')[1]}`);
      }
    }
    expect(shown.size).to.be.above(exported.length);
    expect(hidden).to.eql([]);
  });
});
