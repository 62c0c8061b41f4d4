import { expect } from 'chai';
import { runNode } from '../support/command.mjs';

// express-async-errors patches Express 4 for the whole process, so it gets one of its own.
const SCRIPT = `
  require('./test/support/use-express4.cjs');
  const Module = require('node:module');
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (name, ...rest) => resolve(name.replace(/^express\\//, 'express4/'), ...rest);
  require('express-async-errors');
  const express = require('express');
  const { hateoas, Router } = require('express-hypermedia');
  const users = Router().get('/:id', { name: 'User' }, () => {});
  const app = express().use('/api', hateoas().post('/login', () => {}).use('/users', users));
  console.log(JSON.stringify(require('express-list-endpoints')(app).map(({ methods, path }) => methods + ' ' + path)));
`;

it('express-list-endpoints finds the routes beside express-async-errors', async () => {
  const { stdout, stderr } = await runNode(['-e', SCRIPT]);
  expect(stderr).to.equal('');
  expect(JSON.parse(stdout)).to.eql(['POST /api/login', 'GET /api/users/:id']);
});
