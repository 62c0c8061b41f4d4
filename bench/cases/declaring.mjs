// What routes cost when an app starts.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import express from 'express';
import { connect } from '../connection.mjs';
import { OURS } from '../measure.mjs';

const ROUTES = 1000;
const handler = (req, res) => res.json(req.params);

function named({ hateoas }) {
  const api = hateoas();
  for (let index = 0; index < ROUTES; index++) api.get(`/things${index}/:id`, { name: `Get${index}` }, handler);
  return api;
}

function plain() {
  const router = express.Router();
  for (let index = 0; index < ROUTES; index++) router.get(`/things${index}/:id`, handler);
  return router;
}

const contenderOf = (declare) => (build) => ({
  async output() {
    const { status, body } = await connect(express().use(declare(build))).read({ url: `/things${ROUTES - 1}/7` });
    return { status, body };
  },
  run(count) {
    // An app keeps its routes, so neither side's may be collected during its turn.
    return Array.from({ length: count }, () => declare(build));
  },
});

function startWith(...args) {
  const script = fileURLToPath(new URL('cold-start.cjs', import.meta.url));
  const start = () => JSON.parse(execFileSync(process.execPath, [script, ...args], { encoding: 'utf8' }));
  return { output: () => start().response, spent: () => start().spent };
}

export const DECLARING_CASES = {
  'cold-start': {
    work: 'A new process with 200 routes and `verify()`, up to its first response',
    rounds: 21,
    warmUpRounds: 0,
    contenders: { [OURS]: (_build, dist) => startWith(dist), 'plain Express': () => startWith() },
  },
  declare: {
    work: 'Declaring 1,000 named routes',
    batch: 2,
    warmUpRounds: 10,
    rounds: 21,
    // Or one side would pay for collecting the other's routes.
    beforeTurn: () => globalThis.gc(),
    contenders: { [OURS]: contenderOf(named), '`express.Router`': contenderOf(plain) },
  },
};
