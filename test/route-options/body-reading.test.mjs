import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import mocks from 'node-mocks-http';
import { expectProblem, serve } from '../support/apps.mjs';

const body = { type: 'object', required: ['size'], properties: { size: { type: 'integer' } } };

describe('body, given text that is not JSON', () => {
  it('names the line and the column, and quotes nothing', async () => {
    const client = serve(hateoas().post('/', { body }, () => {}));
    const places = [
      ['{"a": NaN}', 1, 7],
      ['{\r\n  "a": [1, {}, []],\n  "b": \'c\'\n}', 3, 8],
      ['{"a": 1,}', 1, 9],
      ['{"a" 1}', 1, 6],
      ['["a\\x"]', 1, 4],
      ['[1, 2', 1, 6],
      ['{} x', 1, 4],
      ['undefined', 1, 1],
      ['['.repeat(50_000), 1, 50_001],
    ];
    for (const [text, line, column] of places) {
      const response = await client.post('/api').type('json').send(text);
      expectProblem(response, 400, 'MalformedBody');
      expect(response.body.detail).to.equal(`The body is not valid JSON (at line ${line}, column ${column}).`);
    }
  });
});

describe('body, under node-mocks-http', () => {
  /** The checked body, or the problem. */
  function outcomeOf(options, wrap = (api) => api) {
    return new Promise((resolve, reject) => {
      const api = hateoas({ onProblem: (problem) => resolve(problem) });
      api.post('/', { body }, (req) => resolve(req.valid.body));
      const { req, res } = mocks.createMocks({ method: 'POST', url: '/', baseUrl: '', ...options });
      wrap(api)(req, res, reject);
    });
  }

  it("checks the mock's req.body, with or without headers", async () => {
    const json = { 'content-type': 'application/json' };
    for (const headers of [{}, json, { ...json, 'content-length': '10' }]) {
      expect(await outcomeOf({ headers, body: { size: 2 } })).to.eql({ size: 2 });
      expect((await outcomeOf({ headers, body: { size: '2' } })).errors).to.eql([
        { pointer: '#/size', detail: 'must be integer' },
      ]);
    }
    expect((await outcomeOf({})).errors).to.eql([{ pointer: '#/size', detail: 'is required' }]);
    expect(await outcomeOf({ body: { size: 2 } }, (api) => express().use(api))).to.eql({ size: 2 });
  });

  it('goes by its Content-Type', async () => {
    const withType = (type) => outcomeOf({ headers: { 'content-type': type }, body: { size: '2' } });
    expect(await withType('application/x-www-form-urlencoded')).to.eql({ size: 2 });
    expect((await withType('text/plain')).status).to.equal(415);
  });
});
