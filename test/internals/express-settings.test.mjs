import { expect } from 'chai';
import express from 'express';
import { isFromProxy, queryParserOf } from '../../dist/internals/express-settings.js';
import { clientOf } from '../support/apps.mjs';

describe("what is assumed of Express's compiled settings", () => {
  it('is that "trust proxy fn" decides on X-Forwarded-Host, also in a mounted app', async () => {
    const handler = (req, res) => res.json([isFromProxy(req), req.hostname === 'a.example']);
    for (const [setting, isTrusted] of [
      [false, false],
      [0, false],
      ['10.0.0.0/8', false],
      [true, true],
      [1, true],
      ['loopback', true],
    ]) {
      for (const inner of [handler, express().use(handler)]) {
        const client = clientOf(express().set('trust proxy', setting).use(inner));
        const { body } = await client.raw('/', { headers: { 'x-forwarded-host': 'a.example' } });
        expect(body, String(setting)).to.eql([isTrusted, isTrusted]);
      }
    }
  });

  it('is that "query parser fn" makes req.query', async () => {
    const text = 'a[b]=1';
    for (const [setting, query] of [
      ['simple', { 'a[b]': '1' }],
      ['extended', { a: { b: '1' } }],
      [(given) => ({ given }), { given: text }],
    ]) {
      const app = express().set('query parser', setting);
      app.use((req, res) => res.json([queryParserOf(req)(text), req.query]));
      expect((await clientOf(app).raw(`/?${text}`)).body).to.eql([query, query]);
    }
  });
});
