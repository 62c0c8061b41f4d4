// A board tracker for several tenants, written as apps are. The same handlers run with links, or on plain Express.
import { Exclude, Expose, instanceToPlain } from 'class-transformer';
import express from 'express';
import { hateoas, Router } from 'express-hypermedia';

class Model {
  constructor(tenant, fields) {
    Object.assign(this, { uid: `${tenant} ${new.target.name} ${fields.id}`, ...fields });
  }
}
class User extends Model {}
class Board extends Model {}
class Comment extends Model {}
class Card extends Model {
  #prefix = 'CARD';
  get label() {
    return `${this.#prefix}-${this.id}`;
  }
}
// What the decorators @Exclude() and @Expose() do.
Exclude()(User.prototype, 'passwordHash');
Exclude()(Board.prototype, 'inviteCode');
Exclude()(Comment.prototype, 'authorId');
Expose()(Card.prototype, 'label');

/** Each kind counts its ids from 1 in each tenant, so a link with the wrong id or tenant finds another row. */
function tablesOf(tenant) {
  const users = [1, 2, 3].map((id) => new User(tenant, { id, name: `User ${id}`, passwordHash: `secret-${id}` }));
  const boards = [1, 2, 3].map((id) => new Board(tenant, { id, inviteCode: `secret-${id}`, owner: users[id % 3] }));
  const cards = [2, 2, 1, 3].map(
    (boardId, index) => new Card(tenant, { id: index + 1, boardId, price: 1000, assignee: users[(index + 2) % 3] }),
  );
  const comments = [3, 1, 1, 4].map(
    (cardId, index) => new Comment(tenant, { id: index + 1, cardId, authorId: 3 - (index % 3), text: '<b>Done</b>' }),
  );
  return { users, boards, cards, comments };
}

const user = { self: 'User', cards: 'CardsOfUser' };
const board = { self: 'Board', cards: 'Cards' };
const ofCard = { id: 'boardId', cardId: 'id' };
const card = {
  self: { route: 'Card', fields: ofCard },
  board: { route: 'Board', fields: { id: 'boardId' } },
  comments: { route: 'Comments', fields: ofCard },
  claim: { route: 'ClaimPay', fields: ofCard },
};
// A comment does not know its board, so that comes from the request's path.
const comment = {
  self: { route: 'Comment', fields: { commentId: 'id' }, inherit: ['id'] },
  card: { route: 'Card', inherit: ['id'] },
  author: { route: 'User', fields: { id: 'authorId' } },
};
// This one forgets to say where the board's id comes from.
const carelessCard = { self: { route: 'Card', fields: { cardId: 'id' } }, board: 'Board' };

const inEuros = (_key, value) => (typeof value?.price === 'number' ? { ...value, price: value.price / 100 } : value);

export function createApp({ hasLinks, onWarning }) {
  const db = { acme: tablesOf('acme'), 'tea & co': tablesOf('tea & co') };
  const app = express().set('json replacer', inEuros);
  const api = hasLinks ? hateoas({ onWarning }) : express.Router();
  const router = (hasLinks ? Router : express.Router)({ mergeParams: true });

  app.use(express.json(), (req, res, next) => {
    req.userId = Number(req.get('x-user'));
    const { json } = res;
    res.json = (body) => json.call(res, instanceToPlain(body));
    next();
  });
  app.use('/api', api.use('/t/:tenant', router));

  function route(method, path, options, answer) {
    const handler = (req, res) => {
      const body = answer(db[req.params.tenant], req.params, req);
      if (body) res.status(options.name === 'AddCard' ? 201 : 200).json(body);
      else res.sendStatus(404);
    };
    const guard = (req, res, next) => (options.allow?.(req, req.params) === false ? res.sendStatus(403) : next());
    router[method](path, hasLinks ? options : guard, handler);
  }

  const byId = (rows, id) => rows.find((row) => row.id === Number(id));
  const cardsOn = ({ cards }, { id }) => cards.filter((row) => row.boardId === Number(id));
  const cardAt = (tables, params) => byId(cardsOn(tables, params), params.cardId);
  const commentsAt = (tables, params) => tables.comments.filter((row) => row.cardId === cardAt(tables, params)?.id);
  const isAssignee = (req, params) => cardAt(db[params.tenant], params)?.assignee.id === req.userId;
  const oneCard = { links: card, linksAt: { assignee: user } };

  route('get', '/users/:id', { name: 'User', links: user }, ({ users }, { id }) => byId(users, id));
  route('get', '/users/:id/cards', { name: 'CardsOfUser' }, ({ cards }, { id }, req) => {
    const rows = cards.filter((row) => row.assignee.id === Number(id));
    return { data: hasLinks ? rows.map((row) => req.links.resource(row, card)) : rows };
  });
  route('get', '/boards', { name: 'Boards', links: board, linksAt: { owner: user } }, ({ boards }) => boards);
  route('get', '/boards/:id', { name: 'Board', links: board }, ({ boards }, { id }) => byId(boards, id));
  route(
    'get',
    '/boards/:id/cards',
    { name: 'Cards', linksAt: { data: card, 'data.assignee': user } },
    (tables, at) => ({
      data: cardsOn(tables, at),
      count: cardsOn(tables, at).length,
    }),
  );
  route('post', '/boards/:id/cards', { name: 'AddCard', ...oneCard }, ({ cards, users }, { id, tenant }, req) => {
    const fields = { id: cards.length + 1, boardId: Number(id), price: req.body.price, assignee: users[0] };
    cards.push(new Card(tenant, fields));
    return cards.at(-1);
  });
  route('get', '/boards/:id/backlog', { links: carelessCard }, cardsOn);
  route('get', '/boards/:id/cards/:cardId', { name: 'Card', ...oneCard }, cardAt);
  route('post', '/boards/:id/cards/:cardId/claim', { name: 'ClaimPay', allow: isAssignee, ...oneCard }, cardAt);
  route('get', '/boards/:id/cards/:cardId/comments', { name: 'Comments', links: comment }, commentsAt);
  route('get', '/boards/:id/cards/:cardId/comments/:commentId', { name: 'Comment', links: comment }, (tables, at) =>
    byId(commentsAt(tables, at), at.commentId),
  );
  return { app, api, db };
}
