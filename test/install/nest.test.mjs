// express-hypermedia/nest on each Nest that it supports. The files of nest/ are compiled and run in a project of their own.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { install, run } from '../support/install.mjs';
import { pack, writeFiles } from '../support/packed.mjs';

const OF_EVERY_STARTER = {
  declaration: true,
  emitDecoratorMetadata: true,
  experimentalDecorators: true,
  skipLibCheck: true,
  strictNullChecks: true,
  noImplicitAny: true,
  outDir: 'dist',
  rootDir: 'src',
};
const NODE_NEXT = { module: 'nodenext', target: 'ES2023', esModuleInterop: true, isolatedModules: true };

/** Nest 10's projects resolve modules without `exports`, and Nest 12's are ES modules. */
const STARTERS = {
  10: {
    type: 'commonjs',
    swagger: 8,
    express: 4,
    options: { module: 'commonjs', target: 'ES2021', esModuleInterop: true },
  },
  11: { type: 'commonjs', swagger: 11, express: 5, options: NODE_NEXT },
  12: { type: 'module', swagger: 12, express: 5, options: NODE_NEXT },
};

/** NEST_PROJECTS names a folder of projects, `n10` and so on, that have their packages. They get this build. */
function projectFor(major, { swagger, express }) {
  if (process.env.NEST_PROJECTS) {
    const folder = join(process.env.NEST_PROJECTS, `n${major}`);
    for (const old of ['src', 'dist']) rmSync(join(folder, old), { recursive: true, force: true });
    run(folder, 'tar', '-xzf', pack(), '-C', 'node_modules/express-hypermedia', '--strip-components=1');
    return folder;
  }
  return install(
    pack(),
    ...['common', 'core', 'platform-express', 'platform-fastify', 'testing'].map((name) => `@nestjs/${name}@${major}`),
    `@nestjs/swagger@${swagger}`,
    `@types/express@${express}`,
    ...['reflect-metadata@0.2', 'rxjs@7', 'class-validator@0.14', 'class-transformer@0.5', 'typescript@5'],
    ...['@types/node@22', 'chai@4', '@types/chai@4', '@types/mocha@10', 'supertest@7', '@types/supertest@6'],
  );
}

/** The blocks of a page that start with a file's name, by that name. */
function filesOf(page) {
  const blocks = readFileSync(page, 'utf8').matchAll(/^```ts\n(\/\/ (src\/\S+\.ts)\n[^]*?)^```/gm);
  return Object.fromEntries([...blocks].map(([, text, name]) => [name, text]));
}

/** The manual's examples stand in folders of their own. An ES module's imports need their extension. */
function examplesFor({ type }) {
  const files = Object.entries({ guide: 'docs/guides/nest.md', reference: 'docs/reference/nest.md' }).flatMap(
    ([folder, page]) =>
      Object.entries(filesOf(page)).map(([name, text]) => [
        name.replace('src/', `src/${folder}/`),
        type === 'module' ? text.replace(/(from '\.[^']+)'/g, "$1.js'") : text,
      ]),
  );
  return Object.fromEntries(files);
}

for (const [major, starter] of Object.entries(STARTERS)) {
  describe(`express-hypermedia/nest, on Nest ${major}`, () => {
    let folder;

    const node = (...args) => {
      const env = { ...process.env, NEST_MAJOR: major, MANUAL: resolve('docs'), LINK_KEY: 'k'.repeat(32) };
      const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, env, timeout: 240_000 });
      return { status, stdout: String(stdout), output: `${stdout}${stderr}` };
    };
    const tsc = (...args) => node('node_modules/typescript/bin/tsc', ...args);
    const command = (...args) => node('node_modules/express-hypermedia/dist/cli/main.js', ...args);

    before(function () {
      if (starter.type === 'module' && !process.features.require_module) this.skip();
      folder = projectFor(major, starter);
      const manifest = JSON.parse(readFileSync(join(folder, 'package.json')));
      const compilerOptions = { ...OF_EVERY_STARTER, ...starter.options };
      cpSync(new URL('nest', import.meta.url), join(folder, 'src'), { recursive: true });
      writeFiles(folder, {
        ...examplesFor(starter),
        'package.json': JSON.stringify({ ...manifest, type: starter.type }),
        'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
        'tsconfig.guide.json': JSON.stringify({ extends: './tsconfig.json', include: ['src/guide'] }),
      });
      const { status, output } = tsc();
      expect(status, output).to.equal(0);
    });

    it('passes the tests in nest/', () => {
      const mocha = resolve('node_modules/mocha/bin/mocha.js');
      const { status, output } = node(mocha, '--no-config', '--reporter=dot', '--timeout=60000', 'dist/*.spec.js');
      expect(status, output).to.equal(0);
      console.log(`      ${/\d+ passing/.exec(output)[0]}`);
    });

    it("lists the guide's routes with `routes`, each with its controller and method", () => {
      const { stdout, output } = command('routes', 'dist/guide/api.js');
      expect(stdout, output).to.match(
        /^GET +\/cats\/:id +Cats\.findOne +CatsController\.findOne +CatsController\.findOne$/m,
      );
    });

    it('passes `check`, which fails for a wrong name', () => {
      expect(command('check', 'dist/guide/api.js', '--strict=all').output).to.match(/^No problems in \d+ routes/);
      const { status, output } = command('check', 'dist/wrong-name.js');
      expect(status, output).to.equal(1);
      expect(output).to.include('(CatsController.findOne)').and.include('Did you mean "CatsController.findOne"?');
    });

    it('writes names with `types`, by which only a wrong name in @Hypermedia fails to compile', () => {
      const { status, output } = command('types', 'dist/guide/api.js', '--out', 'src/guide/route-names.d.ts');
      expect(status, output).to.equal(0);
      const wrong =
        "import { Hypermedia } from 'express-hypermedia/nest';\nHypermedia({ links: { self: 'Cats.findOn' } });";
      writeFiles(folder, { 'src/guide/wrong.ts': wrong });
      const errors = tsc('-p', 'tsconfig.guide.json', '--noEmit').output.match(/^\S+(?=\(\d+,\d+\): error)/gm);
      expect(errors).to.deep.equal(['src/guide/wrong.ts']);
    });
  });
}
