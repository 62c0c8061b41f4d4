import { gzipSync } from 'node:zlib';
import { Type } from '@sinclair/typebox';
import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import multer from 'multer';
import { z } from 'zod';
import { answer, expectProblem, serve } from '../support/apps.mjs';

const both = (req, res) => res.json({ valid: req.valid.body, sent: req.body });

describe('the option body', () => {
  const body = {
    type: 'object',
    required: ['name'],
    properties: {
      name: { type: 'string', minLength: 2 },
      size: { type: 'integer', default: 5 },
      email: { type: 'string', format: 'email' },
      list: { type: 'array', items: { type: 'integer' } },
      'a/b c': { type: 'integer' },
    },
  };
  const clientWith = (options, setUp) =>
    serve(
      hateoas().post('/', { body, ...options }, (req, res) => res.json({ valid: req.valid.body, sent: req.body })),
      { setUp },
    );
  const post = (sent, type = 'application/json', client = clientWith(), headers) =>
    client.raw('/api', { method: 'POST', body: sent, headers: { ...(type && { 'content-type': type }), ...headers } });

  const TEXT = '{"name":"café"}';
  const utf16 = Buffer.from(`\ufeff${TEXT}`, 'utf16le');
  const readable = {
    'plain JSON': [TEXT],
    'a +json type': [TEXT, 'application/hal+json'],
    'a type in any letter case, with a charset': [TEXT, 'Application/JSON; Charset="UTF-8"'],
    'a byte-order mark': [`\ufeff${TEXT}\r\n`],
    'UTF-16 with its mark': [utf16],
    'big-endian UTF-16': [Buffer.from(utf16).swap16(), 'application/json; charset=utf-16'],
    'Latin-1 that says so': [Buffer.from(TEXT, 'latin1'), 'application/json; charset=iso-8859-1'],
    gzip: [gzipSync(TEXT), undefined, undefined, { 'content-encoding': 'gzip' }],
    'a stream that express.json() skipped': [
      TEXT,
      'application/hal+json',
      clientWith({}, (app) => app.use(express.json())),
    ],
    'a Buffer': [TEXT, undefined, clientWith({ before: express.raw({ type: '*/*' }) })],
  };
  for (const [what, args] of Object.entries(readable)) {
    it(`reads ${what}`, async () => expect((await post(...args)).body.valid).to.eql({ name: 'café', size: 5 }));
  }

  const refused = {
    'broken JSON': [['{"name":SECRET}'], 400, 'MalformedBody'],
    'bytes that are not UTF-8': [[Buffer.from(TEXT, 'latin1')], 400, 'MalformedBody'],
    'broken gzip': [['SECRET', undefined, undefined, { 'content-encoding': 'gzip' }], 400, 'MalformedBody'],
    'deep nesting': [[`{"name":"ab","a":${'['.repeat(40_000)}${']'.repeat(40_000)}}`], 400, 'MalformedBody'],
    'more than 100 KB': [[JSON.stringify({ name: 'x'.repeat(102_400) })], 413, 'BodyTooLarge'],
    'more than 100 KB once unzipped': [
      [gzipSync(' '.repeat(1e6)), undefined, undefined, { 'content-encoding': 'gzip' }],
      413,
      'BodyTooLarge',
    ],
    text: [[TEXT, 'text/plain'], 415, 'UnsupportedMediaType'],
    'no type': [[TEXT, null], 415, 'UnsupportedMediaType'],
    'a form that nothing parsed': [['name=ab', 'application/x-www-form-urlencoded'], 415, 'UnsupportedMediaType'],
    'an unknown charset': [[TEXT, 'application/json; charset=SECRET'], 415, 'UnsupportedMediaType'],
    'no body': [[undefined, null], 422, 'InvalidBody'],
    null: [['null'], 422, 'InvalidBody'],
    'a number as text': [['{"name":"ab","size":"5"}'], 422, 'InvalidBody'],
    'a number that is too large to hold': [['{"name":"ab","size":1e999}'], 422, 'InvalidBody'],
    'a required field under __proto__': [['{"__proto__":{"name":"ab"}}'], 422, 'InvalidBody'],
  };
  for (const [what, [args, status, code]] of Object.entries(refused)) {
    it(`refuses ${what}`, async () => {
      const response = await post(...args);
      expectProblem(response, status, code);
      expect(response.text).to.not.include('SECRET');
    });
  }

  it('points at every failing field', async () => {
    const response = await post(JSON.stringify({ email: 'SECRET', list: [1, 'SECRET'], 'a/b c': 'SECRET' }));
    expect(response.body.errors.map(({ pointer }) => pointer)).to.have.members([
      '#/name',
      '#/email',
      '#/list/1',
      '#/a~1b%20c',
    ]);
    expect(response.text).to.not.include('SECRET');
  });

  it('lists at most 100 errors, and only the first of a very large body', async () => {
    for (const [items, listed] of [
      [500, 100],
      [20_000, 1],
    ]) {
      const { body: problem } = await post(JSON.stringify({ name: 'ab', list: Array(items).fill('') }));
      expect(problem.errors).to.have.length(listed);
      expect(problem.detail).to.include('Only the first');
    }
  });

  it('leaves req.body as it is, and drops __proto__ at any depth', async () => {
    const sent = '{"name":"ab","__proto__":{"admin":true},"a":[{"__proto__":{"admin":true}}]}';
    const { text } = await post(sent, undefined, clientWith({ before: express.json() }));
    expect(text).to.equal(`{"valid":{"name":"ab","a":[{}],"size":5},"sent":${sent}}`);
    expect({}).to.not.have.property('admin');
  });

  it('converts a form that something else parsed', async () => {
    const multipart = await clientWith({ before: multer().none() }).post('/api').field('name', 'ab').field('list', '7');
    expect(multipart.body.valid).to.eql({ name: 'ab', size: 5, list: [7] });
    const form = clientWith({ before: express.urlencoded({ extended: false }) });
    expect((await form.post('/api').type('form').send('name=ab&size=7')).body.valid).to.eql({ name: 'ab', size: 7 });
  });

  it('lets an earlier parser take more, and keep its own errors', async () => {
    const client = clientWith({ before: express.json({ limit: '1mb' }) });
    expect((await post(JSON.stringify({ name: 'x'.repeat(200_000) }), undefined, client)).status).to.equal(200);
    expect((await post('{', undefined, client)).body).to.have.keys('message');
  });

  it('is read once for two routes', async () => {
    const api = hateoas()
      .post('/', { body: {} }, (_req, _res, next) => next())
      .post(
        '/',
        { body },
        answer((req) => req.valid.body),
      );
    expect((await post(TEXT, undefined, serve(api))).body.result.name).to.equal('café');
  });

  const tree = z.object({
    name: z.string(),
    pair: z.tuple([z.string(), z.number()]),
    get child() {
      return tree.optional();
    },
  });
  const ofTypeBox = Type.Recursive(
    (This) =>
      Type.Object({
        name: Type.String(),
        pair: Type.Tuple([Type.String(), Type.Number()]),
        child: Type.Optional(This),
      }),
    { $id: 'Tree' },
  );
  const written = {
    TypeBox: ofTypeBox,
    'TypeBox, with the same $id again': { ...ofTypeBox },
    Zod: z.toJSONSchema(tree),
    'Zod, as it is': tree,
    'Zod as draft-07': z.toJSONSchema(tree, { target: 'draft-7' }),
  };
  for (const [by, schema] of Object.entries(written)) {
    it(`may be written by ${by}`, async () => {
      const client = clientWith({ body: schema });
      await client
        .post('/api')
        .send({ name: 'a', pair: ['a', 1] })
        .expect(200);
      const { body: problem } = await client
        .post('/api')
        .send({ name: 'a', pair: ['a', 1], child: { name: 'b', pair: ['a', 'b'] } });
      expect(problem.errors.map(({ pointer }) => pointer)).to.eql(['#/child/pair/1']);
    });
  }

  it('fails closed if it does not compile, or is asynchronous', async () => {
    for (const schema of [{ type: 'nothing' }, { $async: true }, { $ref: '#/$defs/none' }]) {
      expect((await post(TEXT, undefined, clientWith({ body: schema }))).body.thrown).to.equal('INVALID_OPTION');
    }
  });
});

describe('a 415 of the option body', () => {
  it('says which encodings are read, only if it is about the encoding', async () => {
    const client = serve(hateoas().post('/', { body: {} }, both));
    const post = (headers) => client.raw('/api', { method: 'POST', body: '{}', headers });
    const response = await post({ 'content-type': 'application/json', 'content-encoding': 'other' });
    expectProblem(response, 415, 'UnsupportedMediaType');
    expect(response.headers['accept-encoding']).to.equal('gzip, deflate');
    expect((await post({ 'content-type': 'text/plain' })).headers).to.not.have.property('accept-encoding');
  });
});
