import { execFileSync } from 'node:child_process';
import { scratchFolder } from './demo.mjs';
import { writeFiles } from './packed.mjs';

// What `npm run` says of this project must not reach the npm of another.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

export const run = (cwd, program, ...args) => String(execFileSync(program, args, { cwd, env, stdio: 'pipe' }));

/** A new project with these packages from the npm registry. */
export function install(...packages) {
  const folder = scratchFolder();
  writeFiles(folder, { 'package.json': '{ "name": "shop" }' });
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
  return folder;
}
