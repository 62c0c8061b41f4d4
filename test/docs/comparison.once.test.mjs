// The table in docs/why.md: one app, with its links written in four ways.
import { expect } from 'chai';
import express from 'express';
import hateoasLinks from 'express-hateoas-links';
import { hateoas } from 'express-hypermedia';
import halson from 'halson';
import { serve } from '../support/apps.mjs';

const urlOf = (tea) => `/api/teas/${tea.id}`;
const plainRouter = (send) => (data) =>
  express
    .Router()
    .get('/teas/:id', (req, res) => res.json({ id: req.params.id }))
    .post('/teas', (req, res) => send(req, res.status(201), data));
const eachRow = (link) => (_req, res, data) => res.json(Array.isArray(data) ? data.map(link) : link(data));

const WAYS = {
  byHand: plainRouter(eachRow((tea) => ({ ...tea, _links: { self: { href: urlOf(tea) } } }))),
  hateoasLinks: plainRouter((req, res, tea) =>
    hateoasLinks(req, res, () => res.json(tea, [{ rel: 'self', href: urlOf(tea) }])),
  ),
  halson: plainRouter(eachRow((tea) => halson(tea).addLink('self', urlOf(tea)))),
  ours: (data, onWarning) =>
    hateoas({ onWarning })
      .get('/teas/:id', { name: 'GetTea' }, (req, res) => res.json({ id: req.params.id }))
      .post('/teas', { links: { self: 'GetTea' } }, (_req, res) => res.status(201).json(data)),
};

/** What `read` finds in each way's response, in the order of the table's columns. */
async function columns(data, read, at = '/api') {
  const cells = [];
  for (const router of Object.values(WAYS)) {
    const warnings = [];
    const client = serve(
      router(data, ({ code }) => warnings.push(code)),
      { at },
    );
    const { body, headers } = await client.post(`${at}/teas`);
    const href = (body._links?.self ?? body.links?.[0])?.href;
    cells.push(await read({ body, headers, href, warnings, status: async () => (await client.get(href)).status }));
  }
  return cells;
}

describe('the comparison in docs/why.md', () => {
  it('is right about where the links go, all of which work', async () => {
    const keys = await columns({ id: 1 }, ({ body }) => Object.keys(body).at(-1));
    expect(keys).to.eql(['_links', 'links', '_links', '_links']);
    expect(await columns({ id: 1 }, ({ status }) => status())).to.eql([200, 200, 200, 200]);
  });

  it('is right about another mount', async () => {
    expect(await columns({ id: 1 }, ({ status }) => status(), '/shop')).to.eql([404, 404, 404, 200]);
  });

  it('is right about an id that needs encoding', async () => {
    expect(await columns({ id: 'a/b' }, ({ status }) => status())).to.eql([404, 404, 404, 200]);
  });

  it('is right about a missing id', async () => {
    const cells = await columns({}, ({ href, warnings }) => href ?? warnings[0]);
    expect(cells).to.eql([...Array(3).fill('/api/teas/undefined'), 'MISSING_VALUE']);
  });

  it('is right about a field that toJSON hides', async () => {
    class Tea {
      id = 1;
      cost = 2;
      toJSON() {
        return { id: this.id };
      }
    }
    expect(await columns(new Tea(), ({ body }) => 'cost' in body)).to.eql([true, false, true, false]);
  });

  it('is right about an array', async () => {
    const isLinked = ({ body }) => JSON.stringify(body).includes('href');
    expect(await columns([{ id: 1 }], isLinked)).to.eql([true, false, true, true]);
  });

  it('is right about Location', async () => {
    const locations = await columns({ id: 1 }, ({ headers }) => headers.location);
    expect(locations).to.eql([undefined, undefined, undefined, '/api/teas/1']);
  });
});
