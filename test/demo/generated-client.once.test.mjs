import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Type } from '@sinclair/typebox';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import openapiTS, { astToString } from 'openapi-typescript';
import * as v from 'valibot';
import { z } from 'zod';
import { echo } from '../support/apps.mjs';
import { runCommand, runNode } from '../support/command.mjs';
import { editorOf, errorsOf, ts } from '../support/compiler.mjs';
import { scratchFolder, startDemo, walker } from '../support/demo.mjs';
import { blockOf } from '../support/readme.mjs';

const STRICT = { noUncheckedIndexedAccess: true, skipLibCheck: true, module: 'nodenext' };

/** Compiles a program against the types of a document, and gives the file to run. */
async function compile(name, document) {
  const cwd = scratchFolder();
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'), 'junction');
  copyFileSync(`test/demo/generated-client/${name}.mts`, join(cwd, `${name}.mts`));
  writeFileSync(join(cwd, 'paths.ts'), astToString(await openapiTS(document)));
  const editor = editorOf(cwd, [`${name}.mts`], STRICT);
  expect(errorsOf(editor)).to.equal('');
  editor.getProgram().emit(undefined, (file, text) => writeFileSync(file, text));
  return join(cwd, `${name}.mjs`);
}

describe('the tools that read OpenAPI', () => {
  let demo;
  const documentOf = async (version) => (await walker(demo.url).walk(version, 'service-desc')).data;
  before(async () => (demo = await startDemo()));
  after(() => demo.stop());

  it('make a typed client that drives the demo', async () => {
    const program = await compile('shop', await documentOf('v2'));
    expect(await runNode([program, demo.url])).to.eql({ code: 0, stdout: 'done\n', stderr: '' });
  });

  it("type the demo's own client, which has no cast, and refuse a mistake in it", async () => {
    const cwd = scratchFolder();
    symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'), 'junction');
    mkdirSync(join(cwd, 'dist'));
    const types = await openapiTS(await documentOf('v2'), { defaultNonNullable: false });
    const source = readFileSync('demo/client/shopping.ts', 'utf8');
    const mistakes = source
      .replace('category?.name', 'category?.naem')
      .replace('quantity: 2', 'quantty: 2')
      .replace('receipt.paid', 'receipt.payed')
      .replace("['category']", "['categry']");
    const files = { 'dist/operations.ts': astToString(types), 'shopping.ts': source, 'mistakes.ts': mistakes };
    for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, file), text);
    const paths = { 'express-hypermedia/client': [resolve('dist/client/index.d.ts')] };
    const editor = editorOf(cwd, Object.keys(files), { ...STRICT, paths });
    const errors = errorsOf(editor);
    expect(errors.match(/^\S+(?=\()/gm), errors).to.eql(Array(4).fill('mistakes.ts'));
    for (const word of ['naem', 'quantty', 'payed', 'categry']) expect(errors).to.include(word);

    const hasCast = (node) =>
      ts.isAssertionExpression(node) || ts.isNonNullExpression(node) || node.forEachChild(hasCast);
    expect(hasCast(editor.getProgram().getSourceFile(join(cwd, 'shopping.ts')))).to.equal(undefined);
  });

  it("run the demo's own client in Node, as its page shows", async () => {
    const { url, stop } = await startDemo();
    const ran = await runNode(['--import', 'tsx', 'demo/client/main.ts', `${url}/v2`]).finally(stop);
    expect(ran).to.eql({ code: 0, stdout: blockOf('docs/demo.md', 'text'), stderr: '' });
  });

  it("find no error in the demo's documents, by Redocly's recommended rules", async () => {
    const cwd = scratchFolder();
    const texts = {
      'v1.json': JSON.stringify(await documentOf('v1')),
      'v2.json': JSON.stringify(await documentOf('v2')),
      'command.json': (await runCommand('openapi', 'demo/api.ts')).stdout,
    };
    for (const [file, text] of Object.entries(texts)) writeFileSync(join(cwd, file), text);
    const env = { ...process.env, REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' };
    const lint = [resolve('node_modules/@redocly/cli/bin/cli.js'), 'lint', '--extends', 'recommended'];
    const { code, stdout, stderr } = await runNode([...lint, ...Object.keys(texts)], { cwd, env });
    expect(code, stdout + stderr).to.equal(0);
    expect(stderr.match(/\w+\.json: validated/g)).to.have.length(3);
  });

  it("make types from libraries' schemas, recursive ones and unions too", async () => {
    const ofZod = z.object({
      id: z.string(),
      at: z.date(),
      get children() {
        return z.array(ofZod);
      },
    });
    const ofTypeBox = Type.Recursive((This) => Type.Object({ id: Type.String(), children: Type.Array(This) }));
    const ofValibot = v.strictObject({ id: v.string(), children: v.array(v.lazy(() => ofValibot)) });
    const owner = z.object({ id: z.string() }).meta({ id: 'Owner' }).nullable();
    const pet = z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('cat'), purr: z.string(), owner }).meta({ id: 'Cat' }),
      z.strictObject({ kind: z.literal('dog'), bark: z.string(), owner }).meta({ id: 'Dog' }),
    ]);
    const query = z.object({ filter: z.object({ state: z.enum(['open', 'done']) }) });
    const links = { self: 'Item' };
    const page = toStandardJsonSchema(v.object({ rows: v.array(ofValibot) }));
    const api = hateoas()
      .define('Item', '/items/:id')
      .get('/zod', { query, links, linksAt: { children: links }, response: { 200: ofZod } }, echo)
      .get('/typebox', { links, response: { 200: Type.Array(ofTypeBox) } }, echo)
      .get('/valibot', { linksAt: { rows: links }, paging: () => undefined, response: { 200: page } }, echo)
      .get('/pet', { linksAt: { owner: links }, response: { 200: pet } }, echo)
      .get('/plain', echo);
    await compile('libraries', api.openapi({ title: 'Libraries' }));
  });
});
