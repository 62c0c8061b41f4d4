import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';

const string = { type: 'string' };
const object = (properties, required = []) => ({ type: 'object', properties, required });
const apiWith = (query) => hateoas().get('/find', { name: 'Find', query }, () => {});

describe('links.template for a route with a query', () => {
  const cases = {
    "an object's properties": [
      object({ q: string, filter: object({ state: string, tag: { type: 'array' }, price: object({ max: string }) }) }),
      '{?q,filter%5Bstate%5D,filter%5Btag%5D*,filter%5Bprice%5D%5Bmax%5D}',
    ],
    'a bracketed name once': [
      object({ page: object({ size: string, number: string }), 'page[size]': string }),
      '{?page%5Bnumber%5D,page%5Bsize%5D}',
    ],
    'both forms of a key that is text or an object': [
      object({ price: { anyOf: [string, object({ max: string })] } }),
      '{?price,price%5Bmax%5D}',
    ],
    'one level of an object that holds itself': [object({ q: string, not: { $ref: '#' } }), '{?q,not%5Bq%5D}'],
    "the keys of a union's forms": [
      { anyOf: [object({ email: string }, ['email']), object({ phone: string }, ['phone'])] },
      '{?email,phone}',
    ],
  };
  for (const [what, [query, expected]] of Object.entries(cases)) {
    it(`offers ${what}`, () => expect(apiWith(query).links().template('Find').href).to.equal(`/find${expected}`));
  }

  it("has OpenAPI parameters for a union's keys, required only where each form requires them", () => {
    const form = (key) => object({ kind: { const: key }, [key]: string }, ['kind', key]);
    const { paths } = apiWith({ anyOf: [form('email'), form('phone')] }).openapi({ title: 'Find' });
    const required = paths['/find'].get.parameters.map((parameter) => [parameter.name, !!parameter.required]);
    expect(Object.fromEntries(required)).to.eql({ kind: true, email: false, phone: false });
  });
});
