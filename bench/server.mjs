// Serves one contender of one work on loopback, until its parent lets go.
import express from 'express';
import { WORKS } from './apps.mjs';

const [work, contender] = process.argv.slice(2);
const server = express()
  .use('/api', WORKS[work].contenders[contender]())
  .listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
