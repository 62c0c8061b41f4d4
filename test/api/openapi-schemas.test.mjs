import { Type } from '@sinclair/typebox';
import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { z } from 'zod';
import { echo, serve } from '../support/apps.mjs';
import { arrayOf, documentOf, fits, INTEGER, JSON_TYPE, objectOf } from '../support/openapi-documents.mjs';

describe('the schemas of api.openapi()', () => {
  const bodyOf = (document, at) => document.paths[at].post.requestBody.content[JSON_TYPE].schema;
  const namesOf = (...schemas) => {
    const api = hateoas();
    schemas.forEach((schema, index) =>
      api.post(`/${index}`, { body: schema, response: { 200: arrayOf({}), 409: schema } }, echo),
    );
    return Object.keys(documentOf(api).components.schemas).filter((name) => name !== 'Problem');
  };

  it('has one component for equal schemas of one name', () => {
    const address = z.object({ city: z.string() }).meta({ id: 'Address' });
    expect(namesOf(z.object({ a: address }), z.toJSONSchema(z.array(address), { io: 'input' }), address)).to.eql([
      'Address',
    ]);
    const ofTypeBox = Type.Object({ city: Type.String() }, { $id: 'https://example.com/Address.json' });
    expect(namesOf(Type.Object({ a: ofTypeBox, b: ofTypeBox }), ofTypeBox, address)).to.eql(['Address']);
    const ring = (leaf) => ({
      $ref: '#/$defs/A',
      $defs: { A: objectOf({ b: { $ref: '#/$defs/B' } }), B: objectOf({ a: { $ref: '#/$defs/A' }, leaf }) },
    });
    expect(namesOf(ring(INTEGER), ring(INTEGER))).to.have.members(['A', 'B']);
    expect(namesOf(ring(INTEGER), ring({}))).to.have.members(['A', 'B', 'A_2', 'B_2']);
  });

  for (const schema of [
    { type: 'string' },
    { type: ['string', 'integer'] },
    { type: 'string', enum: ['a', null] },
    { type: 'string', enum: ['a'] },
    { enum: ['a'] },
    { $ref: '#/$defs/Text' },
    { type: 'string', allOf: [{ $ref: '#/$defs/Text' }] },
    { oneOf: [{ type: 'string' }, INTEGER] },
  ]) {
    it(`admits null as the route does, for a nullable ${JSON.stringify(schema)}`, async () => {
      const properties = { yes: { ...schema, nullable: true }, no: { ...schema, nullable: false } };
      const api = hateoas().post('/', { body: { properties, $defs: { Text: { type: 'string' } } } }, echo);
      const document = documentOf(api);
      expect(JSON.stringify(document)).to.not.include('nullable');
      for (const body of [{ yes: null }, { yes: 'a' }, { yes: [] }, { no: null }]) {
        const { ok } = await serve(api).post('/api').send(body);
        expect(fits(document, bodyOf(document, '/'), body), JSON.stringify(body)).to.equal(ok);
      }
    });
  }

  it("writes draft-07's dependencies in the words of 2020-12", async () => {
    const dependencies = { card: ['cvc'], gift: { required: ['to'] } };
    const body = { $schema: 'http://json-schema.org/draft-07/schema#', type: 'object', dependencies };
    const api = hateoas().post('/', { body }, echo);
    const document = documentOf(api);
    expect(bodyOf(document, '/')).to.eql({
      type: 'object',
      dependentRequired: { card: ['cvc'] },
      dependentSchemas: { gift: { required: ['to'] } },
    });
    for (const [sent, isValid] of [
      [{ card: 1 }, false],
      [{ card: 1, cvc: 2 }, true],
      [{ gift: 1 }, false],
      [{ gift: 1, to: 2 }, true],
    ]) {
      const { ok } = await serve(api).post('/api').send(sent);
      expect([ok, fits(document, bodyOf(document, '/'), sent)]).to.eql([isValid, isValid]);
    }
  });

  it('leaves a reference that leads nowhere as it was written', () => {
    const body = { properties: { a: { $ref: '#/$defs/Missing' } } };
    expect(bodyOf(documentOf(hateoas().post('/', { body }, echo)), '/')).to.eql(body);
  });

  it('takes no property or example for a keyword', () => {
    const body = { properties: { nullable: INTEGER, $id: INTEGER }, examples: [{ nullable: true, $ref: '#' }] };
    expect(bodyOf(documentOf(hateoas().post('/', { body }, echo)), '/')).to.eql(body);
  });

  it("rewrites a discriminator's mapping with the references", () => {
    const pets = (cat) => ({
      oneOf: [{ $ref: '#/$defs/Cat' }, { $ref: '#/$defs/Dog' }],
      discriminator: { propertyName: 'kind', mapping: { cat: '#/$defs/Cat', dog: 'Dog' } },
      $defs: { Cat: objectOf({ kind: { const: cat } }), Dog: objectOf({ kind: { const: 'dog' } }) },
    });
    const api = hateoas()
      .post('/a', { body: pets('tom') }, echo)
      .post('/b', { body: pets('cat') }, echo);
    const { oneOf, discriminator } = bodyOf(documentOf(api), '/b');
    expect(discriminator.mapping).to.eql({ cat: '#/components/schemas/Cat_2', dog: '#/components/schemas/Dog' });
    expect(oneOf.map(({ $ref }) => $ref)).to.eql(Object.values(discriminator.mapping));
  });

  it('says deepObject for an object in the query', () => {
    const query = z.object({
      filter: z.object({ state: z.string() }).meta({ id: 'Filter' }).optional(),
      tags: z.array(z.string()),
    });
    const { parameters } = documentOf(hateoas().get('/', { query }, echo)).paths['/'].get;
    expect(parameters.map(({ name, style, explode }) => [name, style, explode])).to.eql([
      ['filter', 'deepObject', true],
      ['tags', undefined, undefined],
    ]);
  });
});
