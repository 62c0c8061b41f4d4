import { Type } from '@sinclair/typebox';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import Joi from 'joi';
import * as v from 'valibot';
import { z } from 'zod';
import { echo, emittedBy, serve } from '../support/apps.mjs';

const ITEM = { type: 'object', required: ['id'], properties: { id: { type: 'integer' } }, additionalProperties: false };
const links = { self: 'Item' };

/** The reasons that one request is warned of. The response must be the one that an api without the check sends. */
async function reasonsOf(options, handler, { ask = (client) => client.get('/api/it'), ...ofApi } = {}) {
  const warnings = [];
  const responses = [];
  for (const checkResponses of [false, true]) {
    const api = hateoas({ ...ofApi, checkResponses, onWarning: (warning) => warnings.push(warning) });
    api.get('/items/:id', { name: 'Item', links }, echo).all('/it', { name: 'It', ...options }, handler);
    const { status, text, headers } = await ask(serve(api));
    responses.push({ status, text, headers: { ...headers, date: undefined } });
    if (!checkResponses) expect(warnings).to.eql([]);
  }
  expect(responses[1]).to.eql(responses[0]);
  return warnings.map(({ code, route, message }) => {
    expect([code, route]).to.eql(['INVALID_RESPONSE', 'It']);
    expect(message).to.include('check-responses.test.mjs:').and.not.include('hunter2');
    return /"response": (.*)\. Correct/.exec(message)[1];
  });
}

const sending = (schema, body, more) =>
  reasonsOf({ response: { 200: schema }, ...more }, (_req, res) => res.json(body));
const placesOf = ([reason = '']) => reason.match(/#\S*/g) ?? [];

describe('checkResponses', () => {
  for (const [way, send] of Object.entries({
    'res.json': (res, body) => res.json(body),
    'res.send': (res, body) => res.send(body),
    'res.resource': (res, body) => res.resource(body, { up: { href: '/' } }, { parts: [{ a: 1 }] }),
    'res.json of a resource': (res, body) => res.json(res.req.links.resource(body, links)),
    'res.createdAtRoute': (res, body) => res.createdAtRoute('Item', { id: 1 }, body),
    'res.acceptedAtRoute': (res, body) => res.acceptedAtRoute('Item', { id: 1 }, body),
  })) {
    it(`checks what is passed to ${way}, once and without links`, async () => {
      const options = { links, response: { 200: ITEM, 201: ITEM, 202: ITEM } };
      expect(await reasonsOf(options, (_req, res) => send(res, { id: 1 }))).to.eql([]);
      expect(await reasonsOf(options, (_req, res) => send(res, { id: 'hunter2', secret: 'hunter2' }))).to.eql([
        '#/secret is not allowed; #/id must be integer',
      ]);
    });
  }

  for (const [what, response, send, reasons] of [
    ['an unlisted 2xx', { 200: ITEM }, (res) => res.status(202).json({ id: 1 }), ['that status is not listed']],
    ['an unlisted 2xx with no body', { 200: ITEM }, (res) => res.sendStatus(204), ['that status is not listed']],
    ['an unlisted 201', { 200: ITEM }, (res) => res.createdAtRoute('Item', { id: 1 }), ['that status is not listed']],
    ['an unlisted 404', { 200: ITEM }, (res) => res.status(404).json({}), []],
    ['a redirect', { 200: ITEM }, (res) => res.redirect('/'), []],
    ['a listed 404', { 404: ITEM }, (res) => res.status(404).json({}), ['#/id is required']],
    ['a 404 that is not described', { 404: null }, (res) => res.status(404).json({}), []],
    ['a 204', { 204: null }, (res) => res.status(204).json({}), []],
    ['a body for null', { 200: null }, (res) => res.json({}), ['it has a body, and null describes none']],
    ['text for null', { 200: null }, (res) => res.type('csv').send('a,b'), []],
    ['no body', { 200: ITEM }, (res) => res.end(), ['it has no JSON body']],
    ['undefined', { 200: ITEM }, (res) => res.json(undefined), ['it has no body']],
    ['text', { 200: ITEM }, (res) => res.sendStatus(200), ['its body is not JSON']],
    ['JSON by hand', { 200: ITEM }, (res) => res.type('json').send('{"id":1}'), []],
    ['a body that cannot be written', { 200: ITEM }, (res) => res.json({ id: 1n }), []],
  ]) {
    it(`${reasons.length > 0 ? 'warns of' : 'accepts'} ${what}`, async () => {
      expect(await reasonsOf({ response }, (_req, res) => send(res))).to.eql(reasons);
    });
  }

  it('checks a body as it is written, and fills in no default', async () => {
    const schema = Type.Object({ at: Type.String({ format: 'date-time' }), n: Type.Number({ default: 1 }) });
    expect(await sending(schema, { toJSON: () => ({ at: new Date(0), n: 2 }) })).to.eql([]);
    expect(await sending(schema, Object.freeze({ at: new Date(0) }))).to.eql(['#/n is required']);
  });

  it('checks the rows of a list, and embedded resources where the schema names them', async () => {
    const list = { type: 'array', items: ITEM };
    expect(await sending(list, [{ id: 1 }, { id: 'a' }], { links })).to.eql(['#/1/id must be integer']);
    const response = { 200: { properties: { _embedded: { properties: { items: list } } } } };
    const handler = (req, res) => res.resource({}, {}, { items: [req.links.resource({ id: 1 }, links), {}] });
    expect(await reasonsOf({ response }, handler)).to.eql(['#/_embedded/items/1/id is required']);
  });

  it('leaves alone the problems of the package, and a route with no response', async () => {
    const options = { body: ITEM, response: { 200: ITEM, 422: ITEM } };
    expect(await reasonsOf(options, echo, { ask: (client) => client.post('/api/it').send({}) })).to.eql([]);
    expect(await reasonsOf({}, echo)).to.eql([]);
  });

  for (const [library, schema] of Object.entries({
    Zod: z.object({ id: z.number(), at: z.date(), size: z.string().transform(Number) }),
    Valibot: toStandardJsonSchema(
      v.object({ id: v.number(), at: v.date(), size: v.pipe(v.string(), v.transform(Number)) }),
    ),
    'Valibot with no JSON Schema': v.object({ id: v.number(), at: v.date(), size: v.number() }),
    ArkType: type({ id: 'number', at: 'Date', size: 'string.numeric.parse' }),
    Joi: Joi.object({ id: Joi.number(), at: Joi.date(), size: Joi.number() }),
  })) {
    it(`takes the output of a schema of ${library}`, async () => {
      const body = { id: 1, at: new Date(0), size: 5 };
      expect(await sending(schema, body)).to.eql([]);
      expect(placesOf(await sending(schema, { ...body, id: 'hunter2' }))).to.eql(['#/id']);
    });
  }

  it("follows a library's refinements, but not its defaults and coercions", async () => {
    const schema = z.object({
      even: z.number().refine(async (n) => n % 2 === 0),
      at: z.iso.datetime(),
      count: z.coerce.number(),
      tag: z.string().default('a'),
    });
    const body = { even: 2, at: new Date(0), count: 1, tag: 'b', other: true };
    expect(await sending(schema, body)).to.eql([]);
    expect(placesOf(await sending(schema, { ...body, even: 1 }))).to.eql(['#/even']);
    expect(placesOf(await sending(schema, { ...body, count: '1', tag: undefined }))).to.have.members([
      '#/count',
      '#/tag',
    ]);
  });

  it('sends the response though the schema or onWarning throws', async () => {
    const fail = () => {
      throw new Error('hunter2');
    };
    for (const schema of [z.object({}).refine(fail), v.pipe(v.object({}), v.check(fail)), { type: 'thing' }]) {
      expect((await sending(schema, {}))[0]).to.include('its schema threw');
    }
    const api = hateoas({ checkResponses: true, onWarning: fail }).get('/', { response: { 200: ITEM } }, echo);
    const emitted = await emittedBy(() => serve(api).get('/api').expect(200));
    expect(emitted.map(({ message }) => message)).to.eql(['hunter2']);
  });

  it('judges by the route that answers', async () => {
    const warnings = [];
    const api = hateoas({ checkResponses: true, onWarning: ({ route }) => warnings.push(route) })
      .get('/items/:id', { name: 'Cached', response: { 204: null } }, (_req, _res, next) => next())
      .get('/items/:key', { order: 1, links: { up: { href: '/' } }, response: { 200: ITEM } }, (_req, res) =>
        res.json({ id: 1 }),
      );
    await serve(api).get('/api/items/1').expect(200);
    expect(warnings).to.eql([]);
  });

  it('wraps nothing when it is off', async () => {
    const api = hateoas().get('/', { response: { 200: ITEM } }, (_req, res) => res.json(Object.hasOwn(res, 'json')));
    await serve(api).get('/api').expect(200, 'false');
  });
});
