import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { serve } from './apps.mjs';

/** A function that posts a value to a route with this `body`. A valid one comes back as the handler got it. */
export function posterFor(body) {
  const client = serve(hateoas().post('/', { body }, (req, res) => res.json(req.valid.body)));
  return (value) => client.post('/api').type('json').send(JSON.stringify(value));
}

/** Each row is a body, and then its errors as "pointer detail". */
export async function expectVerdicts(schema, rows) {
  const post = posterFor(schema);
  for (const [value, ...expected] of rows) {
    const { status, body, text } = await post(value);
    const errors = (body.errors ?? []).map(({ pointer, detail }) => `${pointer} ${detail}`);
    expect([status, ...errors], `${JSON.stringify(value)}: ${text}`).to.eql([expected.length ? 422 : 200, ...expected]);
  }
}
