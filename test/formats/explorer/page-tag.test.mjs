import { expect } from 'chai';
import { explorer, hal, hateoas } from 'express-hypermedia';
import { serve } from '../../support/apps.mjs';
import { CHROME } from '../../support/formats.mjs';

describe("the tag that the explorer's forms send", () => {
  const put = (href, more) => ({ href, method: 'PUT', ...more });
  const links = {
    own: put('/api/note?a=1&b=2'),
    respelled: put('note/?b=%32&a=1'),
    tagged: put('/api/note?a=1&b=2', { etag: '"mine"' }),
    otherQuery: put('/api/note?a=2&b=2'),
    beneath: put('/api/note/title?a=1&b=2'),
    otherOrigin: put('https://example.com/api/note?a=1&b=2'),
  };

  async function tagsOf(options, method = 'get', etag) {
    const api = hateoas({ formats: [hal, explorer()] })[method]('/note', options, (_req, res) => {
      if (etag) res.set('ETag', etag);
      res.resource({ rev: 7 }, links);
    });
    const { text } = await serve(api)[method]('/api/note?a=1&b=2').accept(CHROME).expect(200);
    const found = [...text.matchAll(/<form data-rel="(\w+)"[^>]* data-etag="([^"]*)"/g)];
    return Object.fromEntries(found.map(([, relation, tag]) => [relation, tag.replaceAll('&#34;', '').split('.')[0]]));
  }

  it("is the link's etag, or else the page's revision for the page's own URL", async () => {
    const seven = Buffer.from('7').toString('base64url');
    expect(await tagsOf({ revision: 'rev' })).to.eql({ own: seven, respelled: seven, tagged: 'mine' });
  });

  it("is never a page's tag that has no revision, or that of the answer to a POST", async () => {
    expect(await tagsOf({})).to.eql({ tagged: 'mine' });
    expect(await tagsOf({ revision: 'rev' }, 'get', '"of-the-handler"')).to.eql({ tagged: 'mine' });
    expect(await tagsOf({ revision: 'rev' }, 'post')).to.eql({ tagged: 'mine' });
  });
});
