import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { serve } from '../support/apps.mjs';

describe('res.linkHeader, for a URL that is no URI reference', () => {
  const api = hateoas().get('/t', (req, res) => {
    const self = req.links.self();
    res.linkHeader({ self }).json({ self: self.href, f: req.query.f });
  });

  for (const [sent, escaped] of [
    ['{a|b}', '%7Ba%7Cb%7D'],
    ['a^b`[1]', 'a%5Eb%60%5B1%5D'],
    ['100%', '100%25'],
    ["%7Ba%20b:@/?!$'()*,;", "%7Ba%20b:@/?!$'()*,;"],
  ]) {
    it(`writes ${sent} as ${escaped}, which means the same, and leaves the body's link`, async () => {
      const client = serve(api);
      const { headers, body } = await client.raw(`/api/t?f=${sent}`);
      expect([headers.link, body.self]).to.eql([`</api/t?f=${escaped}>; rel="self"`, `/api/t?f=${sent}`]);
      expect((await client.raw(`/api/t?f=${escaped}`)).body.f).to.equal(body.f);
    });
  }

  it('escapes paging links too, but not the brackets of a host', async () => {
    const paging = (_rows, req) => ({ self: req.links.self() });
    const paged = hateoas({ baseUrl: 'http://[::1]:8080' }).get('/t', { paging }, (_req, res) => res.json([]));
    const { headers } = await serve(paged).raw('/api/t?f[a]={b}');
    expect(headers.link).to.equal('<http://[::1]:8080/api/t?f%5Ba%5D=%7Bb%7D>; rel="self"');
  });
});
