import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { install, run } from '../support/install.mjs';
import { pack } from '../support/packed.mjs';

it('installs and loads nothing of Nest in an app without it', () => {
  const folder = install(pack(), 'express');
  const installed = readdirSync(join(folder, 'node_modules'));
  expect(installed).to.include('express-hypermedia');
  expect(installed.filter((name) => /nest|rxjs|reflect/.test(name))).to.deep.equal([]);

  const program = `require('express-hypermedia').hateoas().get('/', { name: 'Root' }, () => {}).verify();
    console.log(Object.keys(require.cache).join('\\n'));`;
  const loaded = run(folder, process.execPath, '-e', program);
  expect(loaded)
    .to.include(join('dist', 'index.js'))
    .and.not.match(/dist.nest|hosted/);
});
