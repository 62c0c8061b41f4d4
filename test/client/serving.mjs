import { once } from 'node:events';
import { expect } from 'chai';
import express from 'express';
import { ClientError, createClient } from 'express-hypermedia/client';

/** Serves what `setUp` declares on an app, on a port of its own, for the tests of a `describe`. `seen` has each request. */
export function serving(setUp) {
  const site = { seen: [], client: (options) => createClient({ baseUrl: site.url, ...options }) };
  let server;
  before(async () => {
    const app = express().use((req, _res, next) => (site.seen.push(req), next()));
    setUp(app);
    await once((server = app.listen(0, '127.0.0.1')), 'listening');
    site.url = `http://127.0.0.1:${server.address().port}`;
  });
  beforeEach(() => (site.seen.length = 0));
  after(() => {
    server.closeAllConnections();
    server.close();
  });
  return site;
}

export const rejectionOf = (promise) =>
  promise.then(
    () => expect.fail('It did not reject'),
    (error) => error,
  );

export async function expectClientError(promise, code, text) {
  const error = await rejectionOf(promise);
  expect(error, error.stack).to.be.instanceOf(ClientError);
  expect(error.code, error.message).to.equal(code);
  expect(error.message).to.include(text);
}
