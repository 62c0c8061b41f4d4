import fc from 'fast-check';

/** `count` is for CI, which sets RUNS_TIMES to 8. `npm test` draws an eighth of its cases. */
export const scaled = (count) => (count / 8) * Number(process.env.RUNS_TIMES ?? 1);

/** Seeded, so that CI always sees the same cases. SEED tries others. */
export const runs = (count) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: Math.ceil(scaled(count)),
});

/** Text made of these pieces. */
export const textOf = (pieces, maxLength = 8) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));

/** Any text, with plenty of what is special in a URL or in JSON. */
export const text = fc.oneof(
  textOf([...'./\\%?#&=+-:;~ "\'{}a2F\n\t', '%2e', '%2F', 'é', '😀', '\ud800'], 4),
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.string({ minLength: 1, maxLength: 6 }),
);
