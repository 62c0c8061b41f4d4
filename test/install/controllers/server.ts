// MODE is "linked", "plain" (without the package), or "unmounted" (routeOptions on a plain router).
import type { AddressInfo } from 'node:net';
import express, { type ErrorRequestHandler, type Router } from 'express';
import { hateoas } from 'express-hypermedia';

export const api = hateoas();

const answerError: ErrorRequestHandler = (error, _req, res, _next) => {
  if (error.code === 'ERR_HTTP_HEADERS_SENT') console.error(error);
  if (!res.headersSent) res.status(error.status ?? 500).json({ code: error.code, fields: error.fields });
};

export function start(register: (router: Router) => void, { parsesBodies }: { parsesBodies: boolean }): void {
  const { MODE } = process.env;
  const router = MODE === 'plain' || MODE === 'unmounted' ? express.Router() : api;
  register(router);
  api.verify({ strict: 'all' });
  if (!MODE) return; // A command is loading the api.
  const app = express();
  if (parsesBodies) app.use(express.json());
  app.use('/api', router, answerError);
  const server = app.listen(0, '127.0.0.1', () => console.log((server.address() as AddressInfo).port));
}
