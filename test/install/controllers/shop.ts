// What the apps of both frameworks share. With MODE=plain they run without the package.
import type { Request, RequestHandler } from 'express';
import { type LinkMap, routeOptions as real } from 'express-hypermedia';

export const pass: RequestHandler = (_req, _res, next) => next();
export const routeOptions: typeof real = process.env.MODE === 'plain' ? () => pass : real;

export interface Tea {
  id: number;
  name: string;
  grower: string;
}

export const teas: Tea[] = [
  { id: 1, name: 'Sencha', grower: 'mori & sons' },
  { id: 2, name: 'Assam', grower: 'a/b' },
  { id: 3, name: 'Oolong', grower: 'mori & sons' },
];

export const teaLinks: LinkMap<Tea> = {
  self: 'GetTea',
  grower: { route: 'GetGrower', fields: { name: 'grower' } },
  remove: 'DeleteTea',
};

export const pageOf = (page: number) => ({ items: teas.slice(page * 2 - 2, page * 2), page, total: teas.length });

export const listOptions = () =>
  routeOptions({
    name: 'ListTeas',
    linksAt: { items: teaLinks },
    paging: ({ page, total }, req) => req.links.page({ page, size: 2, total }),
  });

export const deleteOptions = () =>
  routeOptions({ name: 'DeleteTea', params: { id: 'int' }, allow: (req, { id }) => id > 0 && isStaff(req) });

const isStaff = (req: Request) => req.get('X-User') === 'staff';

/** Notes a step in the response, so that a test sees their order. */
export const note = (req: Request, step: string) => Boolean(req.res!.append('X-Steps', step));

export const nameSchema = { type: 'object', required: ['name'], properties: { name: { type: 'string' } } };
