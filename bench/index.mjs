// Each part runs in a process of its own, so that none warms up or slows down another.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const PARTS = ['href', 'requests', 'growth', 'parsers', 'schemas', 'memory', 'isolation'];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : PARTS;

const unknown = chosen.find((part) => !PARTS.includes(part));
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". Choose from ${PARTS.join(', ')}.`);
  process.exit(2);
}

const express = createRequire(import.meta.url)('express/package.json').version;
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}, Express ${express}\n`);

for (const part of chosen) {
  const file = fileURLToPath(new URL(`${part}.mjs`, import.meta.url));
  const { status } = spawnSync(process.execPath, ['--expose-gc', file], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
