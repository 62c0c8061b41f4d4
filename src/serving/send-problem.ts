import { STATUS_CODES } from 'http';
import type { Response } from 'express';
import { invalidOption, isObject, show } from '../checks';
import type { Problem, ProblemFields } from '../errors/problems';
import { type RequestWithState, STATE } from '../request/request-state';
import { answerProblem, writeProblem } from './problems';

/**
 * Answers with an RFC 9457 problem document. Within an api it goes through `onProblem`, as the package's own problems do.
 * @example
 * sendProblem(res, 412, { detail: 'Someone else has changed this tea.' });
 */
export function sendProblem(res: Response, status: number, fields: ProblemFields = {}): void {
  if (!Number.isInteger(status) || status < 400 || status > 599) {
    throw invalidOption('sendProblem()', `the status is ${show(status)}. Give one from 400 to 599.`);
  }
  if (!isObject(fields)) throw invalidOption('sendProblem()', `the fields are ${show(fields)}. Give { detail }.`);
  const title = STATUS_CODES[status] ?? 'Error';
  const given = Object.entries(fields).filter(([key, value]) => value !== undefined && key !== 'status');
  const usual = { type: 'about:blank', title, status, detail: title, code: title.replaceAll(' ', '') };
  const document = { ...usual, ...Object.fromEntries(given) } as Problem;
  const state = (res.req as RequestWithState | undefined)?.[STATE];
  if (state === undefined || state.hasLeft || state.hasAskedOnProblem) writeProblem(res, document, state);
  else answerProblem(state, document, (error) => state.req.next?.(error));
}
