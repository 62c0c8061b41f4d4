import { expect } from 'chai';
import { responseOf } from '../support/responses.mjs';

describe('res.redirectToRoute', () => {
  it('is 302 after GET, else 303, or what is asked', async () => {
    for (const [method, options, status] of [
      ['get', undefined, 302],
      ['head', undefined, 302],
      ['post', undefined, 303],
      ['put', { status: 308 }, 308],
    ]) {
      const response = await responseOf((res) => res.redirectToRoute('Item', { id: '5%' }, options), { method });
      expect([response.status, response.headers.location]).to.eql([status, '/api/items/5%25']);
    }
    expect((await responseOf((res) => res.redirectToRoute('Items', {}, { status: 200 }))).body.thrown).to.equal(
      'INVALID_OPTION',
    );
  });
});
