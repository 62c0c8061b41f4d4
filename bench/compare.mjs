// Times one case beside its peers, or profiles our side of it.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { CASES } from './cases/index.mjs';
import { format, goal, median, OURS, printTable, quantile, ratiosOf, sampleRounds } from './measure.mjs';

const [WARM_UP_ROUNDS, ROUNDS] = [20, 61];

const [name, flag] = process.argv.slice(2);
const { work, batch, goals = {}, contenders, beforeTurn } = CASES[name];

/** Microseconds for each piece of work. */
async function turnOf({ run }) {
  beforeTurn?.();
  const start = performance.now();
  await run(batch);
  return ((performance.now() - start) * 1000) / batch;
}

async function compare() {
  const made = Object.fromEntries(Object.entries(contenders).map(([peer, make]) => [peer, make()]));
  const expected = await made[OURS].output();
  for (const [peer, { output }] of Object.entries(made)) {
    assert.deepEqual({ [peer]: await output() }, { [peer]: expected });
  }

  await sampleRounds(WARM_UP_ROUNDS, made, turnOf);
  const { [OURS]: ours, ...peers } = await sampleRounds(ROUNDS, made, turnOf);
  const timeOf = (samples) => format(median(samples), median(samples) < 100 ? 2 : 0);
  const rows = Object.entries(peers).map(([peer, theirs]) => {
    const ratios = ratiosOf(theirs, ours);
    const middleHalf = [0.25, 0.75].map((share) => format(quantile(ratios, share), 2)).join(' to ');
    const met = peer in goals ? goal(String(goals[peer]), median(ratios) >= goals[peer]) : '';
    return [peer, timeOf(ours), timeOf(theirs), format(median(ratios), 2), middleHalf, met];
  });
  console.log(`${name}: ${work}\n`);
  printTable(['Beside', 'Ours (µs)', 'Theirs (µs)', 'Ratio', 'Half of the rounds', 'Goal'], rows);
}

async function profile() {
  const ours = { [OURS]: contenders[OURS]() };
  await sampleRounds(WARM_UP_ROUNDS, ours, turnOf);
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 250 });
  await session.post('Profiler.start');
  await sampleRounds(ROUNDS, ours, turnOf);
  const { profile } = await session.post('Profiler.stop');
  writeFileSync(`${name}.cpuprofile`, JSON.stringify(profile));
  console.log(`Wrote ${name}.cpuprofile.`);
}

await (flag === '--profile' ? profile() : compare());
