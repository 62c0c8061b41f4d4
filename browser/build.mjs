// Writes the explorer's script as a string, which an app's bundler or coverage tool leaves as it is. The source of
// a function would be rewritten to call their helpers, and the page has none of them.
import { readFileSync, writeFileSync } from 'node:fs';
import { transformSync } from 'esbuild';

const SOURCE = 'browser/explorer.ts';
const TARGET = 'src/formats/explorer/script.ts';

const { code } = transformSync(readFileSync(SOURCE, 'utf8'), {
  loader: 'ts',
  format: 'esm',
  target: 'es2022',
  minify: true,
});
const text = `// Written from ${SOURCE} by \`npm run explorer:script\`. Do not edit.
// prettier-ignore
export const SCRIPT: string = ${JSON.stringify(code.trim())};
`;

if (!process.argv.includes('--check')) {
  writeFileSync(TARGET, text);
} else if (readFileSync(TARGET, 'utf8') !== text) {
  console.error(`${TARGET} is out of date. Run: npm run explorer:script`);
  process.exitCode = 1;
}
