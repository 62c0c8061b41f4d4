import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { projectWith } from '../support/packed.mjs';

// Node reads no `exports` for a relative path, so that finds what an older resolver would.
const SCRIPT = `
  import { createRequire } from 'node:module';
  import { createClient } from 'express-hypermedia/client';
  const require = createRequire(import.meta.url);
  const copies = [require('express-hypermedia/client'), require('./node_modules/express-hypermedia/client')];
  console.log(typeof createClient, ...copies.map((copy) => copy.createClient === createClient));
`;

it('loads express-hypermedia/client as one copy by import, by require, and without "exports"', async () => {
  const { folder } = projectWith(5, { 'main.mjs': SCRIPT });
  expect(await runNode(['main.mjs'], { cwd: folder })).to.eql({ code: 0, stdout: 'function true true\n', stderr: '' });
});
