import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import express from 'express';
import { clientOf, emittedBy, origin } from '../support/apps.mjs';
import { runCommand } from '../support/command.mjs';
import { blockOf } from '../support/readme.mjs';
import { api as linked } from './linked-routes.mjs';
import { handleError } from './middleware.mjs';
import { createDatabase } from './models.mjs';
import { api as plain } from './plain-routes.mjs';

function start(api) {
  const app = express().use(express.json()).use('/api', api).use(handleError);
  app.locals.db = createDatabase();
  const client = clientOf(app);
  return ({ href, method }, { token = 'token0', accept = 'application/hal+json', body } = {}) =>
    client.follow(href, {
      method,
      headers: { authorization: `Token ${token}`, accept, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
}

describe('an existing app, with no controller changed', () => {
  it('is walked by its links alone', async () => {
    const follow = start(linked);
    const warnings = await emittedBy(async () => {
      const pages = [(await follow({ href: '/api/notes' })).body];
      while (pages.at(-1)._links.next) pages.push((await follow(pages.at(-1)._links.next)).body);
      const notes = pages.flatMap(({ results }) => results);
      expect(notes.map(({ title }) => title)).to.eql(['One', 'Two', 'Three', 'Four', 'Five']);
      expect(notes.filter(({ _links }) => _links.edit).map(({ title }) => title)).to.eql(['One', 'Four', 'Five']);

      const [comment] = (await follow(notes[0]._links.comments)).body.comments;
      expect((await follow(comment._links.note)).body.note.title).to.equal('One');
      expect((await follow(comment.author._links.self)).body.user)
        .to.have.keys('_id', 'username', '_links')
        .and.include({ username: 'bo b/ö' });

      const created = await follow(pages[0]._links.create, { body: { title: 'Six' } });
      const location = { href: created.headers.location };
      const { note } = (await follow(location)).body;
      expect([created.status, note.title]).to.eql([201, 'Six']);
      expect((await follow(note._links.edit, { body: { title: 'Seven' } })).status).to.equal(200);
      const seenByAnother = (await follow(location, { token: 'token1' })).body.note;
      expect([seenByAnother.title, seenByAnother._links.edit]).to.eql(['Seven', undefined]);
    });
    expect(warnings).to.eql([]);
  });

  it('has no dead link', async () => {
    await start(linked)({ href: '/api/notes' });
    const { code, stdout } = await runCommand(
      'crawl',
      `${origin()}/api/notes`,
      '--header',
      'Authorization: Token token0',
    );
    expect([code, stdout]).to.eql([0, 'Checked 16 URLs: 0 dead.\n']);
  });

  it('gives its old clients the bodies that plain Express gives', async () => {
    const requests = [
      ['GET', '/notes?page=2'],
      ['GET', '/notes?page=x'],
      ['GET', '/notes', { token: 'wrong' }],
      ['POST', '/notes', { body: { title: 'Six' } }],
      ['POST', '/notes', { body: {} }],
      ['PATCH', '/notes/id3', { body: { title: 'Uno' } }],
      ['PATCH', '/notes/id4', { body: { title: 'Dos' } }],
      ['GET', '/notes/id3'],
      ['GET', '/notes/id3/comments'],
      ['GET', '/notes/none'],
      ['GET', '/users/ann'],
    ];
    const answersOf = async (api, accept) => {
      const follow = start(api);
      const answers = [];
      for (const [method, href, options] of requests) {
        const { status, headers, text } = await follow({ method, href: `/api${href}` }, { accept, ...options });
        answers.push([status, headers['content-type'], headers.etag, text]);
      }
      return answers;
    };
    await emittedBy(async () => {
      for (const accept of ['*/*', 'application/json, text/plain, */*']) {
        const before = await answersOf(plain, accept);
        expect(before.map(([status]) => status)).to.eql([200, 200, 401, 201, 400, 200, 403, 200, 200, 404, 200]);
        expect(await answersOf(linked, accept)).to.eql(before);
      }
    });
  });

  it('is the one in the manual', async () => {
    const { text } = await start(linked)({ href: '/api/notes?limit=1' });
    expect(text).to.equal(JSON.stringify(JSON.parse(blockOf('docs/guides/existing-app.md', 'json'))));
    expect(blockOf('docs/guides/existing-app.md', 'js')).to.equal(
      readFileSync('test/existing-app/linked-routes.mjs', 'utf8'),
    );
  });
});
