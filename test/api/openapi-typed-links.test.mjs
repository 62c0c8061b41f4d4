import Ajv from 'ajv/dist/2020.js';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { z } from 'zod';
import { echo, errorOf, serve } from '../support/apps.mjs';
import { expectValidOpenApi } from '../support/openapi.mjs';

const [JSON_TYPE, HAL] = ['application/json', 'application/hal+json'];
const links = { self: 'GetTea', update: 'UpdateTea' };
const paging = (_body, req) => req.links.page({ page: 1, size: 1, total: 2 });
const plain = z.object({ id: z.int() });

const apiWith = (options) =>
  hateoas(options).get('/teas/:id', { name: 'GetTea' }, echo).put('/teas/:id', { name: 'UpdateTea' }, echo);
const typed = (api, options) => api.openapi({ title: 'Teas', typedLinks: true, ...options });
const bodyOf = (document, path = '/it', type = JSON_TYPE, method = 'get') =>
  document.paths[path][method].responses[200].content[type].schema;

/** The operation that each relation names: `null` for a plain link, and a list for an array. */
function targetsIn(document, schema) {
  const targetOf = ({ $ref, items, anyOf }) => {
    if (items) return [targetOf(items)].flat();
    if (anyOf) return anyOf.map(targetOf);
    return document.components.schemas[$ref.split('/').at(-1)].allOf?.[1].properties.operationId.const ?? null;
  };
  return Object.fromEntries(
    Object.entries(schema.properties._links.properties).map(([key, one]) => [key, targetOf(one)]),
  );
}

describe('openapi({ typedLinks })', () => {
  it('names the operation that each entry leads to', async () => {
    const map = {
      ...links,
      byMethod: { route: 'Any', method: 'DELETE' },
      renamed: 'Renamed',
      same: ['GetTea', false, ['GetTea']],
      mixed: ['GetTea', 'UpdateTea'],
    };
    const api = apiWith()
      .all('/any', { name: 'Any' }, echo)
      .get('/renamed', { name: 'Renamed', openapi: { operationId: 'other' } }, echo)
      .get('/it', { links: map, response: { 200: plain } }, echo);
    const document = typed(api);
    await expectValidOpenApi(document);
    expect(targetsIn(document, bodyOf(document))).to.eql({
      ...links,
      byMethod: 'Any_delete',
      renamed: 'other',
      same: ['GetTea'],
      mixed: ['GetTea', 'UpdateTea'],
    });
    const [, { required, properties }] = document.components.schemas.LinkToGetTea.allOf;
    expect(required).to.equal(undefined);
    expect(properties.operationId.description).to.include('never sent');
  });

  it('leaves a link plain where the document has no operation for it', () => {
    const map = {
      made: () => undefined,
      literal: { href: '/about' },
      hidden: 'Hidden',
      older: { route: 'GetTea', version: '1.0' },
      partly: ['GetTea', { href: '/about' }],
    };
    const api = apiWith({ version: ['1.0', '2.0'] })
      .get('/hidden', { name: 'Hidden', openapi: false }, echo)
      .get('/it', { links: map, response: { 200: plain } }, echo);
    const document = typed(api, { version: '2.0' });
    const expected = { made: [null, [null]], literal: null, hidden: null, older: null, partly: [null] };
    expect(targetsIn(document, bodyOf(document))).to.eql(expected);
  });

  it('leads paging links to their own operation, if that is a GET', () => {
    const options = { links: { self: 'GetTea' }, paging, response: { 200: plain } };
    const api = apiWith()
      .get('/it', { name: 'List', ...options }, echo)
      .post('/it', { name: 'Search', ...options }, echo);
    const document = typed(api);
    const all = (id) => ({ self: id, first: id, prev: id, next: id, last: id });
    expect(targetsIn(document, bodyOf(document))).to.eql(all('List'));
    expect(targetsIn(document, bodyOf(document, '/it', JSON_TYPE, 'post'))).to.eql(all(null));
  });

  for (const kind of ['object', 'strictObject']) {
    it(`makes one component of a named z.${kind} with the same map, which fits what is sent`, async () => {
      const tea = z[kind]({ id: z.int() }).meta({ id: 'Tea' });
      const send = (body) => (_req, res) => res.json(body);
      const page = z.object({ items: z.array(tea) });
      const api = apiWith()
        .get('/it', { links, response: { 200: tea } }, send({ id: 1 }))
        .get('/rows', { links: { ...links }, response: { 200: z.array(tea) } }, send([{ id: 1 }]))
        .get('/page', { linksAt: { items: links }, paging, response: { 200: page } }, send({ items: [{ id: 1 }] }))
        .put('/it', { body: tea }, echo);
      const document = typed(api);
      const { components } = document;
      await expectValidOpenApi(document);
      expect(Object.keys(components.schemas).filter((key) => /^Tea/.test(key))).to.have.members([
        'Tea',
        'TeaWithLinks',
      ]);
      expect(JSON.stringify(document).match(/LinkToUpdateTea"}/g)).to.have.length(1);
      expect(components.schemas.Tea.properties).to.have.keys('id');
      for (const path of ['/it', '/rows', '/page']) {
        const { type, body, text } = await serve(api).get(`/api${path}`).accept(HAL);
        const fits = new Ajv({ strict: false }).compile({ ...bodyOf(document, path, type), components });
        expect([fits(body), fits(JSON.parse(text.replaceAll('href', 'url')))], path).to.eql([true, false]);
        expect(text).to.not.include('operationId');
      }
    });
  }

  it('makes another component for another map, and for links that a client must ask for', () => {
    const response = { 200: plain.meta({ id: 'Tea' }) };
    const api = apiWith({ jsonLinks: false })
      .get('/it', { links, response }, echo)
      .get('/other', { links: { self: 'GetTea' }, response }, echo);
    const document = typed(api);
    const bodies = [bodyOf(document), bodyOf(document, '/it', HAL), bodyOf(document, '/other', HAL)];
    const names = bodies.map(({ $ref }) => $ref.split('/').at(-1));
    expect(names).to.eql(['TeaWithOptionalLinks', 'TeaWithLinks', 'TeaWithLinks_2']);
  });

  it('changes nothing unless it is true, and must be a boolean', () => {
    const api = apiWith().get('/it', { links, response: { 200: plain.meta({ id: 'Tea' }) } }, echo);
    expect(typed(api, { typedLinks: false })).to.eql(api.openapi({ title: 'Teas' }));
    expect(api.openapi({ title: 'Teas' }).components.schemas).to.have.keys('Tea', 'Link');
    expect(errorOf(() => typed(api, { typedLinks: 'yes' }), 'INVALID_OPTION').message).to.include('typedLinks');
  });
});

describe('paging in an OpenAPI document', () => {
  const documentWith = (options) =>
    hateoas(options)
      .get('/it', { paging, response: { 200: plain } }, echo)
      .openapi({ title: 'Teas' });

  it('requires _links and its self', () => {
    const { required, properties } = bodyOf(documentWith());
    expect([required, properties._links.required]).to.eql([['id', '_links'], ['self']]);
  });

  it('requires _links only in HAL under jsonLinks: false', () => {
    const document = documentWith({ jsonLinks: false });
    expect([bodyOf(document).required, bodyOf(document, '/it', HAL).required]).to.eql([['id'], ['id', '_links']]);
  });
});
