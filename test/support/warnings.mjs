// Mocha's root hooks that fail a run in which the process gave a warning.
import { setImmediate } from 'node:timers/promises';

const leaked = [];
let running = 'no test';
process.on('warning', (warning) => leaked.push(`${running}: ${warning.code ?? warning.name}: ${warning.message}`));

export const mochaHooks = {
  beforeEach() {
    running = this.currentTest.fullTitle();
  },
  // At the end, since a failure in `afterEach` would keep the other tests from running.
  async afterAll() {
    await setImmediate();
    if (leaked.length === 0) return;
    throw new Error(`Warnings leaked. Expect each one, with emittedBy() or onWarning.\n${leaked.join('\n')}`);
  },
};
