import { once } from 'node:events';
import http from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { errorOf, origin } from '../support/apps.mjs';
import { sendUser, tracker } from '../support/tracker.mjs';

const ALL = '/api/issues?embed=author';

/** A list with one issue for each of these authors. */
const listOf = (authorIds) => (_req, res) =>
  res.json({ items: authorIds.map((authorId, id) => ({ id, authorId, labelIds: [] })) });

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

const authorsIn = ({ body }) => body.items.map((item) => item._embedded?.author.id);

function expectLimit({ warnings }, response, limit) {
  expect(response.status).to.equal(200);
  expect(response.headers['cache-control']).to.equal('no-store');
  expect(warnings.map(({ code }) => code)).to.eql(['EMBED_LIMIT']);
  expect(warnings[0].message).to.include(`embedding.${limit} `).and.include('/issues');
}

describe('the option embedding', () => {
  it('fetches 100 parts by default, 10 at a time', async () => {
    let [running, most] = [0, 0];
    const user = async (req, res) => {
      most = Math.max(most, ++running);
      await setImmediate();
      running--;
      sendUser(req, res);
    };
    const app = tracker({ list: listOf(upTo(101)), user });
    const response = await app.get(ALL);
    expect(authorsIn(response)).to.eql([...upTo(100), undefined]);
    expect(most).to.equal(10);
    expectLimit(app, response, 'max');
  });

  it('counts nested parts toward max, and needs no second turn for them', async () => {
    const app = tracker({ options: { embedding: { max: 2, concurrency: 1 } } });
    expect((await app.get('/api/issues/1?embed=author.company')).text).to.include('Acme');
    const response = await app.get(`${ALL}.company`);
    expect(authorsIn(response)).to.eql([7, 8, 7]);
    expect(response.text).not.to.include('Acme');
    expectLimit(app, response, 'max');
  });

  it('ends a part that hangs at the timeout, and starts none after it', async () => {
    let closed;
    const user = (req, res) => (req.params.id === '1' ? (closed = once(res, 'close')) : sendUser(req, res));
    const app = tracker({ options: { embedding: { timeout: 100, concurrency: 1 } }, list: listOf(upTo(3)), user });
    const response = await app.get(ALL);
    expect(authorsIn(response)).to.eql([0, undefined, undefined]);
    expect(app.fetched).to.have.length(2);
    expectLimit(app, response, 'timeout');
    await closed;
  });

  it('bears a part that answers after the timeout', async () => {
    let answer;
    const user = (req, res) => (answer = () => sendUser(req, res));
    await tracker({ options: { embedding: { timeout: 5 } }, user }).get('/api/issues/1?embed=author');
    expect(answer).not.to.throw();
    await setImmediate();
  });

  const endless = (piece) => (req, res) => {
    if (req.params.id !== '0') return void setTimeout(() => sendUser(req, res), 5);
    new Readable({ read: piece }).pipe(res.type('json'));
  };

  it('ends a stream without end at maxBytes, and keeps the other parts', async () => {
    const user = endless(function () {
      this.push(' '.repeat(50_000));
    });
    const app = tracker({ list: listOf(upTo(3)), user });
    const response = await app.get(ALL);
    expect(authorsIn(response)).to.eql([undefined, 1, 2]);
    expectLimit(app, response, 'maxBytes');
  });

  it('ends a stream of single bytes at the timeout', async () => {
    const user = endless(function () {
      this.push(' ');
    });
    const app = tracker({ options: { embedding: { timeout: 20 } }, list: listOf([0]), user });
    expectLimit(app, await app.get(ALL), 'timeout');
  });

  it('counts a part toward maxBytes in each row that has it', async () => {
    const user = (_req, res) => res.json({ id: 7, companyId: 5, bio: 'é'.repeat(200) });
    const app = tracker({ options: { embedding: { maxBytes: 1200 } }, list: listOf([7, 7, 7]), user });
    const response = await app.get(ALL);
    expect(authorsIn(response)).to.eql([7, 7, undefined]);
    expectLimit(app, response, 'maxBytes');
  });

  it('stops when the client goes away', async () => {
    let request;
    let onClose;
    const closed = new Promise((resolve) => (onClose = resolve));
    const user = (_req, res) => (res.on('close', onClose), request.destroy());
    const app = tracker({ options: { embedding: { concurrency: 1 } }, list: listOf(upTo(5)), user });
    await app.get('/api/issues');
    request = http.get(origin() + ALL).on('error', () => {});
    await closed;
    await setImmediate();
    expect(app.fetched).to.eql(['/api/users/0']);
    expect(app.warnings).to.eql([]);
  });

  it('ends the wait of an app that holds its one connection for each request', async () => {
    let free = Promise.resolve();
    const pool = (_req, res, next) => {
      free.then(() => next());
      free = free.then(() => res.closed || once(res, 'close'));
    };
    const app = tracker({ options: { embedding: { timeout: 20 } }, setUp: (outer) => outer.use(pool) });
    expectLimit(app, await app.get(ALL), 'timeout');
    expect((await app.get('/api/issues')).status).to.equal(200);
  });

  it('is INVALID_OPTION unless it has whole numbers under its own keys', () => {
    for (const embedding of [5, { max: 0 }, { timeout: Infinity }, { maxBytes: '1mb' }, { limit: 1 }]) {
      expect(errorOf(() => hateoas({ embedding }), 'INVALID_OPTION').message).to.include('embedding');
    }
  });
});
