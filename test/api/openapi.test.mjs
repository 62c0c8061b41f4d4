import { Type } from '@sinclair/typebox';
import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { z } from 'zod';
import { echo, errorOf, path } from '../support/apps.mjs';
import { expectValidOpenApi, operationsOf } from '../support/openapi.mjs';

describe('api.openapi()', () => {
  function shop() {
    const api = hateoas({ versioning: { deprecated: { 1: { since: '2026-01-01' } } } });
    const links = {
      self: 'Item',
      'x:edit': { route: 'Item', method: 'PUT' },
      log: { route: 'Log', fields: { year: 'made/in', q: 'name' } },
      next: { route: 'Item', version: '2' },
      health: 'Health',
      out: { href: 'https://example.com' },
    };
    api.get('/items/:id', { name: 'Item' }, echo).get('/health', { name: 'Health', title: 'Is it up?' }, echo);
    for (const version of ['1', '2']) {
      const body = {
        type: 'object',
        properties: { price: { $ref: '#/$defs/price' } },
        $defs: { price: { const: version } },
      };
      const router = Router({ version }).put('/:id', { name: 'Item', body, allow: () => true }, echo);
      api.use('/v:version/t/:tenant', router.get('/:id', { name: 'Item', params: { id: 'int' }, links }, echo));
    }
    const query = {
      properties: { q: { $ref: '#/$defs/price' } },
      required: ['q'],
      $defs: { price: { type: 'string' } },
    };
    api.get(path('/log{/:year}{/:month}', '/log/:year?/:month?'), { name: 'Log', version: ['1', '2'], query }, echo);
    return api
      .get(/^\/legacy/, echo)
      .all('/any', echo)
      .get('/unnamed', echo);
  }

  it("describes one version's routes and the neutral ones", async () => {
    const document = shop().openapi({ title: 'Shop', version: 'v2', mountPath: '/api' });
    await expectValidOpenApi(document);
    expect(document).to.deep.include({ info: { title: 'Shop', version: '2.0' }, servers: [{ url: '/api' }] });
    expect(operationsOf(document).map(({ at, operationId }) => `${at} ${operationId}`)).to.eql([
      'get /items/{id} Item_neutral',
      'get /health Health',
      'put /v2/t/{tenant}/{id} Item_put',
      'get /v2/t/{tenant}/{id} Item',
      'get /log/{year}/{month} Log',
      'get /log/{year} Log_without_month',
      'get /log Log_without_year_month',
      'get /unnamed undefined',
    ]);
    expect(document.components.schemas).to.deep.include({ price: { const: '2' }, price_2: { type: 'string' } });
    expect(document.paths['/log'].get.parameters).to.eql([
      { name: 'q', in: 'query', required: true, schema: { $ref: '#/components/schemas/price_2' } },
      { name: 'api-version', in: 'query', required: true, schema: { type: 'string', enum: ['2.0'] } },
    ]);
  });

  it('writes link maps as Link Objects, without those into another version', async () => {
    const document = shop().openapi({ title: 'Shop' });
    await expectValidOpenApi(document);
    const item = document.paths['/v1/t/{tenant}/{id}'].get;
    const parameters = { tenant: '$request.path.tenant', id: '$response.body#/id' };
    expect([item.deprecated, item.parameters[1].schema]).to.eql([true, { type: 'integer' }]);
    expect(item.responses[200].links).to.eql({
      self: { operationId: 'Item', parameters },
      x_edit: { operationId: 'Item_put', parameters },
      log: {
        operationId: 'Log_without_month',
        parameters: { year: '$response.body#/made~1in', q: '$response.body#/name', 'api-version': '1.0' },
      },
      health: { operationId: 'Health' },
    });
  });

  it('stays valid for recursive schemas, tuples, wildcards, and paths of one shape', async () => {
    const tree = z.object({
      get children() {
        return z.array(tree);
      },
    });
    const ofTypeBox = Type.Recursive((This) => Type.Object({ pair: Type.Tuple([Type.String(), This]) }));
    const api = hateoas()
      .post('/zod', { body: z.toJSONSchema(tree) }, echo)
      .post('/typebox', { body: ofTypeBox }, echo);
    api.get('/items/:id', { name: 'ById', params: { id: 'int' }, links: { other: 'BySlug', put: 'Put' } }, echo);
    api.get('/items/:slug', { name: 'BySlug' }, echo).put('/items/:key', { name: 'Put', params: { key: /\w+/ } }, echo);
    api.all(path('/files/*rest', '/files/*'), { name: 'Files' }, echo).define('Report', '/report', { method: 'POST' });
    const document = api.openapi({ title: 'Odd' });
    await expectValidOpenApi(document);
    expect(document.paths['/items/{id}'].get.description).to.include('BySlug');
    expect(document.paths['/items/{id}'].get.responses[200].links).to.eql({
      put: { operationId: 'Put', parameters: { id: '$response.body#/key' } },
    });
  });

  it('refuses a wrong call', () => {
    errorOf(() => shop().openapi({}), 'INVALID_OPTION');
    errorOf(() => shop().openapi({ title: 'Shop', version: '3' }), 'UNKNOWN_VERSION');
  });
});

describe('an OpenAPI document', () => {
  it('links each choice of optional parts to itself', () => {
    const api = hateoas().get(path('/log{/:year}', '/log/:year?'), { name: 'Log', links: { self: 'Log' } }, echo);
    const { paths } = api.openapi({ title: 'Logs' });
    expect(['/log/{year}', '/log'].map((at) => paths[at].get.responses[200].links.self)).to.eql([
      { operationId: 'Log', parameters: { year: '$response.body#/year' } },
      { operationId: 'Log_without_year' },
    ]);
  });

  it('resolves a pointer within a nested $id', async () => {
    const a = { $id: 'urn:test:a', properties: { b: { $ref: '#/$defs/B' } }, $defs: { B: { type: 'string' } } };
    const document = hateoas()
      .post('/', { name: 'Add', links: { again: 'Add' }, body: { properties: { a } } }, echo)
      .openapi({ title: 'Ids' });
    await expectValidOpenApi(document);
    expect(document.components.schemas.B).to.eql({ type: 'string' });
  });
});
