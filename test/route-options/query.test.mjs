import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { answer, expectProblem, serve } from '../support/apps.mjs';

describe('the option query', () => {
  const query = {
    type: 'object',
    additionalProperties: false,
    properties: {
      page: { type: 'integer', minimum: 1, default: 1 },
      tag: { type: 'array', items: { type: 'string' } },
      ids: { type: 'array', items: { type: 'integer' } },
      on: { type: 'boolean' },
      sort: { enum: ['new', 'old'] },
    },
  };
  const client = () =>
    serve(
      hateoas().get(
        '/',
        { query, version: '1' },
        answer((req) => [req.valid.query, req.query]),
      ),
    );

  it('converts text and adds defaults, and leaves req.query and the version key alone', async () => {
    const { body } = await client().get('/api?tag=a&on=false&ids=1&ids=2&api-version=1&__proto__=x');
    expect(body.result[0]).to.eql({ page: 1, tag: ['a'], on: false, ids: [1, 2] });
    expect(body.result[1]).to.include({ tag: 'a', on: 'false' }).and.not.have.property('page');
  });

  it('lists every failing parameter, and echoes no value', async () => {
    const response = await client().get('/api?page=SECRET&sort=SECRET&ids=1&ids=SECRET&other=SECRET');
    expectProblem(response, 400, 'InvalidQuery');
    expect(response.body.errors.map(({ parameter }) => parameter)).to.have.members(['page', 'sort', 'ids', 'other']);
    expect(response.text).to.not.include('SECRET');
  });

  it('takes only decimal numbers that it can hold', async () => {
    for (const sent of [
      'page=0x10',
      'page=Infinity',
      'page=%202',
      'page=9007199254740993',
      'page=1&page=2',
      'ids=0b1',
    ]) {
      expectProblem(await client().get(`/api?${sent}`), 400, 'InvalidQuery');
    }
  });
});
