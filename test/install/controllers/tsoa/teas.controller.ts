import { Body, Controller, Delete, Get, Middlewares, Path, Post, Put, Query, Route, Security } from 'tsoa';
import { deleteOptions, listOptions, nameSchema, note, pageOf, pass, routeOptions, type Tea } from '../shop';
import { teaLinks, teas } from '../shop';

@Route('teas')
@Middlewares(pass)
export class TeasController extends Controller {
  @Get()
  @Middlewares(listOptions())
  list(@Query() page = 1): { items: Tea[]; page: number; total: number } {
    return pageOf(page);
  }

  @Get('count')
  count(): number {
    return teas.length;
  }

  @Post()
  @Middlewares(routeOptions({ links: teaLinks }))
  create(@Body() body: { name: string }): Tea {
    this.setStatus(201);
    teas.push({ id: teas.length + 1, name: body.name, grower: 'new' });
    return teas.at(-1)!;
  }

  @Get('{id}')
  @Middlewares(routeOptions({ name: 'GetTea', links: teaLinks }))
  async get(@Path() id: number): Promise<Tea> {
    if (!teas[id - 1]) throw Object.assign(new Error('No such tea'), { status: 404 });
    return teas[id - 1];
  }

  @Put('{id}')
  @Middlewares(routeOptions({ links: teaLinks, body: nameSchema }))
  rename(@Path() id: number, @Body() body: { name: string }): Tea {
    return Object.assign(teas[id - 1], body);
  }

  @Delete('{id}')
  @Middlewares(deleteOptions())
  remove(@Path() id: number): void {
    teas.splice(id - 1, 1);
  }
}

@Route()
export class OthersController {
  @Get('growers/{name}')
  @Middlewares(routeOptions({ name: 'GetGrower', links: { self: 'GetGrower', teas: 'ListTeas' } }))
  grower(@Path() name: string): { name: string } {
    return { name };
  }

  @Get('account')
  @Security('user')
  @Middlewares(routeOptions({ allow: (req) => note(req, 'allow') }))
  account(): { credit: number } {
    return { credit: 5 };
  }
}
