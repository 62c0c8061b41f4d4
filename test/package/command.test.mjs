import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { projectWith, writeFiles } from '../support/packed.mjs';

const [IMPORT, REQUIRE] = [
  "import { hateoas } from 'express-hypermedia';",
  "const { hateoas } = require('express-hypermedia');",
];
const API = "hateoas().get('/items/:id', { name: 'Item', version: ['1', '2'] }, function show() {})";

const APPS = {
  'named.mjs': `${IMPORT}\nexport const api = ${API};`,
  'default.mjs': `${IMPORT}\nexport default ${API};`,
  'named.cjs': `${REQUIRE}\nmodule.exports = Object.freeze({ api: ${API} });`,
  'default.cjs': `${REQUIRE}\nmodule.exports = ${API};`,
  'named.ts': `${IMPORT} import { Kind } from './kind.js'; const kind: Kind = Kind.A; console.log(kind);\nexport const api = ${API};`,
  'decorated.ts': `${IMPORT} const Column = (..._args: unknown[]) => {}; class User { @Column name!: string }\nexport const api = ${API};`,
  'default.mts': `${IMPORT} await Promise.resolve(import.meta.url);\nexport default ${API};`,
  'open.cjs': `${REQUIRE} setInterval(() => {}, 100); require('express')().listen(0, '127.0.0.1'); console.log('up');\nexports.api = ${API};`,
};

describe('the command, from the tarball', () => {
  let project;
  let url;
  const server = http.createServer((_req, res) => res.end());
  after(() => server.close());
  const run = (...args) => runNode([project.command, ...args], { cwd: project.folder });
  before(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    url = `http://127.0.0.1:${server.address().port}`;
    project = projectWith(5, {
      ...APPS,
      'kind.ts': 'export enum Kind { A }',
      'none.mjs': 'export const api = 5;',
      'broken.ts': 'const a = ;',
      'exits.mjs': 'process.exit(0);',
      'waits.mjs': 'await new Promise(() => {});',
      'typo.mjs': `${IMPORT} export const api = ${API}.get('/', { links: { a: 'Iten' } }, () => {});`,
      'clash.mjs': `${IMPORT} export const api = ${API}.get('/', { name: 'Item', version: '1' }, () => {});`,
    });
  });

  for (const file of Object.keys(APPS)) {
    it(`loads ${file}, prints the result alone, and exits`, async () => {
      const { code, stdout } = await run('routes', file, '--json');
      expect(code).to.equal(0);
      expect(JSON.parse(stdout)[0]).to.include({ name: 'Item', source: `${file}:2` });
    });
  }

  it('prints the table, the help and the version', async () => {
    expect((await run('routes', 'named.mjs')).stdout.split('\n')).to.eql([
      'METHOD  PATH        NAME  VERSIONS  HANDLER  SOURCE',
      'GET     /items/:id  Item  1.0, 2.0  show     named.mjs:2',
      '',
    ]);
    expect((await run('--help')).stdout).to.include('crawl <url>');
    expect((await run('--version')).stdout).to.equal(`${JSON.parse(readFileSync('package.json')).version}\n`);
  });

  it('exits with 1 on a finding', async () => {
    expect((await run('check', 'named.mjs')).code).to.equal(0);
    for (const [file, text] of [
      ['typo.mjs', 'Did you mean "Item"'],
      ['clash.mjs', 'DUPLICATE_NAME'],
    ]) {
      const { code, stderr } = await run('check', file);
      expect([code, stderr.includes(text), stderr.includes('    at ')]).to.eql([1, true, false]);
    }
  });

  it('prints the OpenAPI document of a version', async () => {
    expect(JSON.parse((await run('openapi', 'named.ts', '--api-version', '2')).stdout).info).to.eql({
      title: 'shop',
      version: '2.0',
    });
  });

  it('writes the types, and with --check says whether they are stale', async () => {
    const types = async (...more) => (await run('types', 'named.ts', '--out', 'types/names.d.ts', ...more)).code;
    expect([await types('--check'), await types(), await types('--check')]).to.eql([1, 0, 0]);
    const stale = readFileSync(join(project.folder, 'types/names.d.ts'), 'utf8').replace('Item', 'Old');
    writeFiles(project.folder, { 'types/names.d.ts': stale });
    expect(await types('--check')).to.equal(1);
    expect(readFileSync(join(project.folder, 'types/names.d.ts'), 'utf8')).to.equal(stale);
  });

  const wrongCalls = [
    'routes missing.js',
    'routes none.mjs',
    'routes broken.ts',
    'routes waits.mjs',
    'check exits.mjs',
    'types named.mjs --out none.mjs',
    'crawl http://user:secret@HOST',
    'routes',
    'rotes named.mjs',
    'routes named.mjs --mermaid',
    'routes named.mjs --nothing',
    'types named.mjs',
    'openapi named.mjs --api-version 9',
    'crawl localhost',
    'crawl URL --max 0',
    'crawl URL --header token',
  ];
  for (const call of wrongCalls) {
    it(`exits with 2 and one plain line for: ${call}`, async () => {
      const { code, stdout, stderr } = await run(
        ...call.replace('URL', url).replace('HOST', new URL(url).host).split(' '),
      );
      expect([code, stdout]).to.eql([2, '']);
      expect(stderr).to.match(/^.+\n$/);
    });
  }
});
