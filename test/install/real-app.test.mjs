// The main job, from the tarball, on an app with nested resources, tenants, a serializer, a replacer and a guard.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import request from 'supertest';
import { install } from '../support/install.mjs';
import { pack, writeFiles } from '../support/packed.mjs';

const USER_ID = 3;

/** For each kind of row, the rows that each of its links must reach. A link with `false` must be absent. */
const RELATED = {
  User: (user, { cards }) => ({ self: user, cards: cards.filter((card) => card.assignee === user) }),
  Board: (board, { cards }) => ({ self: board, cards: cards.filter((card) => card.boardId === board.id) }),
  Card: (card, { boards, comments }) => ({
    self: card,
    board: boards.find((board) => board.id === card.boardId),
    comments: comments.filter((comment) => comment.cardId === card.id),
    claim: card.assignee.id === USER_ID && card,
  }),
  Comment: (comment, { cards, users }) => ({
    self: comment,
    card: cards.find((card) => card.id === comment.cardId),
    author: users.find((user) => user.id === comment.authorId),
  }),
};

const uidsOf = (rows) => (Array.isArray(rows) ? rows.map(uidsOf) : rows.uid);
const withoutLinks = (text) => JSON.stringify(JSON.parse(text, (key, value) => (key === '_links' ? undefined : value)));

/** The objects with links, at any depth. */
function linkedIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return [...(value._links ? [value] : []), ...Object.values(value).flatMap(linkedIn)];
}

for (const major of [5, 4]) {
  describe(`an app in the style of real ones, on Express ${major}`, () => {
    let createApp, linked, plain, warnings;

    before(async () => {
      const folder = install(pack(), `express@${major}`, 'class-transformer@0.5');
      writeFiles(folder, { 'app.mjs': readFileSync(new URL('real-app.fixture.mjs', import.meta.url)) });
      ({ createApp } = await import(pathToFileURL(join(folder, 'app.mjs'))));
    });

    beforeEach(() => {
      warnings = [];
      linked = createApp({ hasLinks: true, onWarning: (warning) => warnings.push(warning) });
      plain = createApp({ hasLinks: false });
    });

    const send = ({ app }, { href, method = 'GET' }, body) =>
      request(app)[method.toLowerCase()](href).set('x-user', String(USER_ID)).send(body);

    /** Sends a request to both apps. Without its links, the body must be that of plain Express, byte for byte. */
    async function follow(link, { status = 200, body } = {}) {
      const response = await send(linked, link, body).expect(status);
      const expected = await send(plain, link, body).expect(status);
      expect(withoutLinks(response.text), link.href).to.equal(expected.text);
      expect(response.text, link.href).not.to.include('secret');
      return response;
    }

    for (const tenant of ['acme', 'tea & co']) {
      it(`leads from each row of "${tenant}" to the rows that it names, with plain Express's bodies`, async () => {
        const tables = linked.db[tenant];
        const rows = new Map(Object.values(tables).flatMap((table) => table.map((row) => [row.uid, row])));
        const start = { href: `/api/t/${encodeURIComponent(tenant)}/boards` };
        const bodies = new Map([[start.href, (await follow(start)).body]]);
        const met = new Set();

        for (const [page, body] of bodies) {
          for (const row of [body.data ?? body].flat()) expect(row, page).to.have.property('_links');
          for (const { uid, _links } of linkedIn(body)) {
            const row = rows.get(uid);
            const related = Object.entries(RELATED[row.constructor.name](row, tables)).filter(([, target]) => target);
            expect(_links, `${uid} at ${page}`).to.have.all.keys(related.map(([relation]) => relation));
            for (const [relation, target] of related) {
              const link = _links[relation];
              if (!bodies.has(link.href)) bodies.set(link.href, (await follow(link)).body);
              const reached = bodies.get(link.href);
              expect(uidsOf(reached.data ?? reached), `${relation} of ${uid} at ${page}`).to.deep.equal(uidsOf(target));
            }
            met.add(uid);
          }
        }
        expect([...met]).to.have.members([...rows.keys()]);
        expect(warnings).to.deep.equal([]);
      });
    }

    it('converts each price once, and runs the getters of a model', async () => {
      for (const href of ['/api/t/acme/boards/2/cards', '/api/t/acme/users/3/cards']) {
        const { body } = await follow({ href });
        expect(body.data.map((card) => card.price)).to.deep.equal([10, 10]);
        expect(body.data[0].label).to.equal('CARD-1');
      }
    });

    it('hides the same fields from a client that asks for HAL', async () => {
      const link = { href: '/api/t/acme/boards/2/cards/1' };
      const { text } = await send(linked, link).accept('application/hal+json').expect(200);
      expect(withoutLinks(text)).to.equal((await send(plain, link)).text);
      expect(JSON.parse(text)._links.self).to.deep.equal(link);
    });

    it('refuses the request whose link the guard left out', async () => {
      const { body } = await follow({ href: '/api/t/acme/boards/2/cards/2' });
      expect(body._links).not.to.have.property('claim');
      await send(linked, { href: `${body._links.self.href}/claim`, method: 'POST' }).expect(403);
    });

    it('gives a new row a Location that reaches it', async () => {
      const add = { href: '/api/t/acme/boards/3/cards', method: 'POST' };
      const { headers, body } = await follow(add, { status: 201, body: { price: 250 } });
      expect(body).to.include({ uid: 'acme Card 5', price: 2.5 });
      expect((await follow({ href: headers.location })).body).to.deep.equal(body);
    });

    it("builds no link in which a card's id would stand for its board's", async () => {
      const { body } = await follow({ href: '/api/t/acme/boards/1/backlog' });
      expect(uidsOf(body)).to.deep.equal(['acme Card 3']);
      expect(body[0]._links ?? {}).to.deep.equal({});
      expect(warnings.map((warning) => warning.code)).to.deep.equal(['AMBIGUOUS_VALUE', 'AMBIGUOUS_VALUE']);
      expect(warnings[0].message).to.include('inherit');
    });
  });
}
