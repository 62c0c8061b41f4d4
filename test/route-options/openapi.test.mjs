import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { echo } from '../support/apps.mjs';
import { documentOf, ITEM, objectOf } from '../support/openapi-documents.mjs';
import { expectValidOpenApi, operationsOf } from '../support/openapi.mjs';

describe('the option openapi', () => {
  it('is merged over what is generated, the inner over the outer', async () => {
    const inner = Router({ openapi: { tags: ['Inner'], 'x-team': { b: 2 } } });
    const openapi = {
      operationId: 'fetchPart',
      summary: 'Own',
      security: [],
      parameters: [
        { name: 'id', in: 'path', description: 'Its id' },
        { name: 'X-Trace', in: 'header', schema: {} },
      ],
      responses: { 200: { description: 'The part' } },
    };
    inner.get('/:id', { name: 'Part', title: 'Title', links: { self: 'Part' }, openapi }, echo);
    const outer = Router({ openapi: { tags: ['Outer'], security: [{ key: [] }], 'x-team': { a: 1 } } });
    const document = documentOf(hateoas().use('/parts', outer.use(inner).post('/', echo)));
    await expectValidOpenApi(document);
    const { get } = document.paths['/parts/{id}'];
    expect(get).to.deep.include({
      operationId: 'fetchPart',
      summary: 'Own',
      tags: ['Inner'],
      security: [],
      'x-team': { a: 1, b: 2 },
    });
    expect(get.parameters).to.eql([
      { ...openapi.parameters[0], required: true, schema: { type: 'string' } },
      openapi.parameters[1],
    ]);
    expect(get.responses[200]).to.include({ description: 'The part' }).and.have.property('content');
    expect(get.responses[200].links.self.operationId).to.equal('fetchPart');
    expect(document.paths['/parts'].post).to.deep.include({ tags: ['Outer'], security: [{ key: [] }] });
  });

  it('leaves out a route, with its middleware, its schemas and the Link Objects to it', () => {
    const body = objectOf({}, { $id: 'Secret' });
    const api = hateoas()
      .get('/', { links: { a: 'A', b: 'B' } }, echo)
      .post('/a', (_req, _res, next) => next())
      .post('/a', { name: 'A', body, openapi: false }, echo)
      .use('/b', Router({ openapi: false }).use(Router().get('/', { name: 'B', openapi: { summary: 'B' } }, echo)))
      .define('C', '/c', { openapi: false })
      .define('D', '/d', { response: { 204: null }, openapi: { summary: 'D' } });
    const document = documentOf(api);
    expect(operationsOf(document).map(({ at }) => at)).to.eql(['get /', 'get /d']);
    expect(document.paths['/d'].get).to.eql({
      operationId: 'D',
      summary: 'D',
      responses: { 204: { description: 'No Content' } },
    });
    expect(JSON.stringify(document)).to.not.match(/Secret|"links"/);
  });

  it("gives the document its members: the call's over the api's", () => {
    const securitySchemes = { key: { type: 'http', scheme: 'bearer' } };
    const openapi = {
      info: { title: 'Shop', description: 'Old' },
      tags: [{ name: 'A' }],
      components: { securitySchemes },
    };
    const api = hateoas({ openapi }).post('/', { body: ITEM }, echo);
    const document = api.openapi({ document: { info: { description: 'New' }, security: [{ key: [] }] } });
    expect(document).to.deep.include({
      info: { title: 'Shop', version: '1.0', description: 'New' },
      tags: openapi.tags,
      security: [{ key: [] }],
    });
    expect(document.components).to.deep.include({ securitySchemes }).and.have.nested.property('schemas.Problem');
    expect(document.paths['/'].post).to.not.have.property('tags');
    document.tags.pop();
    expect(api.openapi()).to.deep.include({ info: { ...openapi.info, version: '1.0' }, tags: [{ name: 'A' }] });
  });
});
