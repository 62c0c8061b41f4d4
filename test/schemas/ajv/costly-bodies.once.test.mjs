import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import { expectProblem, serve } from '../../support/apps.mjs';
import {
  almostEmail,
  COSTLY_BODIES,
  EMAIL,
  filterSchema,
  MAP_OF_LISTS,
  nestedFilter,
  objectOf,
  untaggedFilterSchema,
} from '../../support/costly-bodies.mjs';

const LARGEST_PROBLEM = 16 * 1024;
const COUNTED = { type: 'string', pattern: '^[a-z]+$' };

function post(body, sent, setUp) {
  const before = express.json({ limit: '2mb' });
  const api = hateoas().post('/', { before, body }, (_req, res) => res.end());
  return serve(api, { setUp }).post('/api').send(sent);
}

/** The response, and how often the `pattern` of `counted` ran for it. */
async function postCounting(counted, body, sent) {
  const { test } = RegExp.prototype;
  let count = 0;
  RegExp.prototype.test = function (text) {
    if (this.source === counted.pattern) count++;
    return test.call(this, text);
  };
  try {
    const response = await post(body, sent);
    return { response, count };
  } finally {
    RegExp.prototype.test = test;
  }
}

describe('a body that is costly to check', () => {
  for (const [name, [schema, bodyAt, isValid]] of Object.entries(COSTLY_BODIES)) {
    it(`gets a short answer, also at ten times the size: ${name}`, async () => {
      for (const scale of [1, 10]) {
        const response = await post(schema, bodyAt(scale));
        expect(response.status).to.equal(isValid ? 200 : 422);
        expect(Buffer.byteLength(response.text)).to.be.at.most(LARGEST_PROBLEM);
      }
    });
  }

  const list = { type: 'array', items: { $ref: '#' } };
  const recursive = {
    oneOf: filterSchema({ field: COUNTED }),
    anyOf: filterSchema({ union: 'anyOf', field: COUNTED }),
    'a tag that comes last': filterSchema({ isTagLast: true, field: COUNTED }),
    'no tag': untaggedFilterSchema(COUNTED),
    allOf: { allOf: [{ properties: { args: list } }, { properties: { args: list, field: COUNTED } }] },
    'if and then': { if: { properties: { args: list } }, then: { properties: { args: list, field: COUNTED } } },
    unevaluatedProperties: { ...filterSchema({ isTagLast: true, field: COUNTED }), unevaluatedProperties: false },
  };
  for (const [name, schema] of Object.entries(recursive)) {
    it(`has its leaf checked once, beneath 30 levels of a recursive schema with ${name}`, async () => {
      const valid = await postCounting(COUNTED, schema, nestedFilter(30));
      expect([valid.response.status, valid.count]).to.eql([200, 1]);
      // Once for the verdict, and once for the list of errors.
      expect((await postCounting(COUNTED, schema, nestedFilter(30, '?'))).count).to.be.within(1, 2);
    });
  }

  it('has only the bad leaf of a filter as its error', async () => {
    const { body } = await post(filterSchema(), nestedFilter(18, 5));
    expect(body.errors).to.eql([{ pointer: `#${'/args/0'.repeat(18)}/field`, detail: 'must be string' }]);
  });

  const { maxLength, ...slow } = EMAIL;
  for (const [name, email] of Object.entries({
    'beside it': EMAIL,
    'under allOf': { maxLength, allOf: [slow] },
    'in an earlier part of allOf': { allOf: [slow, { maxLength }] },
    'under $ref': { maxLength, $ref: '#/$defs/slow' },
    'in a union': { maxLength, anyOf: [slow, { type: 'null' }] },
  })) {
    it(`never runs a pattern on text past maxLength: ${name}`, async () => {
      const schema = objectOf({ email, age: { type: 'integer' } }, { $defs: { slow } });
      const { response, count } = await postCounting(EMAIL, schema, { email: almostEmail(200), age: 'x' });
      expect(count).to.equal(0);
      expect(response.body.errors).to.eql([
        { pointer: '#/email', detail: 'must NOT have more than 254 characters' },
        { pointer: '#/age', detail: 'must be integer' },
      ]);
      expect((await postCounting(EMAIL, schema, { email: 'a@b.c', age: 1 })).count).to.equal(1);
    });
  }

  it('never runs a pattern on a key past the maxLength of propertyNames', async () => {
    const schema = { type: 'object', propertyNames: { maxLength }, patternProperties: { [EMAIL.pattern]: COUNTED } };
    for (const more of [{}, { additionalProperties: false }]) {
      const { response, count } = await postCounting(EMAIL, { ...schema, ...more }, { [almostEmail(200)]: 'a' });
      expect([response.status, count]).to.eql([422, 0]);
    }
  });

  it('has no more items or keys checked than are allowed', async () => {
    const texts = Array(500).fill('?');
    for (const [schema, sent] of [
      [{ type: 'array', maxItems: 3, items: COUNTED }, texts],
      [{ type: 'object', maxProperties: 3, additionalProperties: COUNTED }, { ...texts }],
    ]) {
      const { response, count } = await postCounting(COUNTED, schema, sent);
      expect(count).to.equal(3);
      expect(response.body.errors.map(({ pointer }) => pointer)).to.eql(['#', '#/0', '#/1', '#/2']);
    }
  });

  it('is not checked further once there are 2,000 errors', async () => {
    const { response, count } = await postCounting(COUNTED, { items: COUNTED }, Array(4900).fill('?'));
    expect(count).to.be.within(2000, 2002);
    expect(response.body.errors).to.have.length(100);
    expect(response.body.detail).to.include('Only the first errors');
  });

  it('gets a problem of 16 KB at most, whatever its keys', async () => {
    for (const char of ['k', '/', '€', '😀', '\0', '<', '&', '"']) {
      for (const length of [20, 55, 80, 900]) {
        const sent = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [char.repeat(length) + index, [1]]));
        const response = await post(MAP_OF_LISTS, sent, (app) => app.enable('json escape'));
        expectProblem(response, 422, 'InvalidBody');
        expect(response.body.errors).to.have.length.above(0);
        expect(Buffer.byteLength(response.text)).to.be.at.most(LARGEST_PROBLEM);
      }
    }
  });

  it('is not an ordinary body, which gets all its errors', async () => {
    const lines = { type: 'array', items: objectOf({ sku: COUNTED, count: { type: 'integer', minimum: 1 } }) };
    const sent = { lines: Array(40).fill({ sku: '?', count: 0 }) };
    const { body } = await post(objectOf({ email: EMAIL, lines }), sent);
    expect(body.errors).to.have.length(81);
    expect(body.detail).to.equal('The body does not fit its schema.');
  });
});
