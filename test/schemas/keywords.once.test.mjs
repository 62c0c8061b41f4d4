import { hateoas } from 'express-hypermedia';
import { expectVerdicts } from '../support/verdicts.mjs';

describe('the keyword', () => {
  it('$dynamicAnchor can be the target of a $ref', () =>
    expectVerdicts({ items: { $ref: '#tag' }, $defs: { tag: { $dynamicAnchor: 'tag', maxLength: 2 } } }, [
      [['ab']],
      [['abc'], '#/0 must NOT have more than 2 characters'],
    ]));

  it('contains refuses an empty array that follows one that passed', () =>
    expectVerdicts({ items: { contains: { const: 1 } } }, [[[[1], []], '#/1 must contain at least 1 valid item(s)']]));

  it('id is ignored, and a property of that name is not', async () => {
    for (const $schema of [undefined, 'http://json-schema.org/draft-07/schema#']) {
      const body = { $schema, id: '/Tea', properties: { id: { id: '/Id', type: 'integer' } } };
      await expectVerdicts(body, [[{ id: 1 }], [{ id: 'a' }, '#/id must be integer']]);
      hateoas().define('Add', '/', { method: 'POST', body }).verify({ strict: 'all' });
    }
  });

  it('properties says "is not allowed" of a key that can have no value', () =>
    expectVerdicts({ properties: { role: false, owner: { not: {} } } }, [
      [{}],
      [{ role: 1, owner: 1 }, '#/role is not allowed', '#/owner is not allowed'],
    ]));
});
