// One TypeScript program of the package and the manual's examples, which stand in no file on disk.
import { dirname, resolve } from 'node:path';
import * as hypermedia from 'express-hypermedia';
import ts from 'typescript';
import { examplesOf, isCode, pages } from './pages.mjs';

/** A file of the package, given without its extension. Its declarations are cheaper to read, where there is a build. */
export const inPackage = (name) =>
  resolve(process.env.NODE_OPTIONS?.includes('use-source') ? `src/${name}.ts` : `dist/${name}.d.ts`);

const at = (name) => resolve('test/docs/in-memory', name);

// A file in JavaScript is run instead.
export const examples = pages.flatMap((page) =>
  examplesOf(page)
    .filter((block) => isCode(block) && !block.file?.endsWith('js'))
    .map((block, index) => ({ ...block, path: at(`${page.path}/${block.file ?? `${index}.${block.language}`}`) })),
);

const globals = Object.keys(hypermedia)
  .filter((name) => /^[a-z]+$/i.test(name) && name !== 'default')
  .map((name) => `declare const ${name}: typeof import('express-hypermedia').${name};`);

const files = new Map([[at('exports.d.ts'), globals.join('\n')], ...examples.map(({ path, code }) => [path, code])]);

const { options } = ts.convertCompilerOptionsFromJson(
  {
    strict: true,
    checkJs: true,
    allowJs: true,
    noEmit: true,
    target: 'es2022',
    lib: ['es2023'],
    module: 'preserve',
    moduleDetection: 'force',
    experimentalDecorators: true,
    types: ['node'],
    paths: { 'express-hypermedia': [inPackage('index')], 'express-hypermedia/*': [inPackage('*/index')] },
  },
  '.',
);

export function compile(entryPoints) {
  const folders = new Set([...files.keys()].map(dirname));
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  host.fileExists = (path) => files.has(path) || ts.sys.fileExists(path);
  host.directoryExists = (path) => folders.has(path) || ts.sys.directoryExists(path);
  const roots = [...entryPoints.map(inPackage), resolve('test/docs/names.ts'), ...files.keys()];
  return ts.createProgram(roots, options, host);
}
