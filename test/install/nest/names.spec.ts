import { Controller, Get, Module, Next, Param, Version, VERSION_NEUTRAL, VersioningType } from '@nestjs/common';
import { RouterModule } from '@nestjs/core';
import { expect } from 'chai';
import type { LinkBuilder } from 'express-hypermedia';
import { Hypermedia, type HypermediaOptions, Links, ResourceName } from 'express-hypermedia/nest';
import { failureOf, MAJOR, type Setup, start, takeWarnings } from './support.js';

/** A new class of this name each time, whose one route answers with its parameters and its `path`. */
function cats(
  where: Parameters<typeof Controller>[0] | string,
  options?: HypermediaOptions,
  path: string | string[] = ':id',
) {
  @Controller(where as string)
  class Cats {
    @(options ? Hypermedia(options) : () => undefined)
    @Get(path)
    findOne(@Param() params: object) {
      return { ...params, at: JSON.stringify(where) };
    }
  }
  return Cats;
}

const self = { links: { self: 'Cats.findOne' } };
const byHeader: Setup['main'] = (app) => app.enableVersioning({ type: VersioningType.HEADER, header: 'V' });

describe('the names of routes', () => {
  it('is Class.method, or `name`, or none for `false`, and the source is the method', async () => {
    const { api } = await start({
      controllers: [cats('a'), cats('b', { name: 'GetCat' }), cats('c', { name: false })],
    });
    expect(
      api()
        .routes()
        .map(({ name, path, source }) => [name, path, source]),
    ).to.deep.equal([
      ['Cats.findOne', '/a/:id', 'Cats.findOne'],
      ['GetCat', '/b/:id', 'Cats.findOne'],
      [null, '/c/:id', 'Cats.findOne'],
    ]);
  });

  it('obeys `naming` and `namePrefix`', async () => {
    const options = { namePrefix: 'x.', naming: ({ path }: { path: string }) => (path === '/a/:id' ? 'A' : undefined) };
    const { api } = await start({ options, controllers: [cats('a'), cats('b'), cats('c', { name: false })] });
    expect(
      api()
        .routes()
        .map(({ name }) => name),
    ).to.deep.equal(['x.A', 'x.Cats.findOne', null]);
  });

  it('is withheld from two classes of one name, and a link says why', async () => {
    const { api, http } = await start({ controllers: [cats('a'), cats('b')] });
    await http.get('/b/1').expect(200);
    expect(() => api().links().href('Cats.findOne', { id: 1 })).to.throw(
      /at \/b\/:id and .* at \/a\/:id would both have/,
    );
  });

  it('goes to the route that asks for it, and two that ask stop the start', async () => {
    const { api } = await start({ controllers: [cats('a'), cats('b', { name: 'Cats.findOne' })] });
    expect(api().links().href('Cats.findOne', { id: 1 })).to.equal('/b/1');
    expect(await failureOf({ controllers: [cats('a', { name: 'X' }), cats('b', { name: 'X' })] })).to.match(
      /DUPLICATE_NAME.*\(Cats\.findOne\)/,
    );
  });

  it('is withheld behind a host filter, whose route hides no other', async () => {
    const controllers = [cats({ path: 'a', host: 'admin.test' }), cats('a', { name: 'Open', links: { self: 'Open' } })];
    const { api, http } = await start({ controllers });
    expect(() => api().links().href('Cats.findOne', { id: 1 })).to.throw(/only for some hosts/);
    expect((await http.get('/a/1')).body._links.self.href).to.equal('/a/1');
    expect((await http.get('/a/1').set('Host', 'admin.test')).body).not.to.have.property('_links');
  });

  it('is withheld from a path that no link can have', async () => {
    const { api } = await start({ controllers: [cats('a/:id')] });
    expect(() => api().links().href('Cats.findOne', { id: 1 })).to.throw(/"id" is in its path twice/);
  });

  it('leads to the first path of a controller that has several, or that two modules list', async () => {
    const Cats = cats(['a', 'b'] as never, self, [':id', ':id/again']);
    @Module({ controllers: [Cats] })
    class Other {}
    const { http } = await start({
      controllers: [Cats],
      imports: [Other, RouterModule.register([{ path: 'other', module: Other }])],
    });
    for (const path of ['/b/1/again', '/other/a/1']) {
      expect((await http.get(path)).body._links.self.href).to.equal('/a/1');
    }
  });

  it('warns of a shadowed route, and gives no link to it', async () => {
    const { api } = await start({
      controllers: [cats('a'), cats('a', { name: 'New' }, 'new'), cats('a', { name: 'Twin' })],
    });
    const warnings = await takeWarnings();
    expect(warnings).to.have.length(2);
    expect(warnings[0]).to.match(/^SHADOWED_ROUTE: "New" at GET \/a\/new \(Cats\.findOne\) is hidden by/);
    expect(() => api().links().href('New')).to.throw(/would reach/);
  });

  it('takes a method with @Next() and no name for a step before the route', async () => {
    @Controller('a')
    class Log {
      @Hypermedia({ name: false, links: { wrong: 'Cats.findOne' } })
      @Get(':id')
      note(@Next() next: () => void) {
        next();
      }
    }
    const { http } = await start({ controllers: [Log, cats('a', self)] });
    expect((await http.get('/a/1')).body._links).to.deep.equal({ self: { href: '/a/1' } });
  });
});

describe('the paths of routes', () => {
  it('inherits a parameter of the global prefix, also around a route that is outside it', async () => {
    const controllers = [
      cats('a', self),
      cats('health', { name: 'Health' }, ''),
      cats('b', { name: 'B', links: { a: 'Cats.findOne', health: 'Health' } }),
    ];
    const { http } = await start({
      controllers,
      main: (app) => app.setGlobalPrefix('t/:tenant', { exclude: ['health'] }),
    });
    const { body } = await http.get('/t/tea%20co/b/1');
    expect(body._links).to.deep.equal({ a: { href: '/t/tea%20co/a/1' }, health: { href: '/health' } });
    @Controller()
    class Home {
      @Get('home') home(@Links() links: LinkBuilder) {
        return links.href('Cats.findOne', { id: 2 });
      }
    }
    const other = await start({ controllers: [Home, cats('a')], main: (app) => app.setGlobalPrefix(':tenant') });
    await other.http.get('/acme/home').expect('/acme/a/2');
  });

  it("reads them in the syntax of Nest's own Express", async () => {
    const { api, http } = await start({
      controllers: [cats('a', undefined, MAJOR === 10 ? ':id/:tab?' : ':id{/:tab}')],
    });
    const href = api().links().href('Cats.findOne', { id: 1, tab: 'x' });
    expect((await http.get(href)).body).to.include({ id: '1', tab: 'x' });
    expect(api().links().href('Cats.findOne', { id: 1 })).to.equal('/a/1');
  });

  it('follows Nest in rewriting an old wildcard', async () => {
    const { api } = await start({ controllers: [cats('files', undefined, '*')] });
    expect(api().routes()[0].path).to.equal(MAJOR === 10 ? '/files/*' : '/files/{*path}');
  });

  it("knows its routes under setOnRouteTriggered, and leaves others' routes alone", async function () {
    if (MAJOR === 10) this.skip();
    let triggered = 0;
    const { http } = await start({
      controllers: [cats('a', self)],
      main: (app) =>
        Reflect.get(app.getHttpAdapter(), 'setOnRouteTriggered').call(app.getHttpAdapter(), () => triggered++),
    });
    expect((await http.get('/a/1')).body._links.self.href).to.equal('/a/1');
    expect(triggered).to.equal(1);
  });

  it('takes the order in which Nest 12 has sorted them', async function () {
    if (MAJOR < 12) this.skip();
    const controllers = [cats('a'), cats('a', { name: 'New' }, 'new')];
    const { api } = await start({ controllers, ofApp: { routeResolutionStrategy: 'specificity' } as never });
    expect(api().links().href('New')).to.equal('/a/new');
  });
});

describe("Nest's versions", () => {
  it('are labels, with the prefix and the default that main.ts sets', async () => {
    const controllers = [cats('a', self), cats({ path: 'b', version: ['1.0', 'Beta'] }, self)];
    const main: Setup['main'] = (app) =>
      app.enableVersioning({ type: VersioningType.URI, prefix: 'r-', defaultVersion: '1' });
    const { api, http } = await start({ controllers, main });
    for (const path of ['/r-1/a/7', '/r-1.0/b/7', '/r-Beta/b/7']) {
      expect((await http.get(path)).body._links.self.href).to.equal(path);
    }
    expect(api().links({ version: 'Beta' }).href('Cats.findOne', { id: 7 })).to.equal('/r-Beta/b/7');
    expect(api().links().href('Cats.findOne', { id: 7 }, { version: '1.0' })).to.equal('/r-1.0/b/7');
  });

  it('count for nothing unless versioning is on', async () => {
    const { api } = await start({ controllers: [cats({ path: 'a', version: '2' })] });
    expect(api().routes()[0]).to.deep.include({ path: '/a/:id', versions: [] });
  });

  it('stop the start for a link that the client could not follow in its version', async () => {
    const controllers = [cats({ path: 'a', version: '1' }), cats({ path: 'b', version: '2' }, { name: 'B', ...self })];
    expect(await failureOf({ controllers, main: byHeader })).to.match(/not in version 2.*client will name/);
  });

  it('are not changed by the option of a link, where the client names its own in a header', async () => {
    const links = { old: { route: 'Cats.findOne', version: '1' } };
    const controllers = [cats({ path: 'a', version: '1' }), cats({ path: 'b', version: '2' }, { name: 'B', links })];
    expect(await failureOf({ controllers, main: byHeader })).to.include('the client will name 2 again');
  });

  it('let a neutral route stand in for the versions that a shared name lacks', async () => {
    const controllers = [cats({ path: 'a', version: '2' }, self), cats({ path: 'b', version: VERSION_NEUTRAL }, self)];
    for (const controller of controllers) ResourceName('Cats')(controller);
    const { http } = await start({ controllers, main: byHeader });
    const selfIn = async (version: string) =>
      (await http.get('/b/1').set('V', version).expect('Vary', /\bV\b/)).body._links.self.href;
    expect([await selfIn('1'), await selfIn('2')]).to.deep.equal(['/b/1', '/a/1']);
  });

  it('take VERSION_NEUTRAL in an array for a request that names none', async () => {
    @Controller('a')
    class Both {
      @Version(['1', VERSION_NEUTRAL]) @Hypermedia({ links: { self: 'Both.old' } }) @Get() old() {
        return { v: 1 };
      }
      @Version('2') @Hypermedia({ links: { self: 'Both.fresh' } }) @Get() fresh() {
        return { v: 2 };
      }
    }
    const { http } = await start({ controllers: [Both], main: byHeader });
    await http.get('/a').expect({ v: 1, _links: { self: { href: '/a' } } });
    await http
      .get('/a')
      .set('V', '2')
      .expect({ v: 2, _links: { self: { href: '/a' } } });
  });

  it('have their header in api.openapi()', async () => {
    const controllers = [
      cats({ path: 'a', version: ['beta', VERSION_NEUTRAL] }),
      cats({ path: 'b', version: VERSION_NEUTRAL }, { name: 'B' }),
    ];
    const { api } = await start({ controllers, main: byHeader });
    const headersAt = (path: string, version: string) =>
      (api().openapi({ title: 'Cats', version }).paths[path].get.parameters as { in: string }[]).filter(
        (parameter) => parameter.in === 'header',
      );
    expect(headersAt('/a/{id}', 'beta')).to.deep.equal([
      { name: 'v', in: 'header', required: true, schema: { type: 'string', enum: ['beta'] } },
    ]);
    expect([...headersAt('/a/{id}', '(none)'), ...headersAt('/b/{id}', 'beta')]).to.deep.equal([]);
  });

  it('leave a neutral route alone where the extractor throws', async () => {
    const extractor = () => JSON.parse('{') as string;
    const controllers = [cats('a', self), cats({ path: 'b', version: '1' }, { name: 'B' })];
    const { http } = await start({
      controllers,
      main: (app) => app.enableVersioning({ type: VersioningType.CUSTOM, extractor }),
    });
    await http.get('/a/1').expect(200);
  });
});
