import { expect } from 'chai';
import { hateoas, Router } from 'express-hypermedia';
import { z } from 'zod';
import { errorOf, serve } from '../support/apps.mjs';

const having = (key) => ({ type: 'object', required: [key], properties: { [key]: { type: 'string' } } });

/** It answers with the status of its path, and a body with the one key that follows. */
const send = (req, res) => res.status(Number(req.params.status)).json({ [req.params.key]: 'text' });

function shop() {
  const warnings = [];
  const inner = Router({ response: { 409: z.object({ inner: z.string() }) } })
    .get('/own/:status/:key', { name: 'Own', response: { 200: having('own'), 404: having('own') } }, send)
    .get('/bare/:status/:key', send);
  const outer = Router({ response: { 404: having('outer'), 409: having('outer') } }).use(inner);
  const api = hateoas({
    response: { 404: having('api'), 500: having('api') },
    checkResponses: true,
    onWarning: (warning) => warnings.push(warning),
  });
  api.use(outer).get('/beside/:status/:key', send);
  const client = serve(api);
  const codesFor = async (path) => {
    await client.get(`/api/${path}`);
    return warnings.splice(0).map(({ code }) => code);
  };
  return { api, codesFor };
}

const MERGED = {
  own: { 200: 'own', 404: 'own', 409: 'inner', 500: 'api' },
  bare: { 404: 'outer', 409: 'inner', 500: 'api' },
  beside: { 404: 'api', 500: 'api' },
};

describe('response, on a Router or the api', () => {
  for (const [route, keys] of Object.entries(MERGED)) {
    it(`is merged by status for checkResponses, the nearest first: /${route}`, async () => {
      const { codesFor } = shop();
      for (const [status, key] of Object.entries(keys)) {
        expect(await codesFor(`${route}/${status}/${key}`), status).to.eql([]);
        expect(await codesFor(`${route}/${status}/other`), status).to.eql(['INVALID_RESPONSE']);
      }
    });

    it(`is merged by status for OpenAPI, the nearest first: /${route}`, () => {
      const { responses } = shop().api.openapi({ title: 'Shop' }).paths[`/${route}/{status}/{key}`].get;
      for (const [status, key] of Object.entries(keys)) {
        expect(JSON.stringify(responses[status]), status).to.include(`"required":["${key}"]`);
      }
      expect('409' in responses).to.equal(409 in keys);
    });
  }

  it('leaves success undescribed where no 2xx is listed', async () => {
    const { api, codesFor } = shop();
    expect(await codesFor('bare/200/anything')).to.eql([]);
    expect(await codesFor('bare/201/anything')).to.eql([]);
    expect(await codesFor('own/201/own')).to.eql(['INVALID_RESPONSE']);
    const statuses = Object.keys(api.openapi({ title: 'Shop' }).paths['/bare/{status}/{key}'].get.responses);
    expect(statuses.filter((status) => /^2|default/.test(status))).to.have.length(1);
  });

  it('differs by mount, for a router that is mounted twice', () => {
    const shared = Router().get('/', () => {});
    const api = hateoas()
      .use('/a', Router({ response: { 410: null } }).use(shared))
      .use('/b', shared);
    const { paths } = api.openapi({ title: 'Shop' });
    expect(['/a', '/b'].map((path) => '410' in paths[path].get.responses)).to.eql([true, false]);
  });

  it('is refused unless it has schemas by status', () => {
    for (const create of [Router, hateoas]) {
      for (const response of [{ notFound: null }, { 404: 'Problem' }]) {
        expect(errorOf(() => create({ response }), 'INVALID_OPTION').message).to.include('response');
      }
    }
  });
});
