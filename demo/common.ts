import { STATUS_CODES } from 'node:http';
import type { Response } from 'express';
import type { FieldError, RouteOptions } from 'express-hypermedia';

/** The constraint of each route that has an `:id`. */
export const params = { id: 'int' } as const;

export const paging = {
  page: { type: 'integer', title: 'Page', minimum: 1, maximum: 1_000_000, default: 1 },
  size: { type: 'integer', title: 'Page size', minimum: 1, maximum: 100, default: 10 },
} as const;

export const name = { type: 'string', title: 'Name', minLength: 1, maxLength: 80 } as const;

export const integer = { type: 'integer' } as const;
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

/** The schema of what `refuse` sends. */
export const refusal = {
  $id: 'Refusal',
  type: 'object',
  required: ['type', 'title', 'status', 'detail'],
  properties: {
    type: text,
    title: text,
    status: integer,
    detail: text,
    errors: { type: 'array', items: objectOf({ pointer: text, detail: text }) },
  },
};

/** Answers with a problem document of the shop's own. */
export function refuse(res: Response, status: number, detail: string, errors?: FieldError[]): void {
  const problem = { type: 'about:blank', title: STATUS_CODES[status], status, detail, errors };
  res.status(status).type('application/problem+json').json(problem);
}

export function notFound(res: Response): void {
  refuse(res, 404, 'There is no such resource.');
}
