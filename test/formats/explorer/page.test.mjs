import { expect } from 'chai';
import { explorer, hal, hateoas } from 'express-hypermedia';
import { serve } from '../../support/apps.mjs';
import { CHROME } from '../../support/formats.mjs';

describe('explorer()', () => {
  const pageOf = (respond, policy) => {
    const setUp = (app) => app.use((_req, res, next) => (policy && res.set('Content-Security-Policy', policy), next()));
    return serve(
      hateoas({ formats: [hal, explorer()] }).get('/', (_req, res) => respond(res)),
      { setUp },
    )
      .get('/api')
      .accept(CHROME);
  };

  it("keeps users' text as text, and links only to http(s) and relative URLs", async () => {
    const text = '"><img src=x>';
    const hrefs = ['javascript:a()', ' Java\tScript:a()', 'data:text/html,a', 'https://example.com/', `a${text}`];
    const links = {
      [text]: hrefs.map((href) => ({ href, title: text })),
      post: { href: hrefs[0], method: 'POST' },
      find: { href: 'javascript:{a}', templated: true },
    };
    const page = (await pageOf((res) => res.resource({ [text]: text, deep: [text] }, links, { [text]: { a: text } })))
      .text;
    expect(page).to.not.include('<img').and.not.include('data-href="');
    expect([...page.matchAll(/<a href="([^"]*)"/g)].map(([, href]) => href.slice(0, 8))).to.eql([
      '/api',
      'https://',
      'a&#34;&#',
    ]);
  });

  it("adds its own script, style and origin to the response's policy, and nothing else", async () => {
    const policyOf = async (policy) =>
      (await pageOf((res) => res.resource({}), policy)).headers['content-security-policy'].replace(
        /'sha256-[^']+'/g,
        'HASH',
      );
    expect(await policyOf("default-src 'none'; script-src 'self'; object-src 'none'")).to.equal(
      "default-src 'none';script-src 'self' HASH;object-src 'none';style-src HASH;connect-src 'self'",
    );
    expect(await policyOf())
      .to.include("default-src 'none'")
      .and.include('script-src HASH');
  });
});
