// Bodies that are costly to check, at the usual size and at ten times that, beside plain ajv. Each measurement has a
// process of its own, with a small heap and a time limit, since plain ajv does not always finish.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { COSTLY_BODIES, EMAIL, objectOf } from '../test/support/costly-bodies.mjs';
import { format, median, printTable, time } from './measure.mjs';

const HEAP_MB = 256;
const LIMIT_SECONDS = 5;
const ROUNDS = 15;

const line = objectOf({ sku: { type: 'string', maxLength: 20 }, count: { type: 'integer', minimum: 1 } });
const CASES = {
  ...COSTLY_BODIES,
  'An ordinary order': [
    objectOf({ email: EMAIL, lines: { type: 'array', items: line } }),
    (scale) => ({ email: 'ada@example.com', lines: Array(3000 * scale).fill({ sku: 'TEA-001', count: 2 }) }),
    true,
  ],
};

// Each gives a function from a parsed body to its errors as JSON, or to `undefined`.
const require = createRequire(import.meta.url);
const CHECKS = {
  ours(schema) {
    const { validate } = require('../dist/schemas/validate.js');
    return (body) => JSON.stringify(validate(schema, body, false).failures);
  },
  ajv(schema) {
    const Ajv = require('ajv/dist/2020');
    const fits = require('ajv-formats')(new Ajv({ allErrors: true, strict: false })).compile(schema);
    return (body) => (fits(body) ? undefined : JSON.stringify(fits.errors));
  },
};

function measure(contender, name, scale) {
  const [schema, bodyAt, isValid] = CASES[name];
  const check = CHECKS[contender](schema);
  check(null); // Compiles the schema.
  const text = JSON.stringify(bodyAt(Number(scale)));
  const samples = [];
  let errors;
  for (const start = performance.now(); samples.length < ROUNDS && performance.now() - start < 1000;) {
    const body = JSON.parse(text);
    samples.push(time(() => (errors = check(body))));
    assert.equal(errors === undefined, isValid);
  }
  console.log(format(median(samples), 2));
}

function inProcess(...args) {
  const command = [`--max-old-space-size=${HEAP_MB}`, fileURLToPath(import.meta.url), ...args];
  const options = { encoding: 'utf8', timeout: LIMIT_SECONDS * 1000, killSignal: 'SIGKILL' };
  const { status, stdout, stderr, error } = spawnSync(process.execPath, command, options);
  if (status === 0) return stdout.trim();
  assert.notEqual(args[0], 'ours', `${args.join(', ')}: ${error ?? stderr}`);
  if (error?.code === 'ETIMEDOUT') return `over ${LIMIT_SECONDS} s`;
  assert.match(stderr, /out of memory|Invalid string length/);
  return 'out of memory';
}

if (process.argv.length > 2) {
  measure(...process.argv.slice(2));
} else {
  const rows = Object.entries(CASES).map(([name, [, bodyAt]]) => [
    name,
    format(JSON.stringify(bodyAt(1)).length),
    ...Object.keys(CHECKS).flatMap((contender) => ['1', '10'].map((scale) => inProcess(contender, name, scale))),
  ]);
  printTable(['Checking a body (ms)', 'Bytes', 'Ours', 'Ours, ×10', 'Plain ajv', 'Plain ajv, ×10'], rows);
}
