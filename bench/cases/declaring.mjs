// What routes cost when an app starts.
import express from 'express';
import { hateoas } from 'express-hypermedia';
import { connect } from '../connection.mjs';
import { OURS } from '../measure.mjs';

const ROUTES = 1000;
const handler = (req, res) => res.json(req.params);

function named() {
  const api = hateoas();
  for (let index = 0; index < ROUTES; index++) api.get(`/things${index}/:id`, { name: `Get${index}` }, handler);
  return api;
}

function plain() {
  const router = express.Router();
  for (let index = 0; index < ROUTES; index++) router.get(`/things${index}/:id`, handler);
  return router;
}

const contenderOf = (declare) => () => ({
  async output() {
    const { status, body } = await connect(express().use(declare())).read({ url: `/things${ROUTES - 1}/7` });
    return { status, body };
  },
  run(count) {
    // An app keeps its routes, so neither side's may be collected during its turn.
    return Array.from({ length: count }, declare);
  },
});

export const DECLARING_CASES = {
  declare: {
    work: 'Declaring 1,000 named routes',
    goals: { '`express.Router`': 0.33 },
    batch: 2,
    // Or one side would pay for collecting the other's routes.
    beforeTurn: () => globalThis.gc(),
    contenders: { [OURS]: contenderOf(named), '`express.Router`': contenderOf(plain) },
  },
};
