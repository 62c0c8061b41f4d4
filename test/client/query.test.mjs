import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import fc from 'fast-check';
import { z } from 'zod';
import { runs, text } from '../support/random.mjs';
import { expectClientError, serving } from './serving.mjs';

const texts = z.array(z.string());
const schema = z
  .object({
    q: z.string(),
    n: z.number(),
    on: z.boolean(),
    'a b': texts,
    filter: z.object({ at: z.string(), either: z.union([z.string(), texts]), tags: texts }).partial(),
    rows: z.array(z.object({ id: z.string() })),
    grid: z.array(z.array(z.string()).min(2)),
  })
  .partial();

const word = text.filter((one) => one !== '' && one.isWellFormed());
const list = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 3 });
const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const queries = some({
  q: word,
  n: fc.double({ noNaN: true, min: -1e15, max: 1e15 }),
  on: fc.boolean(),
  'a b': list(word),
  filter: some({ at: fc.date({ noInvalidDate: true }), either: fc.oneof(word, list(word)), tags: list(word) }).filter(
    (filter) => Object.keys(filter).length > 0,
  ),
  rows: list(fc.record({ id: word })),
  grid: list(list(word, 2)),
});

describe("the client's query", () => {
  const site = serving((app) => {
    const find = (req, res) => res.json({ read: req.valid.query, href: req.links.href('Find', req.valid.query) });
    app.use('/api', hateoas().get('/find', { name: 'Find', query: schema }, find));
  });
  const urlOf = async (href, query) => {
    const { follow } = site.client({ fetch: async (url) => Response.json(url) });
    return (await follow({ href }, { query })).slice(site.url.length);
  };

  it('is read back by the route, and spelled as req.links.href spells it', async () => {
    const property = fc.asyncProperty(queries, async (query) => {
      const { read, href } = await site.client().follow({ href: '/api/find' }, { query });
      expect(read).to.eql(JSON.parse(JSON.stringify(query)));
      // Only the schema shows that an inner list of one needs no brackets.
      const sent = site.seen.pop().originalUrl.replace('%5Btags%5D%5B%5D=', '%5Btags%5D=');
      const { pathname, search } = new URL(href, site.url);
      expect(sent).to.equal(pathname + search);
    });
    await fc.assert(property, runs(600));
  });

  it('replaces the keys that the link has, in any spelling, and leaves the others as they are', async () => {
    const href = '/a?tag=1&tag[]=2&x=a+b%2c&filter%5Bq%5D=1&filters=1&page=2&size=5';
    const query = { tag: [3], filter: { on: true }, page: null, size: undefined };
    expect(await urlOf(href, query)).to.equal('/a?x=a+b%2c&filters=1&size=5&tag=3&filter%5Bon%5D=true');
    expect(await urlOf('/a?embed=a', { embed: [] })).to.equal('/a');
  });

  it('refuses what a route would not read back', async () => {
    for (const a of [NaN, new Date(NaN), new Set(), () => 1, '\ud800', { 'b]': 1 }, { '': 1 }, [{}, { b: 1 }]]) {
      await expectClientError(urlOf('/a', { a }), 'INVALID_VALUE', '"a"');
    }
  });
});
