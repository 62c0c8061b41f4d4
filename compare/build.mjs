import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const git = (...args) => execFileSync('git', args, { cwd: root, maxBuffer: 2 ** 28, stdio: 'pipe' });

/** The `dist` directory for a commit, which is built once. A directory that holds a build stands for itself. */
export function distOf(commitOrDirectory) {
  if (existsSync(join(commitOrDirectory, 'index.js'))) return resolve(commitOrDirectory);
  const hash = hashOf(commitOrDirectory);
  const cache = join(tmpdir(), `express-hypermedia-builds-${userInfo().username}`);
  const home = join(cache, hash);
  if (!existsSync(home)) build(hash, cache, home);
  // Another checkout may have built it, with dependencies that have since gone.
  if (!existsSync(join(home, 'node_modules'))) linkModules(home);
  return join(home, 'dist');
}

export function hashOf(commit) {
  try {
    return String(git('rev-parse', '--verify', '--end-of-options', `${commit}^{commit}`)).trim();
  } catch {
    throw new Error(`"${commit}" is neither a commit nor a directory with a built index.js.`);
  }
}

function build(hash, cache, home) {
  mkdirSync(cache, { recursive: true, mode: 0o700 });
  const draft = mkdtempSync(`${home}-`);
  try {
    execFileSync('tar', ['-x', '-C', draft], { input: git('archive', hash, 'src', 'package.json', 'tsconfig.json') });
    linkModules(draft);
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    execFileSync(process.execPath, [tsc, '--noCheck', '--declaration', 'false'], { cwd: draft, stdio: 'inherit' });
    if (!existsSync(home)) renameSync(draft, home);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

function linkModules(directory) {
  rmSync(join(directory, 'node_modules'), { force: true });
  symlinkSync(realpathSync(join(root, 'node_modules')), join(directory, 'node_modules'), 'junction');
}
