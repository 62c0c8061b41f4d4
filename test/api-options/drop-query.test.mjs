import { expect } from 'chai';
import { answer, serve } from '../support/apps.mjs';
import { HOUR, hrefOf, signingApi } from '../support/signing.mjs';

describe('dropQuery', () => {
  it('keeps a key that a signature covers, so that self works and paging grants no more', async () => {
    const api = signingApi({ dropQuery: ['token', 'utm_source'] });
    const build = ({ links }) => [links.self(), links.cursor({ next: 'b' }).next];
    const client = serve(api.get('/files', { name: 'Files', signed: HOUR }, answer(build)));
    const { body } = await client.get(`${hrefOf(api, 'Files', { token: 'a' })}&utm_source=mail`);
    for (const { href } of body.result) {
      expect(href).to.include('token=a').and.not.include('utm_source');
      await client.get(href).expect(200);
    }
  });
});
