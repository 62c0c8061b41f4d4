import { expect } from 'chai';
import { expectOneWriterToWin, startDemo } from '../support/demo.mjs';
import { startNginx } from '../support/nginx.mjs';

describe('revisions, on two processes of the demo behind nginx with gzip on', () => {
  const running = [];
  let nginx;

  before(async () => {
    running.push(await startDemo());
    running.push(await startDemo({ SHOP_DB: running[0].SHOP_DB }));
    const hosts = running.map(({ url }) => new URL(url).host);
    running.push((nginx = await startNginx(hosts, 'gzip on; gzip_types *; gzip_min_length 1;')));
  });
  after(() => Promise.all(running.map(({ stop }) => stop())));

  it('let exactly one of 20 writers succeed, with a tag that nginx has weakened', async () => {
    const href = `${nginx.origin}/shop/api/v2/products/1`;
    const tagWith = async (encoding) => {
      const { headers } = await fetch(href, { headers: { 'accept-encoding': encoding } });
      expect(headers.get('content-encoding') ?? 'identity').to.equal(encoding);
      return headers.get('etag');
    };
    for (let round = 0; round < 5; round++) {
      const [strong, weak] = [await tagWith('identity'), await tagWith('gzip')];
      expect([strong[0], weak]).to.eql(['"', `W/${strong}`]);
      const responses = await expectOneWriterToWin(href, weak);
      expect(new Set(responses.map(({ headers }) => headers.get('x-upstream'))).size).to.equal(2);
    }
  });
});
