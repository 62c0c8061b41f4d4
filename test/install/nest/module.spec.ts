import { Controller, Get, Inject, Injectable, Module, Put } from '@nestjs/common';
import { HttpAdapterHost, NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import { expect } from 'chai';
import type { LinkBuilder } from 'express-hypermedia';
import { Hypermedia, HypermediaModule, HypermediaService, Links, ResourceName } from 'express-hypermedia/nest';
import { failureOf, listen, signingKeys, start, takeWarnings } from './support.js';

/** As many decorators do, it replaces the method, and so loses the metadata that was put on it. */
const Logged = (): MethodDecorator => (_prototype, _key, descriptor: PropertyDescriptor) => {
  const method = descriptor.value;
  descriptor.value = function (...args: unknown[]) {
    return method.apply(this, args);
  };
};

function catsController() {
  @Controller('cats')
  class Cats {
    @Hypermedia({ links: { self: 'Cats.findOne' } }) @Get(':id') findOne() {
      return { id: 1 };
    }
    @Hypermedia({ signed: { expiresIn: 60 } }) @Get(':id/file') file() {}
    @Get(':id/logged') @Logged() @Hypermedia({ signed: { expiresIn: 60 } }) logged() {}
    @Hypermedia({ ifMatch: 'required' }) @Put(':id') update() {}
    @Get(':id/href') href(@Links() links: LinkBuilder) {
      return links.href('Cats.findOne', { id: 1 });
    }
  }
  return Cats;
}

const options = { signingKeys };
const LINKED = { id: 1, _links: { self: { href: '/cats/1' } } };

async function expectToFailClosed({ http }: Awaited<ReturnType<typeof start>>) {
  for (const path of ['file', 'logged', 'href']) await http.get(`/cats/1/${path}`).expect(500);
  await http.put('/cats/1').expect(500);
  for (let time = 0; time < 2; time++) await http.get('/cats/1').expect(200, { id: 1 });
  const warnings = await takeWarnings();
  expect(warnings.at(-1)).to.match(
    /^OPTION_UNUSED: @Hypermedia\(\) on Cats\.findOne does nothing.*Import HypermediaModule/,
  );
  return warnings.slice(0, -1);
}

describe('HypermediaModule', () => {
  it('works in Test.createTestingModule, for each app that is made of the same classes', async () => {
    const controllers = [catsController()];
    for (const prefix of ['', '/api']) {
      const testing = await Test.createTestingModule({
        imports: [HypermediaModule.forRoot(options)],
        controllers,
      }).compile();
      const { http } = await listen(testing.createNestApplication().setGlobalPrefix(prefix));
      await http.get(`${prefix}/cats/1`).expect({ id: 1, _links: { self: { href: `${prefix}/cats/1` } } });
      await http.get(`${prefix}/cats/1/logged`).expect(403);
    }
  });

  it('is not needed for a test that calls a method', async () => {
    const Cats = catsController();
    const testing = await Test.createTestingModule({ controllers: [Cats] }).compile();
    expect(testing.get(Cats).findOne()).to.deep.equal({ id: 1 });
  });

  it('takes its options from a factory, a class or a provider', async () => {
    @Injectable()
    class Config {
      createHypermediaOptions = async () => options;
    }
    @Module({ providers: [Config], exports: [Config] })
    class ConfigModule {}
    const imports = [ConfigModule];
    const useFactory = (config: Config) => config.createHypermediaOptions();
    for (const given of [
      { imports, inject: [Config], useFactory },
      { useClass: Config },
      { imports, useExisting: Config },
    ]) {
      const { http } = await start({
        options: false,
        imports: [HypermediaModule.forRootAsync(given)],
        controllers: [catsController()],
      });
      await http.get('/cats/1').expect(LINKED);
    }
    expect(() => HypermediaModule.forRootAsync({})).to.throw('give one of');
  });

  it("leaves alone a route that another module gives the adapter, even at a controller's path", async () => {
    @Module({})
    class Other {
      constructor(@Inject(HttpAdapterHost) private readonly host: HttpAdapterHost) {}
      configure() {
        this.host.httpAdapter.get('/cats/:id', (_req: unknown, _res: unknown, next: () => void) => next());
      }
    }
    const { http } = await start({
      options: false,
      imports: [HypermediaModule.forRoot(options), Other],
      controllers: [catsController()],
    });
    await http.get('/cats/1').expect(LINKED);
  });
});

describe('HypermediaService', () => {
  it('has the api in onModuleInit of any module, and says why not before', async () => {
    const seen: string[] = [];
    @Module({})
    class Mail {
      constructor(@Inject(HypermediaService) private readonly service: HypermediaService) {
        expect(() => service.api).to.throw('onModuleInit');
      }
      onModuleInit() {
        seen.push(this.service.api.links().href('Cats.file', { id: 1 }));
      }
    }
    const { http } = await start({ options, imports: [Mail], controllers: [catsController()] });
    await http.get(seen[0]).expect(200);
  });

  it('lets `define` name a route that is served elsewhere, and refuses one that would not be served', async () => {
    @Controller()
    class Home {
      constructor(private readonly service: HypermediaService) {}
      onModuleInit() {
        this.service.api.define('Docs', '/docs');
      }
      @Hypermedia({ links: { docs: 'Docs' } }) @Get() home() {
        return {};
      }
    }
    const { http, api } = await start({ controllers: [Home] });
    await http.get('/').expect({ _links: { docs: { href: '/docs' } } });
    expect(() => api().get('/more', () => undefined)).to.throw('serves no request');
    expect(api().openapi({ title: 'Cats' }).paths).to.include.keys('/');
  });
});

describe('a mistake', () => {
  const decorate = (given: object) => () => {
    class Cats {
      @Hypermedia(given) @Get() findAll() {}
    }
    return Controller()(Cats) ?? Cats;
  };

  it("in an option's name is thrown by the decorator, with the class and the method", () => {
    expect(decorate({ link: {} })).to.throw(
      '@Hypermedia() on Cats.findAll: "link" is not an option. Did you mean "links"',
    );
    expect(decorate({ name: '' })).to.throw('Cats.findAll: "name" must be');
    for (const key of ['allow', 'before']) {
      expect(decorate({ [key]: () => true })).to.throw(/Cats\.findAll.*@UseGuards/);
    }
    for (const key of ['params', 'query', 'body']) {
      expect(decorate({ [key]: {} })).to.throw(/Cats\.findAll.*Use a pipe/);
    }
  });

  for (const [given, message] of [
    [{ links: { self: 'Cats.findAl' } }, 'Did you mean "Cats.findAll"?'],
    [{ links: { self: { rout: 'Cats.findAll' } } }, 'route'],
    [{ signed: { expiresIn: 1 } }, 'signingKeys'],
    [{ signed: true }, '"signed" must be'],
    [{ ifMatch: 'required' }, 'changes something'],
    [{ locationAt: 'cat' }, 'no path of "linksAt"'],
  ] as const) {
    it(`such as ${JSON.stringify(given)} stops the start, and names the class and the method`, async () => {
      expect(await failureOf({ controllers: [decorate(given)()] }))
        .to.include('(Cats.findAll)')
        .and.include(message);
    });
  }

  it('in the place of a decorator is an error', async () => {
    class Cats {
      @Hypermedia() helper() {}
    }
    Controller()(Cats);
    expect(await failureOf({ controllers: [Cats] })).to.include('Cats.helper: the method is no route');
    expect(() => (Hypermedia() as ClassDecorator)(Cats)).to.throw("on Cats: it is for a controller's method");
    expect(() => Hypermedia()(Cats.prototype, 'helper', { value: Cats.prototype.helper })).to.throw('twice');
    expect(() => ResourceName('')(Cats)).to.throw('@ResourceName() on Cats: the name must be');
  });

  it('in forRoot stops the start', async () => {
    for (const [given, message] of [
      [{ versioning: {} }, 'enableVersioning'],
      [{ methodNotAllowed: true }, 'Nest does that job'],
      [{ format: [] }, 'Did you mean "formats"'],
      [{ allowedHosts: ['shop.test'] }, "baseUrl: 'request'"],
    ] as const) {
      expect(await failureOf({ options: given as never }))
        .to.include('HypermediaModule.forRoot()')
        .and.include(message);
    }
    expect(await failureOf({ imports: [HypermediaModule.forRoot({ jsonLinks: true })] })).to.include('imported twice');
  });
});

describe('a route with `signed` or `ifMatch` fails closed, and one with links warns once,', () => {
  it('without the module', async () => {
    expect(await expectToFailClosed(await start({ options: false, controllers: [catsController()] }))).to.deep.equal(
      [],
    );
  });

  it('where the module did not see it', async () => {
    @Module({})
    class Bypass {
      constructor(@Inject(HttpAdapterHost) private readonly host: HttpAdapterHost) {}
      configure() {
        const express = this.host.httpAdapter.getInstance();
        Object.assign(this.host.httpAdapter, { get: express.get.bind(express), put: express.put.bind(express) });
      }
    }
    const started = await start({
      options: false,
      imports: [HypermediaModule.forRoot(), Bypass],
      controllers: [catsController()],
    });
    expect((await expectToFailClosed(started))[0]).to.include('did not see Nest declare GET /cats/:id (Cats.findOne)');
  });

  it('on Fastify, which gets a warning at the start', async () => {
    @Module({ imports: [HypermediaModule.forRoot(options)], controllers: [catsController()] })
    class AppModule {}
    const started = await listen(await NestFactory.create(AppModule, new FastifyAdapter(), { logger: false }));
    expect(await takeWarnings()).to.match(/^OPTION_UNUSED: HypermediaModule does nothing on fastify/);
    await expectToFailClosed(started);
  });
});
