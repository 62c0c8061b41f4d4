import { type } from 'arktype';
import { expect } from 'chai';
import express from 'express';
import { hateoas } from 'express-hypermedia';
import Joi from 'joi';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { expectProblem, serve } from '../support/apps.mjs';
import { both, closed, put, string } from '../support/request-bodies.mjs';

describe('the option body, for a body that a client sends back', () => {
  const order = { name: 'a', lines: [{ name: 'b' }] };
  // Each gives a closed object, a list and a string.
  const libraries = {
    'JSON Schema': [closed, (items) => ({ type: 'array', items }), string],
    Zod: [z.strictObject, z.array, z.string()],
    'zod/mini': [mini.strictObject, mini.array, mini.string()],
    'zod/v3': [z3.strictObject, z3.array, z3.string()],
    Valibot: [v.strictObject, v.array, v.string()],
    ArkType: [(keys) => type({ ...keys, '+': 'reject' }), (item) => item.array(), type('string')],
    Joi: [(keys) => Joi.object(keys), (item) => Joi.array().items(item), Joi.string()],
  };
  for (const [library, [object, list, text]] of Object.entries(libraries)) {
    const body = object({ name: text, lines: list(object({ name: text })) });

    it(`passes ${library} without what the api added`, async () => {
      for (const before of [[], express.json()]) {
        const api = hateoas()
          .get('/', { name: 'Order' }, (req, res) => {
            const lines = order.lines.map((line) => req.links.resource(line, { self: 'Order' }));
            res.resource({ ...order, lines }, { self: 'Order' }, { first: lines[0] });
          })
          .put('/', { body, before }, both);
        const { body: got } = await serve(api).get('/api');
        expect(got).to.include.keys('_links', '_embedded');
        expect(got.lines[0]).to.include.keys('_links');
        const response = await serve(api)
          .put(got._links.self.href)
          .send({ ...got, _templates: {} });
        expect(response.body).to.eql({ valid: order, sent: order });
      }
    });

    it(`hears only of its other faults from ${library}`, async () => {
      const { body: problem } = await put({ body }, { ...order, name: 1, _links: {} });
      expect(problem.errors.map(({ pointer }) => pointer)).to.eql(['#/name']);
    });

    it(`keeps a key that ${library} names`, async () => {
      const names = object({ _links: text });
      expect((await put({ body: names }, { _links: 'a', _templates: {} })).body.sent).to.eql({ _links: 'a' });
      expectProblem(await put({ body: names }, { _links: {} }), 422, 'InvalidBody');
    });
  }

  it('never passes by losing an optional key that the schema names', async () => {
    for (const body of [
      v.object({ _links: v.optional(v.string()) }),
      mini.object({ _links: mini.optional(mini.string()) }),
    ]) {
      expectProblem(await put({ body }, { _links: {} }), 422, 'InvalidBody');
    }
  });

  it('keeps them all if it passes with them', async () => {
    const sent = { _links: {}, a: { _embedded: {} } };
    expect((await put({ body: { type: 'object' } }, sent)).body).to.eql({ valid: sent, sent });
  });

  it('passes as a map of values', async () => {
    for (const body of [
      { additionalProperties: string },
      v.record(v.string(), v.string()),
      mini.record(mini.string(), mini.string()),
    ]) {
      expect((await put({ body }, { a: 'b', _links: {} })).body.valid).to.eql({ a: 'b' });
    }
  });
});
