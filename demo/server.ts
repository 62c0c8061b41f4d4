import type { AddressInfo } from 'node:net';
import express, { type NextFunction, type Request, type Response } from 'express';
import { sendProblem } from 'express-hypermedia';
import helmet from 'helmet';
import { api } from './api';
import { notFound } from './common';
import { staffToken } from './staff';
import { stop } from './stop';
import { file, open } from './store';

const port = process.env.PORT || '3000';
if (!/^\d+$/.test(port) || Number(port) > 65535) stop(`PORT is "${port}". Give a number from 0 to 65535.`);

try {
  open();
} catch (error) {
  const { message } = error as Error;
  const cure = message.includes('locked')
    ? `If no demo is running, remove ${file}.lock.`
    : 'Set SHOP_DB to another file.';
  stop(`Can't open ${file}: ${message}. ${cure}`);
}

const app = express();
app.set('trust proxy', 'loopback');
app.use(helmet());
app.get('/', (_req, res) => res.redirect('api'));
app.use('/api', api);
app.use((_req, res) => notFound(res));
app.use((error: unknown, _req: Request, res: Response, _next: NextFunction) => {
  console.error(error);
  sendProblem(res, 500, { detail: 'The shop failed.' });
});

const server = app.listen(Number(port), '127.0.0.1');

server.on('error', (error: NodeJS.ErrnoException) => {
  stop(
    error.code === 'EADDRINUSE' ? `Port ${port} is already in use. Choose another: PORT=3001 npm start` : error.message,
  );
});

server.on('listening', () => {
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/api`;
  console.log(`The shop is at ${url} (open it in a browser too).
Staff token: ${staffToken}
${process.env.LINK_KEY ? '' : 'Links to receipts end with this run. Set LINK_KEY to keep them.\n'}
  curl ${url}
  curl -i ${url}/v1/categories -H 'Content-Type: application/json' -d '{"name":"Cocoa"}'
  curl ${url}/v2/orders/2 -H 'Authorization: Bearer ${staffToken}'
`);
});

// A signal is then handled between two statements, never within one, which would leave the file locked.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(0));
