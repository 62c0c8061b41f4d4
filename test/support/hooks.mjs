import { major, startServer, stopServer } from './apps.mjs';
import { mochaHooks as warnings } from './warnings.mjs';

export const mochaHooks = {
  async beforeAll() {
    console.log(`  Express ${major}`);
    await startServer();
  },
  beforeEach: warnings.beforeEach,
  afterAll: [stopServer, warnings.afterAll],
};
