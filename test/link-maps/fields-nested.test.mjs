import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';

const CARD = { route: 'Card', fields: { cardId: 'id' } };
const MAP = { self: CARD, board: 'Board' };
const hrefsOf = ({ _links }) => Object.values(_links).map(({ href }) => href);

/** Boards and cards that both call their key `id`. `respond` answers for the cards of a board. */
function boardsWith(options, respond, { isMounted = false, method = 'get' } = {}) {
  const warnings = [];
  const api = hateoas({ onWarning: (warning) => warnings.push(warning) });
  const [holder, at] = isMounted ? [Router(), ''] : [api, '/boards/:id'];
  holder[method](`${at}/cards`, options, (req, res) => respond(res, req));
  holder.get(`${at}/cards/:cardId`, { name: 'Card' }, echo);
  api.get('/boards/:id', { name: 'Board' }, echo);
  if (isMounted) api.use('/boards/:id', holder);
  const client = serve(api);
  return { client, warnings, send: () => client[method]('/api/boards/1/cards') };
}

describe('fields, where a child and its parent both have an id', () => {
  const ways = {
    rows: (map, card) => [{ links: map }, (res) => res.json([card]), (body) => body[0]],
    linksAt: (map, card) => [{ linksAt: { card: map } }, (res) => res.json({ card }), (body) => body.card],
    'req.links.resource': (map, card) => [{}, (res, req) => res.json(req.links.resource(card, map)), (body) => body],
  };
  for (const [way, setUp] of Object.entries(ways)) {
    for (const isMounted of [false, true]) {
      const run = async (map, card) => {
        const [options, respond, cardIn] = setUp(map, card);
        const boards = boardsWith(options, respond, { isMounted });
        return { ...boards, hrefs: hrefsOf(cardIn((await boards.send()).body)) };
      };

      it(`does not put the child's id in the parent's place: ${way}${isMounted ? ', beneath a mount' : ''}`, async () => {
        const { hrefs, warnings } = await run(MAP, { id: 77 });
        expect(hrefs).to.eql([]);
        expect(warnings.map(({ code }) => code)).to.eql(['AMBIGUOUS_VALUE', 'AMBIGUOUS_VALUE']);
        for (const { message } of warnings) expect(message).to.include("inherit: ['id']");

        const same = await run(MAP, { id: 1 });
        expect([same.hrefs, same.warnings]).to.eql([['/api/boards/1/cards/1', '/api/boards/1'], []]);

        for (const cure of [{ inherit: ['id'] }, { fields: { id: 'boardId' } }, { values: { id: 1 } }]) {
          const self = { ...CARD, ...cure, fields: { ...CARD.fields, ...cure.fields } };
          const cured = await run({ self, board: { route: 'Board', ...cure } }, { id: 77, boardId: 1 });
          expect([cured.hrefs, cured.warnings]).to.eql([['/api/boards/1/cards/77', '/api/boards/1'], []]);
          expect((await cured.client.follow(cured.hrefs[0])).body.route).to.equal('Card');
        }
      });
    }
  }

  it('leaves out the link to the parent where only self has been cured', async () => {
    const links = { self: { ...CARD, inherit: ['id'] }, board: 'Board' };
    const { send, warnings } = boardsWith({ links }, (res) => res.json({ id: 77 }));
    expect(hrefsOf((await send()).body)).to.eql(['/api/boards/1/cards/77']);
    expect(warnings.map(({ code, route }) => [code, route])).to.eql([['AMBIGUOUS_VALUE', 'Board']]);
  });

  it('gives a 201 no Location rather than a wrong one', async () => {
    const locationOf = async (self) => {
      const { send } = boardsWith({ links: { self } }, (res) => res.status(201).json({ id: 77 }), { method: 'post' });
      return (await send().expect(201)).headers.location;
    };
    expect(await locationOf(CARD)).to.equal(undefined);
    expect(await locationOf({ ...CARD, inherit: ['id'] })).to.equal('/api/boards/1/cards/77');
  });

  it("gives each item's id to the child, and the row's to the parent", async () => {
    const links = { self: 'Board', cards: { ...CARD, each: 'cards' } };
    const { send, warnings } = boardsWith({ links }, (res) => res.json({ id: 1, cards: [{ id: 77 }, 78] }));
    const { cards } = (await send()).body._links;
    expect([cards, warnings]).to.eql([[{ href: '/api/boards/1/cards/77' }, { href: '/api/boards/1/cards/78' }], []]);
  });

  it('advises inherit, and not fields, for a child that lacks the key of its parent', async () => {
    const links = { self: { route: 'Card', fields: { cardId: '_id' } } };
    const { send, warnings } = boardsWith({ links }, (res) => res.json([{ _id: 77 }]));
    await send();
    expect(warnings).to.have.length(1);
    expect(warnings[0].message).to.include("inherit: ['id']").and.not.include('fields: {');
  });

  it('keeps a link whose path only looks like that of self', async () => {
    const api = hateoas()
      .get('/notes/id/:id', { name: 'Note', links: { self: 'Note', owner: 'Owner' } }, (_req, res) =>
        res.json({ id: 5 }),
      )
      .get('/owners/id/:id', { name: 'Owner' }, echo);
    expect(hrefsOf((await serve(api).get('/api/notes/id/5')).body)).to.eql(['/api/notes/id/5', '/api/owners/id/5']);
  });
});
