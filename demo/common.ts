import { STATUS_CODES } from 'node:http';
import type { Response } from 'express';
import type { FieldError } from 'express-hypermedia';

/** The constraint of each route that has an `:id`. */
export const params = { id: 'int' } as const;

export const paging = {
  page: { type: 'integer', title: 'Page', minimum: 1, maximum: 1_000_000, default: 1 },
  size: { type: 'integer', title: 'Page size', minimum: 1, maximum: 100, default: 10 },
} as const;

export const name = { type: 'string', title: 'Name', minLength: 1, maxLength: 80 } as const;

/** Answers with a problem document of the shop's own. */
export function refuse(res: Response, status: number, detail: string, errors?: FieldError[]): void {
  const problem = { type: 'about:blank', title: STATUS_CODES[status], status, detail, errors };
  res.status(status).type('application/problem+json').json(problem);
}

export function notFound(res: Response): void {
  refuse(res, 404, 'There is no such resource.');
}
