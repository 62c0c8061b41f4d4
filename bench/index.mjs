// Usage: node bench/index.mjs [--profile] [name ...]
// Each case and part runs in a process of its own, so that none warms up or slows down another.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { CASES } from './cases/index.mjs';

const PARTS = ['growth', 'parsers', 'schemas', 'memory', 'isolation'];

const { values, positionals } = parseArgs({ options: { profile: { type: 'boolean' } }, allowPositionals: true });
const names = [...Object.keys(CASES), ...(values.profile ? [] : PARTS)];
const chosen = positionals.length > 0 ? positionals : names;

const unknown = chosen.find((name) => !names.includes(name));
if (unknown !== undefined) {
  console.error(`There is no "${unknown}". Choose from ${names.join(', ')}.`);
  process.exit(2);
}

const express = createRequire(import.meta.url)('express/package.json').version;
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}, Express ${express}\n`);

const fileOf = (name) => fileURLToPath(new URL(`${name}.mjs`, import.meta.url));
for (const name of chosen) {
  const args = name in CASES ? [fileOf('compare'), name, ...(values.profile ? ['--profile'] : [])] : [fileOf(name)];
  const { status } = spawnSync(process.execPath, [...process.execArgv, '--expose-gc', ...args], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
