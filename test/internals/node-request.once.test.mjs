import { EventEmitter } from 'node:events';
import http2 from 'node:http2';
import { expect } from 'chai';
import { createRequest } from 'node-mocks-http';
import { readBody } from '../../dist/request/read-body.js';
import { clientOf } from '../support/apps.mjs';

describe("what is assumed of Node's requests", () => {
  const sendBody = (req, res) => readBody(req, res, (error, body) => res.end(JSON.stringify(error ?? body.value)));

  it('is that a real one has _readableState, so that its stream is read', async () => {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"a":1}' };
    expect((await clientOf(sendBody).raw('/', request)).text).to.equal(request.body);
  });

  it('is that one of HTTP/2 has it too', () => {
    expect(new http2.Http2ServerRequest(new EventEmitter(), {}, {}, [])).to.have.property('_readableState');
  });

  it('is that a mock has none, so that its body is taken as it is', () => {
    let text;
    sendBody(createRequest({ method: 'POST', body: { a: 1 } }), { end: (sent) => (text = sent) });
    expect(text).to.equal('{"a":1}');
  });
});
