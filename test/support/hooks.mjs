import { major, startServer, stopServer } from './apps.mjs';

export const mochaHooks = {
  async beforeAll() {
    console.log(`  Express ${major}`);
    await startServer();
  },
  afterAll: stopServer,
};
