import { expect } from 'chai';
import { beforeBody, beforeHeaders, headerTextOf } from '../../dist/internals/node-response.js';
import { clientOf } from '../support/apps.mjs';

/** The response of a bare server of Node. */
const responseOf = (handler) => clientOf((_req, res) => handler(res)).raw('/');

describe("what is assumed of Node's ServerResponse", () => {
  it('is that each way to start a response calls res.writeHead once', async () => {
    for (const send of [
      (res) => res.end('a'),
      (res) => (res.write('a'), res.end()),
      (res) => (res.flushHeaders(), res.end()),
    ]) {
      let calls = 0;
      const { headers } = await responseOf((res) => {
        beforeHeaders(res, () => res.setHeader('late', ++calls));
        send(res);
      });
      expect([headers.late, calls], String(send)).to.eql(['1', 1]);
    }
  });

  it('is that writeHead takes these forms of headers, and gives them over those that were set', async () => {
    for (const args of [
      [{ a: '1', b: ['2', '3'] }],
      ['Fine', { a: '1', b: ['2', '3'] }],
      [undefined, { a: '1', b: ['2', '3'] }],
      [['a', '1', 'b', '2', 'b', '3']],
      [
        [
          ['a', '1'],
          ['b', '2'],
          ['b', '3'],
        ],
      ],
    ]) {
      let seen;
      const plain = await responseOf((res) => res.writeHead(201, ...args).end());
      const watched = await responseOf((res) => {
        beforeHeaders(res.setHeader('a', 'earlier'), () => (seen = { ...res.getHeaders() }));
        res.writeHead(201, ...args).end();
      });
      expect(seen).to.eql({ a: '1', b: ['2', '3'] });
      for (const { status, headers } of [plain, watched]) {
        expect([status, headers.a, headers.b]).to.eql([201, '1', '2, 3']);
      }
    }
  });

  it('is that a wrapper of res.write or res.end runs before writeHead does', async () => {
    for (const name of ['write', 'end']) {
      const order = [];
      await responseOf((res) => {
        const method = res[name];
        res[name] = (...args) => (order.push('wrapper'), method.apply(res, args));
        beforeHeaders(res, () => order.push('headers'));
        beforeBody(res, () => order.push('body'));
        res[name]('a');
        if (name === 'write') res.end();
      });
      expect(order).to.eql(['body', 'wrapper', 'headers']);
    }
  });

  it('is that the headers given to writeHead are kept only as text', async () => {
    const seen = [];
    await responseOf((res) => {
      seen.push(headerTextOf(res));
      res.writeHead(200, { 'Content-Type': 'text/csv' });
      seen.push(res.getHeader('Content-Type'), headerTextOf(res).includes('\r\nContent-Type: text/csv\r\n'));
      res.end();
    });
    expect(seen).to.eql(['', undefined, true]);
  });
});
