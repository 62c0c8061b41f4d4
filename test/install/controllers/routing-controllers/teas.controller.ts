import { Exclude, instanceToPlain } from 'class-transformer';
import { IsString } from 'class-validator';
import type { Request, Response } from 'express';
import { Authorized, Body, Delete, Get, HttpCode, JsonController, OnUndefined, Param } from 'routing-controllers';
import { Post, Put, QueryParam, Req, Res, UseBefore } from 'routing-controllers';
import { deleteOptions, listOptions, nameSchema, note, pageOf, pass, routeOptions, teaLinks, teas } from '../shop';

class NewTea {
  @IsString() name!: string;
}

class Grower {
  @Exclude() account = 'secret';
  constructor(readonly name: string) {}
}

@JsonController('/teas')
@UseBefore(pass)
export class TeasController {
  @Get()
  @UseBefore(listOptions())
  list(@QueryParam('page') page: number = 1) {
    return pageOf(page);
  }

  // routing-controllers calls next() after it has answered, so this request also enters the route of get().
  @Get('/count')
  count() {
    return teas.length;
  }

  @Post()
  @HttpCode(201)
  @UseBefore(routeOptions({ links: teaLinks }))
  create(@Body() body: NewTea) {
    teas.push({ id: teas.length + 1, name: body.name, grower: 'new' });
    return teas.at(-1);
  }

  @Get('/:id')
  @UseBefore(routeOptions({ name: 'GetTea', links: teaLinks }))
  async get(@Param('id') id: number) {
    return teas[id - 1];
  }

  @Put('/:id')
  @UseBefore(routeOptions({ links: teaLinks, body: nameSchema }))
  rename(@Param('id') id: number, @Body() body: NewTea) {
    return Object.assign(teas[id - 1], body);
  }

  @Delete('/:id')
  @OnUndefined(204)
  @UseBefore(deleteOptions())
  remove(@Param('id') id: number) {
    teas.splice(id - 1, 1);
  }
}

@JsonController()
export class OthersController {
  @Get('/growers/:name')
  @UseBefore(routeOptions({ name: 'GetGrower', links: { self: 'GetGrower', teas: 'ListTeas' } }))
  grower(@Param('name') name: string) {
    return new Grower(name);
  }

  @Post('/growers')
  addGrower(@QueryParam('plain') isPlain: boolean, @Res() res: Response) {
    const grower = new Grower('mori');
    return res.createdAtRoute('GetGrower', { name: grower.name }, isPlain ? instanceToPlain(grower) : grower);
  }

  @Get('/resource')
  resource(@QueryParam('sent') isSent: boolean, @Req() req: Request, @Res() res: Response) {
    const resource = req.links.resource({ name: 'mori' }, { self: 'GetGrower' });
    return isSent ? res.resource(resource) : resource;
  }

  @Get('/account')
  @Authorized()
  @UseBefore(routeOptions({ allow: (req) => note(req, 'allow') }))
  account() {
    return { credit: 5 };
  }
}
