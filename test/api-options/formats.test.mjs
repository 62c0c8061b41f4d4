import { expect } from 'chai';
import { hal, halForms, hateoas } from 'express-hypermedia';
import { serve } from '../support/apps.mjs';
import { CHROME, client, FORMS, HAL, JSON_TYPE, SIREN } from '../support/formats.mjs';

describe('the choice among formats', () => {
  // Accept, and the type for res.resource and for res.json.
  const choices = [
    [undefined, HAL, JSON_TYPE],
    ['*/*', HAL, JSON_TYPE],
    ['application/*', HAL, JSON_TYPE],
    ['image/png', HAL, JSON_TYPE],
    [';;,"', HAL, JSON_TYPE],
    ['application/json, text/plain, */*', JSON_TYPE, JSON_TYPE],
    ['Application/HAL+JSON;v=1.0', HAL, HAL],
    [`${HAL};q=0.5, */*`, JSON_TYPE, JSON_TYPE],
    [`${HAL};q=0, application/*;q=0.1`, JSON_TYPE, JSON_TYPE],
    [`${HAL};q=0.9, ${SIREN}`, SIREN, SIREN],
    [`${FORMS}, ${HAL};q=0.9, ${SIREN};q=0.8`, FORMS, FORMS],
    ['text/*', 'text/html', JSON_TYPE],
    [CHROME, 'text/html', 'text/html'],
  ];
  for (const [accept, ofResource, ofJson] of choices) {
    it(`follows ${accept}`, async () => {
      const get = (url) => client().raw(url, { headers: accept && { accept } });
      const responses = [await get('/api/items/1'), await get('/api/json'), await get('/api/array')];
      expect(responses.map(({ headers }) => headers['content-type'])).to.eql(
        [ofResource, ofJson, JSON_TYPE].map((type) => `${type}; charset=utf-8`),
      );
      expect(responses[0].headers.vary.split(', ').filter((name) => name === 'Accept')).to.have.length(1);
    });
  }

  it('goes to the next where one declines', async () => {
    expect((await client().get('/api/items').accept(`${FORMS}, ${SIREN};q=0.5`)).type).to.equal(SIREN);
    expect((await client([halForms]).get('/api/items').accept(FORMS)).type).to.equal(HAL);
  });

  it("takes a user's own format, and only those that are listed", async () => {
    const csv = {
      mediaTypes: ['text/csv'],
      render: ({ data, links }, req) => `${data.id},${req.namedRoutes.of(links.update).title}`,
    };
    expect((await client([csv, hal]).get('/api/items/1').accept('text/csv')).text).to.equal('1,Edit');
    expect((await client([csv, hal]).get('/api/items/1').accept(SIREN)).type).to.equal(HAL);
    expect((await client([csv]).get('/api/items/1')).type).to.equal('text/csv');
  });
});

describe('a format that declines', () => {
  it('gives way to HAL, also where it is the only one', async () => {
    const api = hateoas({ formats: [{ mediaTypes: ['text/csv'], render: () => undefined }] });
    api.get('/', (_req, res) => res.resource({ id: 1 }));
    const { type, body } = await serve(api).get('/api').accept('text/csv');
    expect([type, body]).to.eql([hal.mediaTypes[0], { id: 1, _links: { self: { href: '/api' } } }]);
  });
});

describe("a user's format", () => {
  const responseOf = (render) => {
    const api = hateoas({ formats: [{ mediaTypes: ['text/plain'], render }] });
    return serve(api.get('/', (_req, res) => res.resource({}))).raw('/api');
  };

  it('may give bytes, but no promise', async () => {
    expect((await responseOf(() => Buffer.from('a'))).text).to.equal('a');
    expect((await responseOf(async () => 'a')).body.thrown).to.equal('INVALID_OPTION');
  });
});
