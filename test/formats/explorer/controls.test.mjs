import { expect } from 'chai';
import { explorer, hateoas } from 'express-hypermedia';
import { z } from 'zod';
import { echo, serve } from '../../support/apps.mjs';

/** The page of a resource with one link, to a route with this method and these options. */
async function pageWith(method, options, it = 'It') {
  const api = hateoas({ formats: [explorer()] });
  api.get('/a', (_req, res) => res.resource({ name: 'Tea', since: '2026-01-01' }, { it }));
  api[method](method === 'get' ? '/b' : '/a', { name: 'It', ...options }, echo);
  return (await serve(api).get('/api/a').accept('text/html').expect(200)).text;
}

describe("the explorer's forms", () => {
  it("offer the choices of a template's variable", async () => {
    const query = { type: 'object', properties: { sort: { enum: ['name', 'price'] } } };
    const page = await pageWith('get', { query }, (_data, links) => links.template('It'));
    expect(page).to.match(/<select[^>]* name="sort"[^>]*><option><\/option><option>name<\/option><option>price</);
  });

  it('take any JSON where the route has no schema, except for DELETE', async () => {
    const rawBody = /<textarea[^>]* data-kind="body"/;
    expect(await pageWith('post', {})).to.match(rawBody);
    expect(await pageWith('delete', {})).not.to.match(rawBody);
  });

  it('send back a value that can have no field', async () => {
    const page = await pageWith('put', { body: z.object({ name: z.string(), since: z.custom() }) });
    expect(page).to.match(/<input[^>]* name="since" type="hidden"[^>]* data-initial="[^"]*2026-01-01/);
  });
});
