// routeOptions on real tsoa and routing-controllers, compiled by tsc: the apps in controllers/, and those of the guide.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import request from 'supertest';
import { pages } from '../docs/pages.mjs';
import { runNode } from '../support/command.mjs';
import { install, run } from '../support/install.mjs';
import { pack, writeFiles } from '../support/packed.mjs';
import { onFreePort, startFile } from '../support/servers.mjs';

const FRAMEWORKS = ['tsoa', 'routing-controllers'];
const PACKAGES = ['tsoa@6', 'routing-controllers@0.11', 'class-transformer@0.5', 'class-validator@0.14'];
const TOOLS = ['reflect-metadata@0.2', 'typescript@5', '@types/node@20'];

const guide = pages.find(({ path }) => path === 'docs/guides/controllers.md').blocks;
const inGuide = (language) => guide.find((block) => block.language === language).code;

const compilerOptions = {
  strict: true,
  target: 'es2022',
  module: 'commonjs',
  esModuleInterop: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
  rootDir: '.',
  outDir: 'dist',
};

const tsoaConfig = (home, routes) =>
  JSON.stringify({
    entryFile: `${home}/teas.controller.ts`,
    controllerPathGlobs: [`${home}/*.controller.ts`],
    noImplicitAdditionalProperties: 'throw-on-extras',
    spec: { outputDirectory: 'dist' },
    routes: { routesDir: home, ...routes },
  });

const REQUESTS = [
  ...['/teas', '/teas/', '/teas?page=2', '/teas?page=two', '/teas/count', '/teas/1', '/teas/9', '/teas/one'],
  ...['/growers/a%2Fb', '/account', '/nowhere'],
]
  .flatMap((path) => ['get', 'head', 'patch'].map((method) => [method, path]))
  .concat([
    ['options', '/teas'],
    ['options', '/teas/1'],
    ['post', '/teas', { name: 'Bancha' }],
    ['post', '/teas', { name: 7 }],
    ['post', '/teas', '{'],
    ['put', '/teas/1', { name: 'Gyokuro' }],
    ['delete', '/teas/4'],
    ['get', '/teas?page=2'],
  ]);

const withoutLinks = ({ text, type }) =>
  text && /json/.test(type)
    ? JSON.stringify(JSON.parse(text, (key, value) => (key === '_links' ? undefined : value)))
    : text;

for (const major of [5, 4]) {
  describe(`controllers on Express ${major}`, () => {
    let folder;
    const command = (...args) =>
      runNode(['node_modules/express-hypermedia/dist/cli/main.js', ...args], { cwd: folder });

    let servers = [];
    async function start(file, MODE) {
      const server = await startFile(folder, file, { MODE });
      servers.push(server);
      return server.origin;
    }

    before(() => {
      folder = install(pack(), `express@${major}`, `@types/express@${major}`, ...PACKAGES, ...TOOLS);
      cpSync(new URL('controllers', import.meta.url), join(folder, 'shop'), { recursive: true });
      for (const { file, code } of guide.filter((block) => block.file)) {
        const names = file.includes('/') ? [file] : FRAMEWORKS.map((framework) => `${framework}/${file}`);
        for (const name of names) writeFiles(folder, { [`guide/${name}`]: onFreePort(code) });
      }
      writeFiles(folder, {
        'tsconfig.json': JSON.stringify({ compilerOptions, include: ['shop', 'guide'] }),
        'shop.json': tsoaConfig('shop/tsoa', { authenticationModule: 'shop/tsoa/authentication.ts' }),
        'guide.json': tsoaConfig('guide/tsoa'),
      });
      for (const config of ['shop.json', 'guide.json']) run(folder, 'npx', 'tsoa', 'routes', '-c', config);
      return runNode(['node_modules/typescript/bin/tsc'], { cwd: folder }).then(({ stdout }) =>
        expect(stdout).to.equal(''),
      );
    });

    afterEach('no server has printed a warning or an error', async () => {
      const printed = await Promise.all(servers.map(({ stop }) => stop()));
      servers = [];
      expect(printed.join('')).to.equal('');
    });

    for (const framework of FRAMEWORKS) {
      describe(`routeOptions in ${framework}`, () => {
        const main = `dist/shop/${framework}/main.js`;
        const clientOf = async (mode) => request(await start(main, mode));

        it('gives the status and the body of the app without the package, links aside', async () => {
          const apps = [await clientOf('linked'), await clientOf('plain')];
          const statuses = new Set();
          for (const [method, path, body] of REQUESTS) {
            for (const user of method === 'get' ? ['', 'staff'] : ['staff']) {
              const send = (app) => app[method](`/api${path}`).set('X-User', user).type('json').send(body);
              const [linked, plain] = await Promise.all(apps.map(send));
              expect([linked.status, withoutLinks(linked)], `${method} ${path}`).to.eql([plain.status, plain.text]);
              statuses.add(linked.status);
            }
          }
          expect([...statuses]).to.include.members([200, 201, 204, 400, 401, 404]);
        });

        it('builds links that reach what they name, and a Location', async () => {
          const app = await clientOf('linked');
          const follow = async ({ href }) => (await app.get(href).expect(200)).body;
          const { headers } = await app.post('/api/teas').send({ name: 'Bancha' }).expect(201);
          expect(await follow({ href: headers.location })).to.include({ id: 4, name: 'Bancha' });

          const first = await follow({ href: '/api/teas' });
          const second = await follow(first._links.next);
          expect([...first.items, ...second.items].map(({ id }) => id)).to.eql([1, 2, 3, 4]);
          for (const [relation, page] of Object.entries({ self: second, first, prev: first, last: second })) {
            expect(await follow(second._links[relation]), relation).to.eql(page);
          }
          for (const tea of [...first.items, ...second.items]) {
            expect(await follow(tea._links.self)).to.eql(tea);
            const grower = await follow(tea._links.grower);
            expect(grower).to.have.keys('name', '_links').and.include({ name: tea.grower });
            expect(await follow(grower._links.self)).to.eql(grower);
            expect(await follow(grower._links.teas)).to.eql(first);
          }
        });

        it('leaves crawl no dead link', async () => {
          const { code, stdout, stderr } = await command(
            'crawl',
            `${await start(main, 'linked')}/api/teas`,
            '--mermaid',
          );
          expect(code, stderr).to.equal(0);
          expect(stdout).to.include('/api/teas/3').and.include('/api/growers/mori');
        });

        it('puts a guard and a schema in force', async () => {
          const app = await clientOf('linked');
          expect((await app.get('/api/teas/3')).body._links).not.to.have.property('remove');
          const { href, method } = (await app.get('/api/teas/3').set('X-User', 'staff')).body._links.remove;
          expect(method).to.equal('DELETE');
          await app.delete(href).set('X-User', 'guest').expect(403);
          await app.put(href).send({ name: 7 }).expect(422);
          await app.get('/api/teas/count').expect('3');
          await app.delete(href).set('X-User', 'staff').expect(204);
          await app.get('/api/teas/count').expect('2');
        });

        it('fails closed outside an api', async () => {
          const app = await clientOf('unmounted');
          await app.delete('/api/teas/3').expect(500, { code: 'INVALID_OPTION' });
          await app.get('/api/teas/count').expect(200, '3');
        });

        const order = framework === 'tsoa' ? 'framework, allow' : 'allow, framework';
        it(`asks the guard ${framework === 'tsoa' ? 'after @Security' : 'before @Authorized'}`, async () => {
          const app = await clientOf('linked');
          await app.get('/api/account').set('X-User', 'guest').expect(200).expect('X-Steps', order);
          await app.get('/api/account').expect(401);
        });

        it("lists a route with its controller's file", async () => {
          const rows = JSON.parse((await command('routes', main, '--json')).stdout);
          expect(rows.find(({ name }) => name === 'GetTea').source).to.match(/teas\.controller\.js:\d+$/);
        });

        it('has names that the compiler checks', async () => {
          const wrong =
            "routeOptions({ links: { self: 'GetTae' } });\nrouteOptions({ linksAt: { a: { b: 'Nope' } } });";
          const include = [`shop/${framework}`, 'names.d.ts', 'wrong.ts'];
          writeFiles(folder, {
            'wrong.ts': `import { routeOptions } from 'express-hypermedia';\n${wrong}`,
            'names.json': JSON.stringify({ compilerOptions: { ...compilerOptions, noEmit: true }, include }),
          });
          expect(await command('types', main, '--out', 'names.d.ts', '--strict')).to.include({ code: 0 });
          const { stdout } = await runNode(['node_modules/typescript/bin/tsc', '-p', 'names.json'], { cwd: folder });
          expect(stdout.match(/^\S+?\(\d+/gm), stdout).to.eql(['wrong.ts(2', 'wrong.ts(3']);
        });

        it('gives the answer that the guide shows', async () => {
          const app = request(await start(`dist/guide/${framework}/server.js`));
          const [, path, sent] = /:3000(\S+) .* -d '(.+)'/.exec(inGuide('sh'));
          const [, status, location, shown] = /^\S+ (\d+).*\nLocation: (.+)\n\n([^]+)/.exec(inGuide('http'));
          const body = JSON.parse(shown);
          await app.post(path).type('json').send(sent).expect(Number(status), body).expect('Location', location);
          await app.get(body._links.self.href).expect(200, body);
          await app.get(body._links.collection.href).expect(200, [body]);
        });
      });
    }

    describe('class-transformer in routing-controllers', () => {
      /** The response, and all that its server printed. */
      async function answer(method, path) {
        const { origin, stop } = await startFile(folder, 'dist/shop/routing-controllers/main.js', { MODE: 'linked' });
        const { body } = await request(origin)[method](`/api${path}`);
        return { body, printed: await stop() };
      }

      it('brings a warning for an instance that is sent round it', async () => {
        const { printed } = await answer('post', '/growers');
        expect(printed).to.match(/WRAPPER_BYPASSED.*instance of Grower.*instanceToPlain.*POST \/growers/);
        const cured = await answer('post', '/growers?plain=true');
        expect(cured.body).to.have.keys('name', '_links');
        expect(cured.printed).to.equal('');
      });

      it('brings a warning for a resource that it takes apart', async () => {
        const returned = await answer('get', '/resource');
        expect(returned.printed).to.match(/LINKS_UNUSED.*send the resource with res\.resource.*GET \/resource/);
        expect(returned.body).to.have.keys('data', 'links', 'embedded');
        const body = { name: 'mori', _links: { self: { href: '/api/growers/mori' } } };
        expect(await answer('get', '/resource?sent=true')).to.eql({ body, printed: '' });
      });
    });
  });
}
