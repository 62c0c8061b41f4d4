import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { expect } from 'chai';
import * as v from 'valibot';
import { z } from 'zod';
import { runNode } from '../support/command.mjs';
import { posterFor } from '../support/verdicts.mjs';

describe("a body that lacks very many keys of a library's schema", () => {
  it('gets 422 from a process with a heap of 256 MB', async function () {
    this.timeout(120_000);
    const { code, stdout, stderr } = await runNode(['--max-old-space-size=256', 'test/support/empty-rows.mjs']);
    expect(code, stderr).to.equal(0);
    const results = JSON.parse(stdout);
    expect(results).to.include.keys('Zod', 'Valibot', 'ArkType');
    for (const [name, { status, detail, errors }] of Object.entries(results)) {
      expect([status, errors > 0], name).to.eql([422, true]);
      expect(detail, name).to.include('Only the first errors');
    }
  });

  const row = z.object({ a: z.string(), b: z.string(), c: z.string() });
  const lenient = z.array(row.catch(null));
  const rows = Array(1000).fill({});
  const blameFirstRow = (all, context) =>
    all.length < 1000 && context.addIssue({ code: 'custom', message: 'needs more', path: [0, 'a'] });
  const valibotRow = v.object({ a: v.string(), b: v.string(), c: v.string() });
  const passing = {
    'catches each row': lenient,
    'has a least length': lenient.min(1000),
    'has a rule on the whole that blames one row': lenient.superRefine(blameFirstRow),
    'fills the rows in first': z.array(z.preprocess(() => ({ a: '', b: '', c: '' }), row)),
    'has another form that takes the whole': z.union([z.array(row), z.array(z.unknown()).length(1000)]),
    "has Valibot's fallback": toStandardJsonSchema(v.pipe(v.array(v.fallback(valibotRow, null)), v.length(1000))),
  };
  for (const [what, schema] of Object.entries(passing)) {
    it(`passes whole if the schema ${what}`, async () => {
      expect((await posterFor(schema)(rows).expect(200)).body).to.have.length(1000);
    });
  }

  it('is checked once if each row fits one form of a union', async () => {
    let calls = 0;
    const schema = z.array(z.union([row, z.object({ d: z.number() })])).refine(() => ++calls);
    await posterFor(schema)(Array(1000).fill({ d: 1 })).expect(200);
    expect(calls).to.equal(1);
  });
});
