import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startBrowser } from '../support/browser.mjs';
import { scratchFolder, walker } from '../support/demo.mjs';
import { projectWith } from '../support/packed.mjs';

const FILES = {
  'shop.js': readFileSync('test/support/tea-shop.cjs', 'utf8'),
  'server.js': `const server = require('./shop').createShop().app.listen(0, '127.0.0.1', () => process.send(server.address().port));`,
};

const GUIDE = readFileSync('docs/guides/deployment.md', 'utf8');
const FLAGS = /^npx esbuild server\.js (.+) --outfile=/m.exec(GUIDE)[1].split(' ');
const BANNER = /^--banner:js=".+"$/m.exec(GUIDE)[0].replaceAll('"', '');
const BUNDLES = {
  'that keeps names, on Express 5': [5, 'server.cjs', ['--keep-names']],
  'for ES2017, on Express 4': [4, 'server.cjs', ['--target=es2017']],
  'that is an ES module, on Express 5': [5, 'server.mjs', ['--format=esm', BANNER]],
};

for (const [name, [major, file, flags]] of Object.entries(BUNDLES)) {
  describe(`a minified bundle ${name}, with no node_modules`, () => {
    let child, browser, base;

    before(async () => {
      const entry = join(projectWith(major, FILES).folder, 'server.js');
      const cwd = scratchFolder();
      const args = [entry, ...FLAGS, ...flags, `--outfile=${join(cwd, file)}`, '--log-level=warning'];
      expect(spawnSync('node_modules/.bin/esbuild', args, { encoding: 'utf8' })).to.include({ status: 0, stderr: '' });
      child = spawn(process.execPath, [file], { cwd, env: {}, stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
      const [port] = await Promise.race([once(child, 'message'), once(child, 'exit')]);
      expect(child.exitCode).to.equal(null);
      base = `http://127.0.0.1:${port}/api`;
      browser = await startBrowser();
    });

    after(() => (child?.kill(), browser?.close()));

    it('checks bodies, and gives links that work', async () => {
      const { walk, follow } = walker(`${base}/v1/teas`);
      const { create } = (await walk()).links;
      const refused = await follow(create, { name: 'Sencha', grower: 'nobody' });
      expect([refused.status, refused.data.errors[0].pointer]).to.eql([422, '#/grower']);
      const { headers } = await follow(create, { name: 'Sencha' });
      expect((await follow({ href: headers.get('location') })).data.name).to.equal('Sencha');
    });

    it('writes OpenAPI and lists its routes', async () => {
      const { data } = await walker(`${base}/openapi.json`).walk();
      const operations = Object.values(data.paths).flatMap(Object.values);
      expect(operations.map(({ operationId }) => operationId)).to.include.members(['ListTeas', 'CreateTea', 'GetTea']);
      expect(await (await fetch(`${base}/routes`, { headers: { accept: 'text/html' } })).text()).to.include(
        'CreateTea',
      );
    });

    it('has an explorer that submits a form in Chromium', async () => {
      const page = await browser.newPage();
      page.setDefaultTimeout(15_000);
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      await page.goto(`${base}/v1/teas`);
      const form = page.locator('form[data-rel=create]');
      await form.getByLabel('name').fill('Assam');
      await form.getByRole('button').click();
      await form.getByRole('status').getByRole('link').click();
      await page.getByRole('heading', { level: 1, name: /teas\/\d+$/ }).waitFor();
      expect(await page.locator('dt:text-is("name") + dd').textContent()).to.equal('Assam');
      expect(faults).to.eql([]);
    });
  });
}
