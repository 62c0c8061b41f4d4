import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import express from 'express';
import supertest from 'supertest';
import { sendUser, tracker } from '../support/tracker.mjs';

// The other tests' server has a listener of its own. Here it is the app, whose prototypes a part is then made with.
describe('a request within the process', () => {
  it("is made as the app's own, on a socket that says what the client's does", async () => {
    const user = (req, res) => {
      const { remotePort, server } = req.socket;
      res.set('transfer-encoding', 'chunked').type('json');
      res.write(JSON.stringify({ who: req.who(), secure: req.secure, cookie: req.headers.cookie, remotePort }));
      res.end(server === listening ? '' : 'wrong');
    };
    const app = express().use('/api', tracker({ user, ofUser: { links: undefined } }).api);
    app.request.who = () => 'ann';
    let remotePort;
    const listening = app.listen(0, '127.0.0.1').on('connection', (socket) => {
      socket.encrypted = true;
      ({ remotePort } = socket);
    });
    await once(listening, 'listening');
    try {
      const { body } = await supertest(listening).get('/api/issues/1?embed=author').set('cookie', 'a=1');
      expect(body._embedded.author).to.eql({ who: 'ann', secure: true, cookie: 'a=1', remotePort });
    } finally {
      listening.close();
    }
  });

  it('is not kept by its socket, which Node keeps for longer', async () => {
    const [sockets, responses] = [[], []];
    const user = (req, res) => {
      sockets.push(req.socket);
      responses.push(new WeakRef(res));
      sendUser(req, res);
    };
    const { body } = await tracker({ user }).get('/api/issues/1?embed=author');
    expect(body._embedded).to.have.keys('author');
    await new Promise(setImmediate);
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();
    expect([sockets.length, responses[0].deref()]).to.eql([1, undefined]);
  });
});
