import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { z } from 'zod';
import { answer, expectProblem, serve } from '../support/apps.mjs';

const valid = answer((req) => req.valid.body);
const post = (body, sent) =>
  serve(hateoas().post('/', { body }, valid))
    .post('/api')
    .send(sent);
const objectWith = (v) => ({ type: 'object', properties: { v } });

describe('the failures of the option body', () => {
  it('have their detail cut at 1 KB', async () => {
    const response = await post(objectWith({ const: 'é'.repeat(600) }), { v: 'other' });
    expectProblem(response, 422, 'InvalidBody');
    const [{ detail }] = response.body.errors;
    expect(detail).to.match(/^must be "é+…$/);
    expect(Buffer.byteLength(detail)).to.be.within(1000, 1024);
  });

  it('are one for "contains", and none for the items that it passes over', async () => {
    const body = objectWith({ type: 'array', contains: { type: 'string' } });
    expect((await post(body, { v: [1, 'a'] })).body.result).to.eql({ v: [1, 'a'] });
    const response = await post(body, { v: [1, 2, 3] });
    expectProblem(response, 422, 'InvalidBody');
    expect(response.body.errors.map(({ pointer }) => pointer)).to.eql(['#/v']);
  });

  it('are found by a library that throws when asked for its JSON Schema', async () => {
    const { validate } = z.object({ v: z.string() })['~standard'];
    const refuse = () => {
      throw new Error('No such target.');
    };
    const body = {
      '~standard': { version: 1, vendor: 'other', validate, jsonSchema: { input: refuse, output: refuse } },
    };
    expect((await post(body, { v: 'a' })).body.result).to.eql({ v: 'a' });
    expectProblem(await post(body, { v: 1 }), 422, 'InvalidBody');
  });
});
