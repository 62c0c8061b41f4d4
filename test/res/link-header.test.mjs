import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import LinkHeader from 'http-link-header';
import { serve } from '../support/apps.mjs';
import { responseOf } from '../support/responses.mjs';

describe('res.linkHeader', () => {
  it('is read back the same by a header parser', async () => {
    const titles = ['Tea, "green"', 'Thé, "vert" (l\'un*)', 'a\r\nSet-Cookie: b'];
    const { headers } = await responseOf((res, { links }) => {
      res.links({ first: '/first' });
      res.linkHeader({ item: titles.map((title) => links.to('Item', { id: 1 }, { title })), no: undefined });
      res
        .linkHeader({
          help: { href: '/a>b é', type: 'text/html' },
          edit: links.to('Update', { id: 1 }),
          find: links.template('Item'),
        })
        .end();
    });
    const { refs } = LinkHeader.parse(headers.link);
    expect(refs.map(({ rel }) => rel)).to.eql(['first', 'item', 'item', 'item', 'help']);
    expect(refs.slice(1, 4).map((ref) => ref.title ?? ref['title*'].value)).to.eql(titles);
    expect(refs[4]).to.include({ uri: '/a%3Eb%20%C3%A9', type: 'text/html' });
    expect(headers).to.not.have.property('set-cookie');
  });

  it('leaves out, with a warning, what would take it past 2 KB', async () => {
    const warnings = [];
    const links = { first: { href: '/1' }, next: { href: `/${'x'.repeat(2048)}` }, last: { href: '/9' } };
    const { headers } = await responseOf((res) => res.linkHeader(links).end(), {
      options: { onWarning: ({ code }) => warnings.push(code) },
    });
    expect([headers.link, warnings]).to.eql(['</1>; rel="first", </9>; rel="last"', ['LINK_HEADER_FULL']]);
  });

  it('leaves out next last, then prev', async () => {
    const api = hateoas({ onWarning() {} });
    api.get('/', (req, res) => res.linkHeader(req.links.page({ page: 2, size: 1, total: 9 })).end());
    for (const [length, relations] of [
      [480, ['self', 'prev', 'next']],
      [900, ['prev', 'next']],
      [1500, ['next']],
    ]) {
      const { headers } = await serve(api).get(`/api?q=${'x'.repeat(length)}`);
      expect(LinkHeader.parse(headers.link).refs.map(({ rel }) => rel)).to.eql(relations);
    }
  });

  it('refuses a name in place of a link', async () => {
    expect((await responseOf((res) => res.linkHeader({ all: 'Items' }))).body.thrown).to.equal('INVALID_OPTION');
  });
});
