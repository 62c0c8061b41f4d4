import { expect } from 'chai';
import { responseOf } from '../support/responses.mjs';

describe('res.acceptedAtRoute', () => {
  it('is 202, with no Content-Location', async () => {
    const { status, headers, body } = await responseOf((res) => res.acceptedAtRoute('Item', { id: 1 }, { id: 1 }));
    expect([status, headers.location, headers['content-location']]).to.eql([202, body._links.self.href, undefined]);
  });
});
