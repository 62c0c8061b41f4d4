import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';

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
