// An app that the command `check` must refuse.
import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Hypermedia, HypermediaModule, HypermediaService } from 'express-hypermedia/nest';

@Controller('cats')
class CatsController {
  @Hypermedia({ links: { self: 'CatsController.findOn' } })
  @Get(':id')
  findOne() {}
}

@Module({ imports: [HypermediaModule.forRoot()], controllers: [CatsController] })
class AppModule {}

export const api = NestFactory.create(AppModule, { logger: false })
  .then((app) => app.init())
  .then((app) => app.get(HypermediaService).api);
