// docs/guides/client.md, followed from the tarball with the tools that it names.
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { pages } from '../docs/pages.mjs';
import { runNode } from '../support/command.mjs';
import { install, run } from '../support/install.mjs';
import { pack, writeFiles } from '../support/packed.mjs';
import { onFreePort, startFile } from '../support/servers.mjs';

const { blocks } = pages.find(({ path }) => path === 'docs/guides/client.md');
const files = Object.fromEntries(blocks.filter(({ file }) => file).map(({ file, code }) => [file, code]));
const [generate, compare] = blocks.filter(({ language }) => language === 'sh').map(({ code }) => code);

const TEA = 'id: z.int(), name: z.string(), rev';
const BODY = 'body = z.object({ name: z.string()';
const QUERY = 'query: z.object({';

/** Each is a text of api.mjs, and what takes its place. */
const BREAKING = {
  'a route is gone': ["api.get('/', {", "api.get('/', { openapi: false,"],
  'a response field is gone': [TEA, 'id: z.int(), rev'],
  'a relation is gone': ["self: 'GetTea', update", "self: 'GetTea', edit"],
  'a relation leads elsewhere': ["teas: 'ListTeas'", "teas: 'Root'"],
  'a response field has another type': [TEA, 'id: z.int(), name: z.int(), rev'],
  'a response field is optional': [TEA, 'id: z.int(), name: z.string().optional(), rev'],
  'a response field is nullable': [TEA, 'id: z.int(), name: z.string().nullable(), rev'],
  'a parameter is required': [QUERY, `${QUERY} q: z.string(),`],
  'a body field is required': [BODY, `${BODY}, price: z.int()`],
  'a query takes fewer values': ['max(100)', 'max(50)'],
};
const HARMLESS = {
  'nothing has changed': ['', ''],
  'a route is new': ['const list', "api.get('/new', { name: 'New' }, () => {}); const list"],
  'a response field is new': [TEA, `price: z.int(), ${TEA}`],
  'a relation is new': ["self: 'GetTea',", "self: 'GetTea', all: 'ListTeas',"],
  'an optional parameter is new': [QUERY, `${QUERY} q: z.string().optional(),`],
  'an optional body field is new': [BODY, `${BODY}, price: z.int().optional()`],
};

describe('the guide to a typed client', () => {
  let folder;
  const shell = (script) => run(folder, 'sh', '-ec', script);

  before(() => {
    folder = install(pack(), 'express', 'zod');
    writeFiles(folder, { ...files, 'server.mjs': onFreePort(files['server.mjs']) });
    shell(`${generate}cp openapi.json released.json\n${compare}`);
  });

  it('has a client that prints what the page shows', async () => {
    const { origin, stop } = await startFile(folder, 'server.mjs');
    try {
      writeFiles(folder, { 'client.mts': files['client.mts'].replace('http://127.0.0.1:3000', origin) });
      expect(shell('npx tsx client.mts')).to.equal(blocks.find(({ language }) => language === 'text').code);
    } finally {
      expect(await stop()).to.equal('');
    }
  });

  it('has a client that compiles, and that does not with a misspelled field', async () => {
    writeFiles(folder, { 'wrong.mts': files['client.mts'].replace('tea.name', 'tea.nmae') });
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
    const tsc = ['node_modules/typescript/bin/tsc', ...flags, 'client.mts', 'wrong.mts'];
    expect((await runNode(tsc, { cwd: folder })).stdout).to.match(/^wrong\.mts.*'nmae'.*\n$/);
  });

  for (const [index, [change, [was, is]]] of Object.entries({ ...BREAKING, ...HARMLESS }).entries()) {
    it(`has a check that ${change in BREAKING ? 'fails' : 'passes'} if ${change}`, async () => {
      expect(files['api.mjs']).to.include(was);
      writeFiles(folder, { [`${index}.mjs`]: files['api.mjs'].replace(was, is) });
      const { api } = await import(pathToFileURL(`${folder}/${index}.mjs`));
      writeFiles(folder, { 'current.json': JSON.stringify(api.openapi({ typedLinks: true })) });
      const { code, stderr } = await runNode(['check-breaking.mjs', 'released.json', 'current.json'], { cwd: folder });
      expect(code, stderr).to.equal(change in BREAKING ? 1 : 0);
      expect(stderr).to.match(change in BREAKING ? /^(add|remove|replace|rename) paths / : /^$/);
    });
  }
});
