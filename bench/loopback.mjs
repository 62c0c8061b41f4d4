import { once } from 'node:events';
import http from 'node:http';

/** Serves an app on loopback in this process, with a client that keeps its connections. */
export async function listen(app) {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const agent = new http.Agent({ keepAlive: true });
  const { port } = server.address();
  return {
    server,
    async get(path, headers) {
      const [response] = await once(http.get({ host: '127.0.0.1', port, path, headers, agent }), 'response');
      return { status: response.statusCode, body: Buffer.concat(await response.toArray()).toString() };
    },
    close() {
      agent.destroy();
      server.close();
    },
  };
}

/** Runs `task` for each index below `count`, `width` at a time. */
export async function inParallel(width, count, task) {
  let next = 0;
  const work = async () => {
    while (next < count) await task(next++);
  };
  await Promise.all(Array.from({ length: width }, work));
}
