import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import openapiTS, { astToString } from 'openapi-typescript';
import { editorOf, errorsOf } from '../support/compiler.mjs';
import { scratchFolder } from '../support/demo.mjs';
import { describedTracker } from '../support/tracker.mjs';

const PROGRAM = `
  import { createClient, type Link } from 'express-hypermedia/client';
  import type { operations } from './api.js';

  const { follow } = createClient<operations>();
  declare const links: { list: Link<'ListIssues'>; page: Link<'Page'> };
  const { items } = await follow(links.list, { query: { embed: ['author.company', 'labels'] } });
  const page = await follow(links.page);
  for (const issue of [...items, ...page._embedded.issues, await follow(items[0]._links.self)]) {
    issue._embedded?.author?.name satisfies string | undefined;
    issue._embedded?.author?._embedded?.company?.name satisfies string | undefined;
    issue._embedded?.labels?.[0].label satisfies string | undefined;
    // @ts-expect-error A name is text.
    issue._embedded?.author?.name satisfies number | undefined;
    // @ts-expect-error A part may be left out.
    issue._embedded!.author.name;
  }
  // @ts-expect-error It is not listed.
  await follow(links.list, { query: { embed: ['self'] } });
`;

describe('the types of express-hypermedia/client, with the route option embed', () => {
  it('know what may be asked for, and each part', async () => {
    const folder = scratchFolder();
    const document = describedTracker({ isClosed: true }).openapi({ title: 'Issues', typedLinks: true });
    writeFileSync(join(folder, 'api.ts'), astToString(await openapiTS(document)));
    writeFileSync(join(folder, 'program.mts'), PROGRAM);
    const paths = { 'express-hypermedia/client': [resolve('dist/client/index.d.ts')] };
    expect(errorsOf(editorOf(folder, ['program.mts'], { lib: ['es2022', 'dom'], types: [], paths }))).to.equal('');
  });
});
