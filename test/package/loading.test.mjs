import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { projectWith } from '../support/packed.mjs';

const SCRIPT = `
  import { createRequire } from 'node:module';
  import * as imported from 'express-hypermedia';
  const require = createRequire(import.meta.url);
  const required = require('express-hypermedia');
  const lazy = () => Object.keys(require.cache).filter((file) => /[/](ajv|jiti)[/]|hypermedia[/]dist[/](tools|cli|html|formats[/]explorer)/.test(file));
  const api = imported.hateoas().get('/:id', { name: 'A', params: { id: 'int' } }, () => {});
  const href = api.links().href('A', { id: 1 });
  const atFirst = lazy();
  api.verify();
  const hasAjv = () => lazy().some((file) => file.includes('ajv'));
  const ajv = [hasAjv()];
  api.post('/', { body: { type: 'object' } }, () => {}).verify();
  ajv.push(hasAjv());
  const names = Object.keys(required).filter((name) => required[name] === imported[name]).sort();
  console.log(JSON.stringify({ href, atFirst, ajv, names }));
`;

for (const major of [4, 5]) {
  it(`loads as one copy by import and by require, and its tools and ajv only when used, on Express ${major}`, async () => {
    const { folder } = projectWith(major, { 'main.mjs': SCRIPT });
    const { stdout, stderr } = await runNode(['main.mjs'], { cwd: folder });
    expect(stderr).to.equal('');
    expect(JSON.parse(stdout)).to.eql({
      href: '/1',
      atFirst: [],
      ajv: [false, true],
      names: [
        'HypermediaError',
        'Router',
        'explorer',
        'exposedHeaders',
        'hal',
        'halForms',
        'hateoas',
        'problemSchema',
        'routeDebugger',
        'routeOptions',
        'sendProblem',
        'siren',
      ],
    });
  });
}
