import { expect } from 'chai';
import { explorer, hal, hateoas, Router } from 'express-hypermedia';
import { z } from 'zod';
import { echo, errorOf } from '../support/apps.mjs';

describe('a malformed option', () => {
  for (const [words, declare] of [
    ['but its item 1 is a function', () => hateoas({ formats: [hal, explorer] })],
    ['not an instance of ZodObject', () => hateoas().get('/:id', { params: z.object({ id: z.string() }) }, echo)],
    ['these items do not go together', () => Router({ version: ['1.0', '2.0+'] })],
    ['or remove it here', () => Router({ version: '2.0+' }).get('/', { version: '1.0' }, echo)],
  ]) {
    it(`says "${words}"`, () => {
      expect(errorOf(declare, 'INVALID_OPTION').message).to.include(words);
    });
  }
});
