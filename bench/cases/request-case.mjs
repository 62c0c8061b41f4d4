import assert from 'node:assert/strict';
import express from 'express';
import { connect } from '../connection.mjs';

/** Each of `apps` makes the middleware for `/api`. `comparable` gives what must be equal in their responses. */
export function requestCase({ request, status = 200, apps, comparable = (response) => response, ...rest }) {
  const contenderOf = (middleware) => (build) => {
    const { send, read } = connect(express().use('/api', middleware(build)));
    return {
      async output() {
        const { fields, ...response } = await read(request);
        assert.equal(response.status, status);
        delete response.headers.date;
        return comparable(response);
      },
      async run(count) {
        for (let sent = 0; sent < count; sent++) assert.equal(await send(request), status);
      },
    };
  };
  const contenders = Object.fromEntries(Object.entries(apps).map(([name, app]) => [name, contenderOf(app)]));
  return { batch: 500, contenders, ...rest };
}
