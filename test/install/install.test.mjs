// These install from the npm registry, as a new user does.
import { cpSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { scratchFolder } from '../support/demo.mjs';
import { install, run } from '../support/install.mjs';
import { pack, writeFiles } from '../support/packed.mjs';
import { expectExampleToWork } from '../support/readme.mjs';

/** The working tree as a repository of its own, with nothing built. */
function gitUrl() {
  const folder = scratchFolder();
  cpSync('.', folder, {
    recursive: true,
    filter: (path) => !['.git', 'node_modules', 'dist'].includes(basename(path)),
  });
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Test');
  return `git+${pathToFileURL(folder)}`;
}

describe('a new app', () => {
  const sources = {
    'the tarball, with Express 5': () => [pack(), 'express@5'],
    'the tarball, with the oldest Express 4 that is supported': () => [pack(), 'express@4.17.0'],
    'a git URL': () => [gitUrl(), 'express'],
  };
  for (const [name, packages] of Object.entries(sources)) {
    it(`installs ${name}, and runs the README's example and the command`, async () => {
      const folder = install(...packages());
      await expectExampleToWork(folder);
      const source = `import { hateoas } from 'express-hypermedia';
        export const api: unknown = hateoas().get('/', { name: 'Root' }, () => {});`;
      writeFiles(folder, { 'api.ts': source });
      expect(run(folder, 'npx', '--no', 'express-hypermedia', 'routes', 'api.ts')).to.match(/GET +\/ +Root +api.ts:2/);
    });
  }

  it('is tested under Jest', async () => {
    const folder = install(pack(), 'express', 'jest@29', 'supertest');
    writeFiles(folder, {
      'app.test.js': `
        const express = require('express');
        const request = require('supertest');
        const { explorer, hal, hateoas } = require('express-hypermedia');

        test('creates', async () => {
          const body = { type: 'object', properties: { id: { type: 'integer' } } };
          const api = hateoas({ formats: [hal, explorer()] })
            .get('/:id', { name: 'Item', params: { id: /\\d+/ } }, (req, res) => res.resource({}))
            .post('/', { body }, (req, res) => res.createdAtRoute('Item', req.valid.body));
          api.verify();
          const client = () => request(express().use('/api', api));
          const { headers } = await client().post('/api').send({ id: 7 }).expect(201);
          expect(headers.location).toBe('/api/7');
          await client().get(headers.location).accept('text/html').expect(200).expect('Content-Type', /html/);
          expect(api.routes()[0].source).toBe('app.test.js:9');
        });`,
    });
    const { code, stderr } = await runNode(['node_modules/jest/bin/jest.js', '--no-cache'], { cwd: folder });
    expect(code, stderr).to.equal(0);
    expect(stderr).to.include('1 passed');
  });

  it('is tested under Jest 26, in its default environment and in that for Node', async () => {
    const folder = install(pack(), 'express@4', 'jest@26', 'supertest@4');
    writeFiles(folder, {
      'shop.js': readFileSync('test/support/tea-shop.cjs', 'utf8'),
      'app.test.js': `
        const request = require('supertest');
        const { createShop } = require('./shop');

        test('creates, and serves each link and tool', async () => {
          const { app, api } = createShop({ baseUrl: 'request', allowedHosts: ['127.0.0.1'] });
          const { headers } = await request(app).post('/api/v1/teas').send({ name: 'Sencha' }).expect(201);
          expect(headers.location).toMatch(/^http:..127.0.0.1:\\d+.api.v1.teas.1$/);
          const { pathname } = new URL(headers.location);
          expect((await request(app).get(pathname).expect(200)).body.name).toBe('Sencha');
          await request(app).post('/api/v1/teas').send({ name: 1 }).expect(422);
          for (const type of ['text/html', 'application/prs.hal-forms+json', 'application/vnd.siren+json']) {
            expect((await request(app).get('/api/v1/teas').accept(type).expect(200)).type).toBe(type);
          }
          const { body } = await request(app).get('/api/openapi.json').expect(200);
          expect(JSON.stringify(body.paths)).toContain('"minLength":1');
          await request(app).get('/api/routes').accept('text/html').expect(200, /CreateTea/);
          expect(api.routes()[0].source).toMatch(/^shop.js:\\d+$/);
        });`,
    });
    for (const flags of [[], ['--env=node']]) {
      const { code, stderr } = await runNode(['node_modules/jest/bin/jest.js', '--no-cache', ...flags], {
        cwd: folder,
      });
      expect(code, stderr).to.equal(0);
      expect(stderr).to.include('1 passed');
    }
  });
});
