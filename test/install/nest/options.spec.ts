import {
  type ArgumentsHost,
  Body,
  Catch,
  ClassSerializerInterceptor,
  Controller,
  Get,
  HttpException,
  Param,
  Post,
  Put,
  Query,
  Req,
  Res,
  UnauthorizedException,
  UseFilters,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
  VERSION_NEUTRAL,
  VersioningType,
} from '@nestjs/common';
import { expect } from 'chai';
import { Exclude } from 'class-transformer';
import { IsOptional } from 'class-validator';
import type { Request, Response } from 'express';
import { explorer, hal, type LinkBuilder, sendProblem } from 'express-hypermedia';
import { Hypermedia, Links } from 'express-hypermedia/nest';
import { type Setup, signingKeys, start } from './support.js';

class Size {
  @IsOptional() size?: string;
}

class User {
  id = 1;
  @Exclude() password = 'secret';
}

const strictPipe: Setup['main'] = (app) =>
  app.useGlobalPipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true }));

const login = {
  canActivate(context: ArgumentsHost) {
    if (!context.switchToHttp().getRequest<Request>().get('X-User')) throw new UnauthorizedException();
    return true;
  },
};

@Catch()
class Reshape {
  catch(error: Error, host: ArgumentsHost) {
    const status = error instanceof HttpException ? error.getStatus() : 500;
    host.switchToHttp().getResponse<Response>().status(status).json({ filtered: error.message });
  }
}

describe('@Hypermedia({ signed })', () => {
  @Controller({ path: 'files', version: ['1', '2', VERSION_NEUTRAL] })
  class Files {
    @Hypermedia({ links: { file: 'Files.download' } })
    @Get(':id')
    findOne(@Param('id') id: string) {
      return { id };
    }

    @Hypermedia({ signed: { expiresIn: 60 } })
    @Get(':id/file')
    download(@Param('id') id: string, @Query() query: Size) {
      return { id, query };
    }

    @UseFilters(new Reshape())
    @UseGuards(login)
    @Hypermedia({ signed: { expiresIn: 60 } })
    @Get(':id/private')
    ofUser() {}
  }
  const setup = { options: { signingKeys }, controllers: [Files], main: strictPipe };

  it('serves only a link that it has signed, whose keys a strict pipe never sees', async () => {
    const { http, api } = await start(setup);
    const { href } = (await http.get('/files/1')).body._links.file;
    await http.get(`${href}&utm_source=mail`).expect(200, { id: '1', query: {} });
    await http
      .get(api().links().href('Files.download', { id: 2, size: 's' }))
      .expect(200, { id: '2', query: { size: 's' } });
    for (const wrong of ['/files/1/file', href.replace('/1/', '/2/'), `${href}&size=l`]) {
      expect((await http.get(wrong).expect(403)).body).to.include({ code: 'InvalidSignature', statusCode: 403 });
    }
  });

  it("refuses after Nest's guards, though its decorator ran first, and through Nest's filters", async () => {
    const { http } = await start(setup);
    await http.get('/files/1/private').expect(401);
    await http
      .get('/files/1/private')
      .set('X-User', '1')
      .expect(403, { filtered: 'This link is not signed, or it was changed.' });
  });

  it('covers a version that is in the path', async () => {
    const { http } = await start({ ...setup, main: (app) => app.enableVersioning() });
    const { href } = (await http.get('/v2/files/1')).body._links.file;
    await http.get(href).expect(200);
    await http.get(href.replace('/v2/', '/v1/')).expect(403);
  });

  it('works for a client that names its version in a header, and for one that names none', async () => {
    const { http } = await start({
      ...setup,
      main: (app) => app.enableVersioning({ type: VersioningType.HEADER, header: 'V' }),
    });
    const { href } = (await http.get('/files/1').set('V', '2')).body._links.file;
    await http.get(href).set('V', '2').expect(200);
    await http.get(href).expect(200);
  });

  it('lets `onProblem` answer, and never runs the method', async () => {
    const answered = await start({
      ...setup,
      options: { signingKeys, onProblem: ({ code }, _req, res) => res.status(404).send(code) },
    });
    await answered.http.get('/files/1/file').expect(404, 'InvalidSignature');
    const passed = await start({
      ...setup,
      options: { signingKeys, onProblem: (_problem, _req, _res, next) => next() },
    });
    await passed.http.get('/files/1/file').expect(403);
  });
});

describe('@Hypermedia({ revision, ifMatch, deprecated })', () => {
  it('lets one of two writers through', async () => {
    const tea = { id: 1, rev: 1, name: 'Sencha' };
    const links = { update: { route: 'Teas.update', revision: 'rev' } };
    @Controller('teas')
    class Teas {
      @Hypermedia({ links, revision: 'rev', deprecated: { since: '2026-01-01' } }) @Get(':id') findOne() {
        return tea;
      }
      @Hypermedia({ links, revision: 'rev', ifMatch: 'required' }) @Put(':id') update(
        @Req() req: Request,
        @Body() body: object,
      ) {
        if (req.valid.revision !== String(tea.rev)) throw new HttpException('Changed', 412);
        return Object.assign(tea, body, { rev: tea.rev + 1 });
      }
    }
    const { http } = await start({ controllers: [Teas] });
    const { body, headers } = await http.get('/teas/1').expect('Deprecation', '@1767225600');
    await http.get('/teas/1').set('If-None-Match', headers.etag).expect(304);
    await http.put('/teas/1').send({ name: 'No' }).expect(428);
    await http.put('/teas/1').set('If-Match', body._links.update.etag).send({ name: 'First' }).expect(200);
    await http.put('/teas/1').set('If-Match', headers.etag).send({ name: 'Second' }).expect(412);
    expect(tea.name).to.equal('First');
  });
});

describe('sendProblem', () => {
  it("goes through the app's filters, as the package's own problems do", async () => {
    @Controller()
    class Home {
      @Get() home(@Res() res: Response) {
        sendProblem(res, 409, { detail: 'It is taken.' });
      }
    }
    const { http } = await start({ controllers: [Home], main: (app) => app.useGlobalFilters(new Reshape()) });
    await http.get('/').expect(409, { filtered: 'It is taken.' });
  });
});

describe('@Hypermedia({ locationAt })', () => {
  it('says which part of a 201 is its Location', async () => {
    const self = { self: 'Cats.findOne' };
    @Controller('cats')
    class Cats {
      @Get(':id') findOne() {}
      @Hypermedia({ linksAt: { mother: self, kitten: self }, locationAt: 'kitten' }) @Post() create() {
        return { mother: { id: 1 }, kitten: { id: 2 } };
      }
    }
    await (await start({ controllers: [Cats] })).http.post('/cats').expect(201).expect('Location', '/cats/2');
  });
});

describe("Nest's serializer", () => {
  let data: object;
  const self = { self: 'Users.findOne' };

  @UseFilters(new Reshape())
  @UseInterceptors(ClassSerializerInterceptor)
  @Controller()
  class Users {
    @Hypermedia({ links: self }) @Get('users/:id') findOne() {
      return new User();
    }
    @Post('resource') resource(@Res() res: Response) {
      res.resource(data, self);
    }
    @Post('embedded') embedded(@Res() res: Response) {
      res.resource({ id: 1 }, self, { items: [data] });
    }
    @Post('created') created(@Res() res: Response) {
      res.createdAtRoute('Users.findOne', { id: 1 }, data);
    }
    @Post('returned') returned(@Links() links: LinkBuilder) {
      return { items: [links.resource(data, self)], user: new User() };
    }
  }
  const PATHS = ['/resource', '/embedded', '/created', '/returned'];

  it('hides its fields from a body with links', async () => {
    const { http } = await start({ controllers: [Users] });
    await http.get('/users/1').expect({ id: 1, _links: { self: { href: '/users/1' } } });
  });

  it('is never gone round by an instance of a class, at any depth', async () => {
    const { http } = await start({ controllers: [Users] });
    for (const [given, place] of [
      [new User(), 'is'],
      [{ id: 1, a: [{ b: new User() }] }, 'has at "a.0.b"'],
    ] as const) {
      data = given;
      for (const path of PATHS) {
        expect((await http.post(path).expect(500)).body.filtered, path).to.include(`${place} an instance of User`);
      }
    }
  });

  it('is not gone round by an array of instances in createdAtRoute', async () => {
    const { http } = await start({ controllers: [Users] });
    data = [new User()];
    expect((await http.post('/created').expect(500)).body.filtered).to.include('has at "0" an instance of User');
  });

  it('lets a resource have values such as a Date, and leaves a returned resource as it is', async () => {
    const { http } = await start({ controllers: [Users] });
    data = { id: 1, at: new Date(0), site: new URL('https://example.com') };
    const item = {
      id: 1,
      at: '1970-01-01T00:00:00.000Z',
      site: 'https://example.com/',
      _links: { self: { href: '/users/1' } },
    };
    for (const path of ['/resource', '/created']) await http.post(path).expect(201, item);
    data = { id: 1, at: new Date(0) };
    await http.post('/returned').expect(201, { items: [{ id: 1, at: item.at, _links: item._links }], user: { id: 1 } });
  });
});

describe('the request', () => {
  @Controller({ path: 'cats', version: '1' })
  class Cats {
    @Hypermedia({ links: { self: 'Cats.findOne' }, paging: (_body, req) => ({ first: req.links.self() }) })
    @Get(':id')
    findOne(@Req() req: Request, @Links() builder: LinkBuilder) {
      const { links, namedRoutes, routeName, valid, apiVersion, res } = req;
      const own = JSON.stringify([links, namedRoutes, routeName, valid, apiVersion, res!.resource]);
      return { id: 1, own, href: builder.href('Cats.findOne', { id: 2 }), isBuilder: links === builder };
    }
  }

  it('gains links and a routeName, but neither `valid` nor `apiVersion`', async () => {
    const { http } = await start({ controllers: [Cats], main: (app) => app.enableVersioning() });
    const { body, headers } = await http.get('/v1/cats/1');
    expect(JSON.parse(body.own).slice(2, 5)).to.deep.equal(['Cats.findOne', null, null]);
    expect(body.isBuilder).to.equal(true);
    expect(headers).not.to.have.property('api-supported-versions');
  });

  it('keeps what the app has put on it, and still gets links, paging and the explorer', async () => {
    const own = (req: Request, res: Response, next: () => void) => {
      Object.assign(req, { links: 1, namedRoutes: 2, routeName: '3', valid: 4, apiVersion: '5' });
      Object.assign(res, { resource: 6 });
      next();
    };
    const { http } = await start({
      options: { formats: [hal, explorer()] },
      controllers: [Cats],
      main: (app) => app.use(own),
    });
    const { body } = await http.get('/cats/1');
    expect(body).to.include({ own: '[1,2,"3",4,"5",6]', href: '/cats/2' });
    expect(body._links).to.have.all.keys('self', 'first');
    await http.get('/cats/1').accept('text/html').expect(200).expect('Content-Type', /html/);
  });

  it('has links in a guard and a filter, and no link map is applied to what a filter sends', async () => {
    @Catch()
    class Soft {
      catch(_error: Error, host: ArgumentsHost) {
        const res = host.switchToHttp().getResponse<Response>();
        res.status(200).json({ id: 1, retry: res.req.links.href('Pets.findOne', { id: 1 }) });
      }
    }
    @UseFilters(new Soft())
    @Controller('pets')
    class Pets {
      @Hypermedia({ links: { self: 'Pets.findOne' } }) @UseGuards(login) @Get(':id') findOne() {
        throw new Error('No');
      }
    }
    const { http } = await start({ controllers: [Pets] });
    for (const user of ['', '1']) await http.get('/pets/1').set('X-User', user).expect({ id: 1, retry: '/pets/1' });
  });

  it('is served for a host that `allowedHosts` lacks, whose links then have no host', async () => {
    const { http } = await start({ options: { baseUrl: 'request', allowedHosts: ['shop.test'] }, controllers: [Cats] });
    const selfAt = async (host: string) => (await http.get('/cats/1').set('Host', host)).body._links.self.href;
    expect([await selfAt('shop.test'), await selfAt('other.test')]).to.deep.equal([
      'http://shop.test/cats/1',
      '/cats/1',
    ]);
  });
});
