// A process that holds the contenders of one case, ours from one build, and does what its parent asks.
// Two builds in one process would slow each other down, and not by the same amount.
import { writeFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { createRequire } from 'node:module';
import { CASES } from './cases/index.mjs';

const [name, dist] = process.argv.slice(2);
const { batch, contenders, beforeTurn } = CASES[name];
const build = createRequire(import.meta.url)(dist);
const made = Object.fromEntries(Object.entries(contenders).map(([each, make]) => [each, make(build, dist)]));

const TASKS = {
  output: (contender) => contender.output(),

  /**
   * Microseconds for each piece of work. The clock also counts other processes, and CPU time also counts V8's other
   * threads, so the lesser of the two is nearer to the work itself.
   */
  async turn({ run, spent }) {
    if (spent) return spent();
    beforeTurn?.();
    const [usage, start] = [process.cpuUsage(), performance.now()];
    await run(batch);
    const elapsed = (performance.now() - start) * 1000;
    const { user, system } = process.cpuUsage(usage);
    return Math.min(elapsed, user + system) / batch;
  },

  async profile({ run }, turns) {
    if (!run) return `${name} runs in other processes, and has no profile.`;
    const session = new Session();
    session.connect();
    await session.post('Profiler.enable');
    await session.post('Profiler.setSamplingInterval', { interval: 250 });
    await session.post('Profiler.start');
    await run(batch * turns);
    const { profile } = await session.post('Profiler.stop');
    writeFileSync(`${name}.cpuprofile`, JSON.stringify(profile));
    return `Wrote ${name}.cpuprofile.`;
  },
};

process.on('message', async ([task, contender, ...args]) => process.send(await TASKS[task](made[contender], ...args)));
