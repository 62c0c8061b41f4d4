import { IncomingMessage, ServerResponse } from 'node:http';
import { Duplex } from 'node:stream';

/**
 * Sends whole requests through an app, one at a time, with no socket and no HTTP parser. `req` and `res` are Node's
 * own, and the response is written out in full, to a stream that keeps only the last one.
 */
export function connect(app) {
  let written;
  const socket = new Duplex({
    decodeStrings: false,
    read() {},
    writev(chunks, done) {
      written.push(...chunks);
      done();
    },
  });
  socket.remoteAddress = '127.0.0.1';

  function send({ method = 'GET', url, headers, body }) {
    written = [];
    const req = new IncomingMessage(socket);
    req.httpVersionMajor = req.httpVersionMinor = 1;
    req.httpVersion = '1.1';
    req.method = method;
    req.url = url;
    req.headers = { host: 'example.com', accept: '*/*', ...headers };
    req.complete = true;
    if (body !== undefined) req.push(body);
    req.push(null);

    const res = new ServerResponse(req);
    res.assignSocket(socket);
    return new Promise((resolve) => {
      res.on('finish', () => {
        res.detachSocket(socket);
        resolve(res.statusCode);
      });
      app(req, res);
    });
  }

  /** The response as a client would read it. */
  async function read(request) {
    const status = await send(request);
    const text = Buffer.concat(written.map(({ chunk, encoding }) => Buffer.from(chunk, encoding))).toString();
    const end = text.indexOf('\r\n\r\n');
    const lines = text.slice(0, end).split('\r\n').slice(1);
    const fields = lines.map((line) => /^(.*?): (.*)$/s.exec(line).slice(1));
    return { status, fields, headers: Object.fromEntries(new Headers(fields)), body: text.slice(end + 4) };
  }

  return { send, read };
}
