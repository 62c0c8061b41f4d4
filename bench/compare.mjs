// Times one case beside its peers, or profiles our side of it.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { CASES } from './cases/index.mjs';
import { format, goal, median, medianRange, OURS, printTable, ratiosOf, sampleRounds } from './measure.mjs';

/** Two processes with one build differ by about this share, as each is compiled in its own way. */
const NOISE = 0.04;

const { name, profile: isProfile, quick, against, againstDist } = JSON.parse(process.argv[2]);
const { work, goals = {}, contenders, warmUpRounds = 40, rounds: allRounds = 61 } = CASES[name];
const rounds = Math.ceil(allRounds / (quick ? 3 : 1));

const children = [];
const takeTurn = (ask) => ask('turn');

/** Starts the contenders with one build, and warms them up. It gives, for each, the function that sets it a task. */
async function start(dist) {
  const child = fork(new URL('contenders.mjs', import.meta.url), [name, dist]);
  children.push(child.on('exit', (code) => code === 0 || process.exit(1)));
  const askerOf =
    (contender) =>
    async (task, ...args) => {
      child.send([task, contender, ...args]);
      return (await once(child, 'message'))[0];
    };
  const askers = Object.fromEntries(Object.keys(contenders).map((contender) => [contender, askerOf(contender)]));
  const expected = await askers[OURS]('output');
  for (const [peer, ask] of Object.entries(askers)) {
    assert.deepEqual({ [peer]: await ask('output') }, { [peer]: expected });
  }
  await sampleRounds(warmUpRounds, askers, takeTurn);
  return askers;
}

async function compare(askers) {
  const otherBuild = `this package at ${against}`;
  if (against) askers[otherBuild] = (await start(againstDist))[OURS];

  const { [OURS]: ours, ...peers } = await sampleRounds(rounds, askers, takeTurn);
  const timeOf = (samples) => format(median(samples), median(samples) < 100 ? 2 : 0);
  const rows = Object.entries(peers).map(([peer, theirs]) => {
    const ratios = ratiosOf(theirs, ours);
    const [low, high] = medianRange(ratios);
    const verdict =
      peer === otherBuild
        ? (high < 1 - NOISE && 'slower') || (low > 1 + NOISE && 'faster') || 'level'
        : goals[peer] && goal(String(goals[peer]), median(ratios) >= goals[peer]);
    const range = `${format(low, 2)} to ${format(high, 2)}`;
    return [peer, timeOf(ours), timeOf(theirs), format(median(ratios), 2), range, verdict ?? ''];
  });
  console.log(`${name}: ${work}\n`);
  printTable(['Beside', 'Ours (µs)', 'Theirs (µs)', 'Ratio', '95% range', 'Goal'], rows);
}

const askers = await start(fileURLToPath(new URL('../dist', import.meta.url)));
if (isProfile) console.log(await askers[OURS]('profile', rounds));
else await compare(askers);
for (const child of children) child.disconnect();
