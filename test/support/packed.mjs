import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { scratchFolder } from './demo.mjs';

// CI packs once for all its jobs, since npm 10 builds `dist` again whenever it packs.
let tarball = process.env.TARBALL;

/** The path of `npm pack`'s tarball. `dist` is built already. */
export function pack() {
  if (!tarball) {
    const folder = scratchFolder();
    const printed = execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder]);
    tarball = join(folder, String(printed).trim().split('\n').at(-1));
  }
  return tarball;
}

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/**
 * A new project with the tarball unpacked in it. It can reach only the dependencies that the package declares,
 * and one major version of Express and its types. They are linked from this checkout, so no network is needed.
 */
export function projectWith(major, files, more = []) {
  const folder = scratchFolder();
  const home = join(folder, 'node_modules/express-hypermedia');
  mkdirSync(home, { recursive: true });
  execFileSync('tar', ['-xzf', pack(), '-C', home, '--strip-components=1']);
  const { dependencies, bin } = JSON.parse(readFileSync(join(home, 'package.json')));
  const aliases = major === 4 ? { express: 'express4', '@types/express': 'types-express4' } : {};
  for (const name of [...Object.keys(dependencies), 'express', '@types/express', '@types/node', ...more]) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
    symlinkSync(resolve('node_modules', aliases[name] ?? name), join(folder, 'node_modules', name), 'junction');
  }
  writeFiles(folder, { 'package.json': '{ "name": "shop" }', ...files });
  return { folder, command: join(home, bin['express-hypermedia']) };
}
