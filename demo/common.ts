import type { Response } from 'express';
import { problemSchema, type RouteOptions, Router, sendProblem } from 'express-hypermedia';

/** A router to mount at an `:id`. Each of its routes gets that as a number, and may answer 404. */
export const routerById = () => Router({ params: { id: 'int' }, response: { 404: problemSchema } });

export const paging = {
  page: { type: 'integer', title: 'Page', minimum: 1, maximum: 1_000_000, default: 1 },
  size: { type: 'integer', title: 'Page size', minimum: 1, maximum: 100, default: 10 },
} as const;

export const name = { type: 'string', title: 'Name', minLength: 1, maxLength: 80 } as const;

export const integer = { type: 'integer' } as const;
export const cents = { ...integer, description: 'In cents' } as const;
export const text = { type: 'string' } as const;

/** The schema of an object that always has each of these properties. */
export function objectOf(properties: Record<string, object>): object {
  return { type: 'object', required: Object.keys(properties), properties };
}

/** The schema of a list that embeds its items under `relation`. */
export function listOf(relation: string, item: object, fields: Record<string, object>): object {
  return objectOf({ ...fields, _embedded: objectOf({ [relation]: { type: 'array', items: item } }) });
}

export const pageFields = { page: integer, size: integer, total: integer };

/** The links between the pages of a list that has `pageFields`. */
export const pageLinks: RouteOptions['paging'] = ({ page, size, total }, req) => req.links.page({ page, size, total });

export function notFound(res: Response): void {
  sendProblem(res, 404, { detail: 'There is no such resource.' });
}
