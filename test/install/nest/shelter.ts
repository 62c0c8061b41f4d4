// An app in the style of real ones. It is made twice: with this package's decorators and module, and without.
import {
  type ArgumentsHost,
  Body,
  type CallHandler,
  type CanActivate,
  Catch,
  ClassSerializerInterceptor,
  Controller,
  Delete,
  type ExecutionContext,
  Get,
  Header,
  HttpCode,
  HttpException,
  Module,
  NotFoundException,
  Param,
  ParseIntPipe,
  Post,
  Query,
  Redirect,
  Res,
  Scope,
  StreamableFile,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
  Version,
  VERSION_NEUTRAL,
  type VersioningOptions,
  VersioningType,
} from '@nestjs/common';
import { Reflector, RouterModule } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Exclude, Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, Min } from 'class-validator';
import type { Request, Response } from 'express';
import { explorer, hal } from 'express-hypermedia';
import * as hypermedia from 'express-hypermedia/nest';
import { map } from 'rxjs';
import { start } from './support.js';

export interface Kind {
  options: VersioningOptions;
  /** How a client asks for a path beneath the prefix in a version. */
  ask(path: string, version?: string): { path: string; headers: Record<string, string> };
}

const byHeader =
  (name: string, valueOf = (version: string) => version): Kind['ask'] =>
  (path, version) => ({ path: `/api${path}`, headers: version ? { [name]: valueOf(version) } : {} });

export const KINDS: Record<string, Kind> = {
  URI: {
    options: { type: VersioningType.URI },
    ask: (path, version) => ({ path: `/api${version ? `/v${version}` : ''}${path}`, headers: {} }),
  },
  header: { options: { type: VersioningType.HEADER, header: 'X-Version' }, ask: byHeader('X-Version') },
  'media type': {
    options: { type: VersioningType.MEDIA_TYPE, key: 'v=' },
    ask: byHeader('Accept', (version) => `application/json;v=${version}`),
  },
  'an extractor': {
    options: { type: VersioningType.CUSTOM, extractor: (req) => (req as Request).get('X-Wants')?.split(',') ?? [] },
    ask: byHeader('X-Wants'),
  },
};

class Owner {
  @Exclude() password = 'secret';
  constructor(public id: number) {}
}

class Cat {
  @Exclude() chip = 'secret';
  born = new Date(0);
  owner: Owner;
  ownerId: number;
  constructor(
    public id: number,
    public name: string,
  ) {
    this.owner = new Owner((this.ownerId = (id % 2) + 1));
  }
}

class NewCat {
  @IsString() name!: string;
}

class Page {
  @IsOptional() @Type(() => Number) @IsInt() @Min(1) page?: number;
  @IsOptional() size?: string;
}

const CATS = [1, 2, 3, 4, 5].map((id) => new Cat(id, `Cat ${id}`));

const header = (name: string): CanActivate => ({
  canActivate: async (context: ExecutionContext) => context.switchToHttp().getRequest<Request>().get(name) === 'yes',
});

const envelope = {
  intercept: (_: ExecutionContext, next: CallHandler) => next.handle().pipe(map((data) => ({ data }))),
};

/** As many apps do, it answers one kind of error with 200. */
@Catch(HttpException)
class Filter {
  catch(exception: HttpException, host: ArgumentsHost) {
    const status = exception.getStatus();
    const res = host.switchToHttp().getResponse<Response>();
    res.status(status === 410 ? 200 : status).json({ failed: status, reason: exception.getResponse() });
  }
}

const nothing = () => () => undefined;

export function startShelter(kind: Kind, isLinked: boolean) {
  const { Hypermedia, ResourceName } = isLinked
    ? hypermedia
    : ({ Hypermedia: nothing, ResourceName: nothing } as never as typeof hypermedia);
  const owner = { self: 'OwnersController.findOne' };
  const byId = (route: string) => ({ route, fields: { id: 'id' } });
  const cat = {
    self: 'Cats.findOne',
    owner: { route: 'OwnersController.findOne', fields: { id: 'ownerId' } },
    photo: byId('Cats.photo'),
    card: byId('Cats.card'),
    remove: byId('Cats.remove'),
  };
  const find = (id: number) => {
    if (id === 410) throw new HttpException('Gone', 410);
    if (id === 500) throw new Error('The database is down.');
    if (!CATS[id - 1]) throw new NotFoundException();
    return CATS[id - 1];
  };

  @ResourceName('Cats')
  @Controller({ path: 'cats', version: ['1', '2', 'beta'] })
  class CatsController {
    @Hypermedia({
      linksAt: { data: cat, 'data.owner': owner },
      paging: (_body, req) => req.links.page({ page: Number(req.query.page ?? 1), size: 2, total: CATS.length }),
    })
    @UseInterceptors(envelope)
    @Get()
    findAll(@Query() { page = 1 }: Page) {
      return CATS.slice(page * 2 - 2, page * 2);
    }

    @UseGuards(header('X-Staff'))
    @Hypermedia({ links: cat })
    @Post()
    create(@Body() { name }: NewCat) {
      return new Cat(3, name);
    }

    @Get('moved')
    @Redirect('/api/health', 302)
    moved() {}

    @Version(['1', 'beta'])
    @Hypermedia({ links: cat, embed: ['owner', 'card.cat', 'owner.home.vet'] })
    @Get(':id')
    findOne(@Param('id', ParseIntPipe) id: number) {
      return find(id);
    }

    @Hypermedia({ title: 'A photo' })
    @Header('Content-Type', 'image/png')
    @Get([':id/photo', ':id/picture'])
    photo(@Param('id', ParseIntPipe) id: number) {
      return new StreamableFile(Buffer.from(`photo of ${find(id).name}`));
    }

    @Hypermedia({ links: { self: 'Cats.card', cat: byId('Cats.findOne') } })
    @Get(':id/card')
    card(@Param('id', ParseIntPipe) id: number, @Res() res: Response) {
      res.json({ id, text: find(id).name });
    }

    @UseGuards(header('X-Staff'))
    @HttpCode(204)
    @Delete(':id')
    remove(@Param('id', ParseIntPipe) id: number) {
      find(id);
    }
  }

  @ResourceName('Cats')
  @Controller({ path: 'felines', version: '2', scope: Scope.REQUEST })
  class FelinesController {
    @Hypermedia({ links: cat })
    @Get(':id')
    findOne(@Param('id', ParseIntPipe) id: number) {
      return Object.assign(new Cat(id, find(id).name), { isNew: true });
    }
  }

  abstract class Rows {
    abstract make(id: number): object;

    @Hypermedia({ links: { home: 'HomeController.home' } })
    @Get(':id')
    findOne(@Param('id', ParseIntPipe) id: number) {
      return this.make(id);
    }
  }

  @Controller('owners')
  class OwnersController extends Rows {
    make = (id: number) => new Owner(id);
  }

  @UseGuards(header('X-Staff'))
  @Controller('vets')
  class VetsController extends Rows {
    make = (id: number) => ({ id, isVet: true });
  }

  @Controller()
  class HomeController {
    @Hypermedia({ links: { cats: 'Cats.findAll', vet: { route: 'VetsController.findOne', values: { id: 1 } } } })
    @Get('home')
    home() {
      return { name: 'Shelter' };
    }

    @Version(['1', VERSION_NEUTRAL])
    @Hypermedia({ links: { self: 'HomeController.hours' } })
    @Get('hours')
    hours() {
      return { open: 9 };
    }

    // By URI the other takes all its requests. Otherwise it gets those for any version but 1.
    @Hypermedia(kind === KINDS.URI ? { name: false } : { links: { self: 'HomeController.laterHours' } })
    @Get('hours')
    laterHours() {
      return { open: 10 };
    }

    @Get('health')
    health() {
      return 'ok';
    }
  }

  @Module({ controllers: [OwnersController, VetsController] })
  class PeopleModule {}

  return start({
    options: isLinked && { formats: [hal, explorer()] },
    imports: [PeopleModule, RouterModule.register([{ path: 'people', module: PeopleModule }])],
    controllers: [CatsController, FelinesController, HomeController],
    main(app) {
      app.setGlobalPrefix('api', { exclude: ['health'] });
      app.enableVersioning(kind.options);
      app.useGlobalPipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, transform: true }));
      app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
      app.useGlobalFilters(new Filter());
      SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, new DocumentBuilder().build()));
    },
  });
}
