// Compares what users see of a commit with what they see of the working tree's `dist`, on random apps.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { distOf, hashOf, root } from './build.mjs';
import { report } from './report.mjs';

const USAGE = `Usage: node compare/index.mjs <commit> [options]

  --seed <n>      The seed of the first app. Each further app takes the next one. Default: 1
  --apps <n>      How many apps. Default: 40
  --commands <n>  How many of them the command is run on. Default: 1
  --examples <n>  How many examples of each kind of difference are cut down and printed. Default: 1
  --express <n>   Only on Express 4, or only on 5
  --with <build>  Another commit, or a built directory, in place of the working tree's dist

It exits with 1 on a difference that compare/intended/<commit>.mjs does not list, and with 2 on a wrong call.`;

const COUNTS = { seed: 1, apps: 40, commands: 1, examples: 1 };
const EXPRESSES = { 5: [], 4: ['--require', join(root, 'test/support/use-express4.cjs')] };

function readArguments() {
  const names = [...Object.keys(COUNTS), 'express', 'with'];
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' }]));
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length !== 1) throw new Error('Name one commit.');
  if (values.express && !(values.express in EXPRESSES)) throw new Error('--express takes 4 or 5.');
  const counts = Object.entries(COUNTS).map(([name, usual]) => {
    if (!/^\d+$/.test(values[name] ?? usual)) throw new Error(`--${name} takes a whole number.`);
    return [name, Number(values[name] ?? usual)];
  });
  if (Number(values.apps) === 0) throw new Error('--apps must be 1 or more.');
  const hash = hashOf(positionals[0]);
  const intended = new URL('intended/', import.meta.url);
  const file = readdirSync(intended).find((name) => hash.startsWith(name.replace('.mjs', '')));
  return {
    ...Object.fromEntries(counts),
    expresses: values.express ? [values.express] : ['5', '4'],
    oldDist: distOf(hash),
    newDist: distOf(values.with ?? join(root, 'dist')),
    intendedUrl: file && new URL(file, intended),
  };
}

let settings;
try {
  settings = readArguments();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}

// A kind gets its examples on the first Express that shows it.
const known = [];
for (const express of settings.expresses) {
  const child = fork(new URL('run.mjs', import.meta.url), [JSON.stringify({ ...settings, known })], {
    execArgv: EXPRESSES[express],
  });
  let found;
  child.on('message', (message) => (found = message));
  await once(child, 'close');
  if (!found) throw new Error(`The run on Express ${express} ended with no result.`);
  report(`Express ${express}`, found);
  known.push(...Object.keys(found.unintended));
}
process.exitCode = known.length > 0 ? 1 : 0;
