import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import Joi from 'joi';
import * as v from 'valibot';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { expectVerdicts } from '../support/verdicts.mjs';

const SHORT = 'Password is too short';

/** Each row is a schema, a value that it refuses, and the detail. */
async function expectDetails(objectOf, rows) {
  for (const [password, value, detail] of rows) {
    await expectVerdicts(objectOf({ password }), [[{ password: value }, `#/password ${detail}`]]);
  }
}

describe("the detail of a library's issue", () => {
  it("keeps Valibot's reason, without the value", () =>
    expectDetails(v.object, [
      [v.pipe(v.string(), v.email()), 'hunter2', 'Invalid email'],
      [v.pipe(v.string(), v.email()), 'a: Received "b"\n'.repeat(999), 'Invalid email'],
      [v.pipe(v.number(), v.minValue(18)), 17, 'Invalid value: Expected >=18'],
      [v.picklist(['admin', 'user']), 'admi', 'Invalid type: Expected ("admin" | "user")'],
      [v.number(), 'hunter2', 'Invalid type: Expected number'],
      [v.pipe(v.string(), v.minLength(12, SHORT)), 'short', SHORT],
    ]));

  it('is a text of the app that holds the value by chance, in a schema that Valibot has wrapped', () =>
    expectDetails(
      (entries) => toStandardJsonSchema(v.object(entries)),
      [[v.pipe(v.string(), v.minLength(12, SHORT)), 'short', SHORT]],
    ));

  it("keeps Zod's reason, where it holds the value by chance", async () => {
    await expectDetails(z.object, [
      [z.number().positive(), 0, 'Too small: expected number to be >0'],
      [z.number().lt(1.5), 1.5, 'Too big: expected number to be <1.5'],
      [z.number(), 'string', 'Invalid input: expected number, received string'],
      [z.enum(['admin', 'user']), 'Admin', 'Invalid option: expected one of "admin"|"user"'],
      [z.email(), 'email', 'Invalid email address'],
      [z.string().min(12, SHORT), 'password', SHORT],
      [z.string().min(12, SHORT).optional(), 'word', SHORT],
      [z.string().refine(() => false, SHORT), 'Password', SHORT],
      [z.string().superRefine((_text, context) => context.addIssue(SHORT)), 'password', SHORT],
    ]);
    await expectDetails(z3.object, [
      [z3.number().positive(), 0, 'Number must be greater than 0'],
      [z3.enum(['a', 'b']), 'hunter2', "Invalid enum value. Expected 'a' | 'b'"],
      [z3.string().min(12, SHORT), 'short', SHORT],
    ]);
  });

  it("keeps ArkType's and Joi's reason", async () => {
    await expectDetails(type, [
      ['number > 18', 18, 'must be more than 18'],
      ['string.email', 'email', 'must be an email address'],
    ]);
    await expectDetails(Joi.object.bind(Joi), [
      [Joi.string().pattern(/^\d+$/), 'hunter2', '"password" fails to match the required pattern: /^\\d+$/'],
      [Joi.string().min(12), 'password', '"password" length must be at least 12 characters long'],
      [Joi.number().greater(0), 0, '"password" must be greater than 0'],
    ]);
  });

  it('is "is not valid" where the app has put the value in its message', async () => {
    const quote = ({ input }) => `${input} is too common`;
    await expectDetails(z.object, [
      [z.string().min(12, { error: quote }), 'password', 'is not valid'],
      [z.number().positive({ error: quote }), 0, 'is not valid'],
    ]);
    await expectDetails(v.object, [
      [v.pipe(v.string(), v.minLength(12, quote)), 'password', 'is not valid'],
      [v.number((issue) => `Invalid ${issue.input}: Received ${issue.received}`), 'hunter2', 'is not valid'],
    ]);
    const narrowed = type('string').narrow((text, context) => context.mustBe(`other than ${text}`));
    await expectDetails(type, [[narrowed, 'hunter2', 'is not valid']]);
  });
});
