import { Type } from '@sinclair/typebox';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { z } from 'zod';
import { answer, serve } from '../support/apps.mjs';

describe('text that a union converts', () => {
  const [integer, string] = [{ type: 'integer' }, { type: 'string' }];
  const cases = [
    [z.toJSONSchema(z.int().nullable()), 'n=0', 0],
    [z.toJSONSchema(z.int().nullable()), 'n=', null],
    [Type.Union([Type.Boolean(), Type.Null()]), 'n=false', false],
    [Type.Union([Type.Integer(), Type.Literal('all')]), 'n=5', 5],
    [Type.Union([Type.Integer(), Type.Literal('all')]), 'n=all', 'all'],
    [Type.Union([Type.Integer(), Type.Boolean()]), 'n=1', 1],
    [{ anyOf: [integer, string] }, 'n=7', 7],
    [{ anyOf: [integer, string] }, 'n=007', '007'],
    [{ anyOf: [integer, string] }, 'n=12345678901234567890', '12345678901234567890'],
    [{ oneOf: [{ ...integer, minimum: 10 }, string] }, 'n=5', '5'],
    [{ enum: [10, 20] }, 'n=10', 10],
    [{ anyOf: [integer, { type: 'array', items: integer }] }, 'n=1&n=2', [1, 2]],
    [{ type: 'array', prefixItems: [string, integer] }, 'n=1&n=2', ['1', 2]],
    [{ $id: 'urn:test:n', type: 'array', items: { $ref: '#/$defs/a' }, $defs: { a: integer } }, 'n=1', [1]],
  ];
  for (const [n, sent, expected] of cases) {
    it(`reads ?${sent} as ${JSON.stringify(expected)} under ${JSON.stringify(n).slice(0, 80)}`, async () => {
      const read = answer((req) => req.valid.query.n);
      const api = hateoas().get('/', { query: { type: 'object', properties: { n } } }, read);
      expect((await serve(api).get(`/api?${sent}`)).body).to.eql({ result: expected });
    });
  }

  it('reads keys that only a pattern, or nothing, names', async () => {
    const query = { patternProperties: { '^is': { type: 'boolean' } }, additionalProperties: integer };
    const read = answer((req) => req.valid.query);
    const { body } = await serve(hateoas().get('/', { query }, read)).get('/api?isNew=true&n=1');
    expect(body.result).to.eql({ isNew: true, n: 1 });
  });

  it("gives a link's path value back as it went in", async () => {
    const read = answer((req) => req.valid.params.id);
    const api = hateoas().get('/:id', { name: 'Item', params: { id: { anyOf: [integer, string] } } }, read);
    const href = api.links({ mountPath: '/api' }).href('Item', { id: '007' });
    expect((await serve(api).follow(href)).body.result).to.equal('007');
  });

  it('is a list in a template if one of its forms is', () => {
    const query = z.toJSONSchema(z.object({ tag: z.union([z.string(), z.array(z.string())]) }));
    const api = hateoas().get('/find', { name: 'Find', query }, () => {});
    expect(api.links().template('Find').href).to.equal('/find{?tag*}');
  });
});
