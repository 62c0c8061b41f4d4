import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const STAFF = 'Bearer staff-token';

/** A folder that is removed when the tests end. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'express-hypermedia-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

process.setMaxListeners(0);

// The demo is CommonJS, and is stopped too soon to gain from optimising SQLite's WebAssembly.
const LOAD_QUICKLY = ['--require', 'tsx/cjs', '--liftoff-only'];

/**
 * Runs the demo as its own process, on the Express under test. It rejects with the output if the demo exits.
 * `stop` rejects with the output if the demo has given a warning.
 */
export function startDemo(env = {}) {
  const SHOP_DB = env.SHOP_DB ?? join(scratchFolder(), 'shop.sqlite');
  const child = spawn(process.execPath, [...process.execArgv, ...LOAD_QUICKLY, 'demo/server.ts'], {
    env: { ...process.env, PORT: '0', STAFF_TOKEN: 'staff-token', CHECK_RESPONSES: '1', SHOP_DB, ...env },
  });
  const closed = once(child, 'close');
  let output = '';
  async function stop() {
    child.kill();
    await closed;
    if (output.includes('HypermediaError')) throw new Error(output);
  }
  return new Promise((resolve, reject) => {
    closed.then(([code]) => reject(Object.assign(new Error(output), { code })));
    child.stderr.on('data', (chunk) => (output += chunk));
    child.stdout.on('data', (chunk) => {
      output += chunk;
      const url = /is at (\S+)/.exec(output)?.[1];
      if (url) resolve({ url, output, SHOP_DB, stop });
    });
  });
}

/** A client that knows one URL, and then only follows links. */
export function walker(start, headers = {}) {
  async function follow({ href, method }, body) {
    const type = body && { 'content-type': 'application/json' };
    const response = await fetch(new URL(href, start), {
      method,
      headers: { ...headers, ...type },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    const data = text === '' ? {} : JSON.parse(text);
    return { status: response.status, headers: response.headers, data, links: data._links };
  }
  async function walk(...relations) {
    let page = await follow({ href: start });
    for (const relation of relations) page = await follow(page.links[relation]);
    return page;
  }
  return { follow, walk };
}
