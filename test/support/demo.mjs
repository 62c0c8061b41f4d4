import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';

export const STAFF = 'Bearer staff-token';

/** A folder that is removed when the tests end. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'express-hypermedia-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

process.setMaxListeners(0);

let bundle;

/** The demo as one file of JavaScript, which starts in half the time that tsx takes. */
function bundledDemo() {
  if (!bundle) {
    const folder = scratchFolder();
    symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
    const outfile = join(folder, 'server.cjs');
    const home = resolve('dist/index.js');
    const imports = { packages: 'external', alias: { 'express-hypermedia': home }, external: [home] };
    buildSync({ entryPoints: ['demo/server.ts'], outfile, bundle: true, platform: 'node', ...imports });
    bundle = outfile;
  }
  return bundle;
}

/**
 * Runs the demo as its own process, on the Express under test. It rejects with the output if the demo exits.
 * `stop` rejects with the output if the demo has given a warning.
 */
export function startDemo(env = {}, program = [bundledDemo()]) {
  const SHOP_DB = env.SHOP_DB ?? join(scratchFolder(), 'shop.sqlite');
  // The demo is stopped too soon to gain from optimising SQLite's WebAssembly.
  const child = spawn(process.execPath, [...process.execArgv, '--liftoff-only', ...program], {
    env: { ...process.env, PORT: '0', STAFF_TOKEN: 'staff-token', CHECK_RESPONSES: '1', SHOP_DB, ...env },
  });
  const closed = once(child, 'close');
  let output = '';
  async function stop() {
    child.kill();
    await closed;
    if (output.includes('HypermediaError')) throw new Error(output);
  }
  return new Promise((done, reject) => {
    closed.then(([code]) => reject(Object.assign(new Error(output), { code })));
    child.stderr.on('data', (chunk) => (output += chunk));
    child.stdout.on('data', (chunk) => {
      output += chunk;
      const url = /is at (\S+)/.exec(output)?.[1];
      if (url) done({ url, output, SHOP_DB, stop });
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

/** Sends 20 changes to a product at once, all with one tag. It gives the responses. */
export async function expectOneWriterToWin(href, tag) {
  const { follow } = walker(href);
  const write = walker(href, { 'if-match': tag }).follow;
  const { data } = await follow({ href });
  const responses = await Promise.all(
    Array.from({ length: 20 }, (_, price) => write({ href, method: 'PUT' }, { ...data, price })),
  );
  const statuses = responses.map(({ status }) => status);
  expect(statuses.toSorted()).to.eql([200, ...Array(19).fill(412)]);
  expect((await follow({ href })).data).to.include({ price: statuses.indexOf(200), revision: data.revision + 1 });
  return responses;
}
