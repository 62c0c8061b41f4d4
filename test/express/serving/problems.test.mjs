import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { echo, expectProblem, serve } from '../../support/apps.mjs';

describe('onProblem', () => {
  const fail = () => {
    throw new Error('No template.');
  };
  for (const [what, onProblem] of Object.entries({ throws: fail, rejects: async () => fail() })) {
    it(`hands over to the error handler if it ${what}`, async () => {
      const { status, body } = await serve(hateoas({ onProblem }).get('/', { allow: () => false }, echo)).get('/api');
      expect([status, body.message]).to.eql([500, 'No template.']);
    });
  }
});

describe('a version that the api lacks', () => {
  it('is a problem before any middleware of a versioned api runs', async () => {
    const api = hateoas({ version: '1.0' })
      .use((_req, res) => res.json('ran'))
      .get('/a', echo);
    expectProblem(await serve(api).get('/api/a?api-version=2.0'), 400, 'UnsupportedApiVersion');
  });
});
