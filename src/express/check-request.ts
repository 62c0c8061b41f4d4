// The steps that check a request's query and body, and answer one that fails with a problem.
import type { NextFunction, Request, RequestHandler } from 'express';
import { type FieldError, type Problem, problem } from '../errors';
import { escapeChars } from '../http/urls';
import type { JsonSchema } from '../schemas/schema';
import { type Failure, MAX_DEPTH, type Outcome, validate } from '../schemas/validate';
import { type Body, readBody } from './body';
import { sendProblem } from './problems';
import { visitOf } from './visit';

export function queryCheck(schema: JsonSchema): RequestHandler {
  return function checkQuery(req, _res, next): void {
    const sent: Record<string, unknown> = { ...req.query };
    const versionKey = visitOf(req).catalog.policy.query;
    if (versionKey !== undefined) delete sent[versionKey];
    const outcome = validate(schema, sent, true);
    if (outcome.kind === 'too-deep') return refuse(req, problem('InvalidQuery', tooDeep('query')), next);
    if (outcome.kind === 'invalid') return refuse(req, invalid('InvalidQuery', 'query', outcome, parameterOf), next);
    req.valid.query = outcome.value;
    next();
  };
}

export function bodyCheck(schema: JsonSchema): RequestHandler {
  const judge = (req: Request, body: Body): Problem | undefined => {
    if ('problem' in body) return body.problem;
    const outcome = validate(schema, body.value, body.isText);
    if (outcome.kind === 'too-deep') return problem('MalformedBody', tooDeep('body'));
    if (outcome.kind === 'invalid') return invalid('InvalidBody', 'body', outcome, pointerOf);
    req.valid.body = outcome.value;
    return undefined;
  };
  return function checkBody(req, res, next): void {
    readBody(req, res, (error, body) => {
      if (!body) return next(error);
      let refusal: Problem | undefined;
      try {
        refusal = judge(req, body);
      } catch (thrown) {
        return next(thrown); // Express can't catch it here, after the stream has ended.
      }
      if (refusal) refuse(req, refusal, next);
      else next();
    });
  };
}

/** Whatever `onProblem` does, the route's handlers don't run. */
export function refuse(req: Request, document: Problem, next: NextFunction): void {
  sendProblem(visitOf(req), document, (error) => next(error || 'route'));
}

function tooDeep(part: string): string {
  return `The ${part} may nest ${MAX_DEPTH} levels deep at most.`;
}

function invalid(
  code: 'InvalidQuery' | 'InvalidBody',
  part: string,
  { failures, isComplete }: Extract<Outcome, { kind: 'invalid' }>,
  locate: (failure: Failure) => FieldError,
): Problem {
  const detail = `The ${part} does not fit its schema.${isComplete ? '' : ' Only the first errors are listed.'}`;
  return { ...problem(code, detail), errors: failures.map(locate) };
}

function parameterOf({ path: [parameter = '', ...rest], detail }: Failure): FieldError {
  return { parameter, detail: rest.length > 0 ? `at ${rest.join('/')}: ${detail}` : detail };
}

/** RFC 6901 §6: a JSON Pointer as a URI fragment. */
function pointerOf({ path, detail }: Failure): FieldError {
  const pointer = path.map((step) => `/${step.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
  return { pointer: `#${escapeChars(pointer, /[^\w\-.~!$&'()*+,;=:@/?]+/g)}`, detail };
}
