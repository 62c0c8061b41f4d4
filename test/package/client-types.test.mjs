import { copyFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import openapiTS, { astToString } from 'openapi-typescript';
import { z } from 'zod';
import { echo } from '../support/apps.mjs';
import { editorOf, errorsOf } from '../support/compiler.mjs';
import { scratchFolder } from '../support/demo.mjs';

function teaApi() {
  const fields = { name: z.string(), stock: z.int().default(0) };
  const tea = z.object({ id: z.int(), ...fields }).meta({ id: 'Tea' });
  const links = { self: 'GetTea', remove: 'RemoveTea' };
  const ofRoot = {
    teas: 'ListTeas',
    add: 'AddTea',
    report: 'Report',
    related: ['GetTea', 'ListTeas'],
    any: () => undefined,
  };
  const list = {
    query: z
      .object({ state: z.enum(['open', 'sold']), filter: z.object({ tags: z.array(z.string()) }), page: z.int() })
      .partial(),
    linksAt: { items: links },
    paging: (_body, req) => req.links.page({ page: 1, size: 1, total: 0 }),
    response: { 200: z.object({ items: z.array(tea), total: z.int() }) },
  };
  const csv = { responses: { 200: { content: { 'text/csv': { schema: { type: 'string' } } } } } };
  return hateoas()
    .get('/', { name: 'Root', links: ofRoot, response: { 200: z.object({}) } }, echo)
    .get('/report', { name: 'Report', response: { 200: null }, openapi: csv }, echo)
    .get('/teas', { name: 'ListTeas', ...list }, echo)
    .post(
      '/teas',
      { name: 'AddTea', body: z.object(fields).meta({ id: 'NewTea' }), links, response: { 201: tea } },
      echo,
    )
    .get('/teas/:id', { name: 'GetTea', links, response: { 200: tea, 404: null } }, echo)
    .delete('/teas/:id', { name: 'RemoveTea', response: { 204: null } }, echo);
}

describe('the types of express-hypermedia/client', () => {
  it('come from typedLinks through openapi-typescript, need no cast, and refuse mistakes', async () => {
    const folder = scratchFolder();
    const document = teaApi().openapi({ title: 'Teas', typedLinks: true });
    writeFileSync(join(folder, 'api.ts'), astToString(await openapiTS(document, { defaultNonNullable: false })));
    copyFileSync('test/client/program.mts', join(folder, 'program.mts'));
    // A front end has the DOM's types and not Node's.
    const paths = { 'express-hypermedia/client': [resolve('dist/client/index.d.ts')] };
    const options = { lib: ['es2022', 'dom'], types: [], noUncheckedIndexedAccess: true, paths };
    expect(errorsOf(editorOf(folder, ['program.mts'], options))).to.equal('');
  });
});
