import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import multer from 'multer';
import { z } from 'zod';
import { serve } from '../support/apps.mjs';
import { both, closed, put, string } from '../support/request-bodies.mjs';

describe('req.body', () => {
  const body = closed({ name: string, size: { default: 5 } });

  it('is the parsed JSON without defaults, where the route has read it', async () => {
    for (const later of [[], express.json()]) {
      const response = await serve(hateoas().post('/', { body }, later, both))
        .post('/api')
        .send({ name: 'a' });
      expect(response.body).to.eql({ valid: { name: 'a', size: 5 }, sent: { name: 'a' } });
    }
  });

  it("stays an earlier parser's Buffer", async () => {
    const { body: result } = await put({ body, before: express.raw({ type: '*/*' }) }, { _links: {} });
    expect([result.valid, Buffer.from(result.sent).toString()]).to.eql([{ size: 5 }, '{"_links":{}}']);
  });

  it("holds an upload's text fields, while multer keeps the file", async () => {
    const options = { before: multer().single('photo'), body: z.strictObject({ size: z.int() }) };
    const api = hateoas().post('/', options, (req, res) => res.json([req.valid.body, req.file.size]));
    const { body: result } = await serve(api)
      .post('/api')
      .field('size', '2')
      .attach('photo', Buffer.from('abc'), 'a.png');
    expect(result).to.eql([{ size: 2 }, 3]);
  });
});
