// Each case and part runs in a process of its own, so that none warms up or slows down another.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { distOf } from '../compare/build.mjs';
import { CASES } from './cases/index.mjs';
import { LIST_CASES } from './cases/lists.mjs';

const PARTS = ['growth', 'parsers', 'schemas', 'memory', 'isolation', 'embedding', 'nest'];
/** It takes two minutes by itself, so it runs only when it is named. */
const SLOW_PARTS = ['types'];
const GROUPS = { lists: Object.keys(LIST_CASES), cases: Object.keys(CASES) };

const USAGE = `Usage: node bench/index.mjs [options] [name ...]

  --quick            A third of the rounds
  --against <build>  Also times this package at a commit, or in a built directory
  --profile          Writes a CPU profile of our side

Cases:  ${GROUPS.cases.join(', ')}
Groups: ${Object.keys(GROUPS).join(', ')}
Parts, to which the options do not apply: ${PARTS.join(', ')}, and only by name ${SLOW_PARTS.join(', ')}`;

function readArguments() {
  const options = { profile: { type: 'boolean' }, quick: { type: 'boolean' }, against: { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const names = [...GROUPS.cases, ...(Object.keys(values).length > 0 ? [] : PARTS)];
  const chosen = positionals.length > 0 ? positionals.flatMap((name) => GROUPS[name] ?? name) : names;
  const unknown = chosen.find((name) => ![...names, ...SLOW_PARTS].includes(name));
  if (unknown !== undefined) throw new Error(`"${unknown}" is no case.`);
  return { chosen, ...values, againstDist: values.against && distOf(values.against) };
}

let settings;
try {
  settings = readArguments();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}

const express = createRequire(import.meta.url)('express/package.json').version;
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}, Express ${express}\n`);

const fileOf = (name) => fileURLToPath(new URL(`${name}.mjs`, import.meta.url));
for (const name of settings.chosen) {
  const args = name in CASES ? [fileOf('compare'), JSON.stringify({ ...settings, name })] : [fileOf(name)];
  const { status } = spawnSync(process.execPath, [...process.execArgv, '--expose-gc', ...args], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
