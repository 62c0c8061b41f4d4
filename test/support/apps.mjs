import { once } from 'node:events';
import http from 'node:http';
import { expect } from 'chai';
import express from 'express';
import { HypermediaError } from 'express-hypermedia';
import supertest from 'supertest';

export const major = 'del' in express.application ? 4 : 5;

/** The same path in the syntax of the Express under test. */
export const path = (of5, of4) => (major === 5 ? of5 : of4);

// One server on loopback serves whichever app was asked last.
let current;
const server = http.createServer((req, res) => current(req, res));

export async function startServer() {
  await once(server.listen(0, '127.0.0.1'), 'listening');
}

export function stopServer() {
  server.closeAllConnections();
  server.close();
}

export const origin = () => `http://127.0.0.1:${server.address().port}`;

/** supertest for an app, and `raw`, which sends the target and headers exactly as given. */
export function clientOf(app) {
  const client = {};
  for (const method of ['get', 'head', 'post', 'put', 'patch', 'delete', 'options']) {
    client[method] = (url) => {
      current = app;
      return supertest(server)[method](url);
    };
  }
  client.raw = async (target, { method = 'GET', headers, body } = {}) => {
    current = app;
    const request = http.request({ host: '127.0.0.1', port: server.address().port, path: target, method, headers });
    const [response] = await once(request.end(body), 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    const isJson = /json/.test(response.headers['content-type']) && text !== '';
    return {
      status: response.statusCode,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  };
  /** Sends a link as a browser would: parsed as a WHATWG URL. */
  client.follow = (href, options) => {
    const url = new URL(href, origin());
    expect(url.origin, href).to.equal(origin());
    return client.raw(url.pathname + url.search, options);
  };
  return client;
}

/** A client of an app with the api at `at`, then a 404 and an error handler that both answer in JSON. */
export function serve(api, { at = '/api', setUp } = {}) {
  const app = express();
  setUp?.(app);
  app.use(at, api);
  app.use((_req, res) => res.status(404).json({ appNotFound: true }));
  app.use((error, _req, res, _next) =>
    res.status(error.status ?? 500).json({ thrown: error.code, message: error.message }),
  );
  return clientOf(app);
}

/** A handler that says what reached it. */
export function echo(req, res) {
  res.json({ route: req.routeName, version: req.apiVersion, params: req.valid.params, query: req.query });
}

/** A handler that sends what `build` gives, as `result`. */
export const answer = (build) => (req, res) => res.json({ result: build(req, res) });

/** The `HypermediaError` that `action` must throw. */
export function errorOf(action, code) {
  try {
    action();
  } catch (error) {
    expect(error, error.stack).to.be.instanceOf(HypermediaError);
    expect(error.code, error.message).to.equal(code);
    return error;
  }
  return expect.fail(`${code} was not thrown`);
}

export function expectProblem(response, status, code) {
  expect(response.status, response.text).to.equal(status);
  expect(response.headers['content-type']).to.match(/^application\/problem\+json/);
  expect(response.body).to.include({ type: 'about:blank', title: http.STATUS_CODES[status], status, code });
  expect(response.body.detail).to.be.a('string').with.length.above(0);
}

/** What `process.emitWarning` gets while `action` runs. */
export async function emittedBy(action) {
  const { emitWarning } = process;
  const emitted = [];
  process.emitWarning = (warning) => emitted.push(warning);
  try {
    await action();
  } finally {
    process.emitWarning = emitWarning;
  }
  return emitted;
}
