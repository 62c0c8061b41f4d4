// The steps that check a request's query and body, and answer one that fails with a problem.
import type { NextFunction, Request, RequestHandler } from 'express';
import { show } from '../checks';
import { type FieldError, problem, type Problem } from '../errors/problems';
import { MAX_QUERY_PAIRS } from '../http/query-parser';
import { escapeChars } from '../http/urls';
import { andThen, type MaybePromise } from '../promises';
import { type DeclaredRoute, isFeaturesKey } from '../registry/declared';
import { checkWithoutBlanks } from '../schemas/blanks';
import { checkWithoutHypermedia } from '../schemas/hypermedia-keys';
import { type Failure, MAX_DEPTH } from '../schemas/limits';
import type { PreparedSchema } from '../schemas/prepare';
import { pointerTo } from '../schemas/schema';
import type { Validation } from '../schemas/validate';
import { refuse } from './problems';
import { type Body, readBody } from '../request/read-body';
import { hasDroppedPairs, readQuery } from '../request/read-query';
import { stateOf } from '../request/request-state';

/** What runs between a route's `before` and its handlers. */
export function requestChecks({ features, schemas: { query, body } }: DeclaredRoute): RequestHandler[] {
  const checks = [...features.map(({ check }) => check), query && queryCheck(query, features), body && bodyCheck(body)];
  return checks.filter((check) => !!check);
}

function queryCheck(schema: PreparedSchema, features: DeclaredRoute['features']): RequestHandler {
  const judge = (req: Request): MaybePromise<Problem | undefined> => {
    if (hasDroppedPairs(req)) return problem('InvalidQuery', `The query may have ${MAX_QUERY_PAIRS} values at most.`);
    const versionKey = stateOf(req).table.versioning.query;
    const sent = readQuery(req, schema.json, (key) => key === versionKey || isFeaturesKey(features, key));
    return andThen(checkWithoutBlanks(schema, sent), (validation) => {
      if (validation.kind === 'too-deep') return problem('InvalidQuery', tooDeep('query'));
      if (validation.kind === 'invalid') return invalid('InvalidQuery', 'query', validation, parameterOf);
      req.valid.query = validation.value;
      return undefined;
    });
  };
  return function checkQuery(req, _res, next): void {
    passOrRefuse(req, () => judge(req), next);
  };
}

function bodyCheck(schema: PreparedSchema): RequestHandler {
  const accept = (req: Request, validation: Validation): Problem | undefined => {
    if (validation.kind === 'too-deep') return problem('MalformedBody', tooDeep('body'));
    if (validation.kind === 'invalid') return invalid('InvalidBody', 'body', validation, pointerOf);
    req.valid.body = validation.value;
    return undefined;
  };
  const judge = (req: Request, sent: Body): MaybePromise<Problem | undefined> => {
    if ('problem' in sent) return sent.problem;
    if (sent.isText) return andThen(checkWithoutBlanks(schema, sent.value), (validation) => accept(req, validation));
    return andThen(checkWithoutHypermedia(schema, sent.value), ({ validation, body }) => {
      // A Buffer that an earlier parser left stays, as a signature may be checked against it.
      if (validation.kind === 'valid' && body !== sent.value && req.body === sent.value) req.body = body;
      return accept(req, validation);
    });
  };
  return function checkBody(req, res, next): void {
    readBody(req, res, (error, body) => (body ? passOrRefuse(req, () => judge(req, body), next) : next(error)));
  };
}

/** Catches what a check throws, as Express can't after a stream has ended or a promise has settled. */
function passOrRefuse(req: Request, judge: () => MaybePromise<Problem | undefined>, next: NextFunction): void {
  const go = (refusal: Problem | undefined): void => (refusal ? refuse(req, refusal, next) : next());
  // Express takes a thrown `undefined` for "go on", and 'route' for "skip".
  const fail = (cause: unknown): void =>
    next(typeof cause === 'object' && cause !== null ? cause : new Error(`A schema threw ${show(cause)}.`, { cause }));
  let refusal: MaybePromise<Problem | undefined>;
  try {
    refusal = judge();
  } catch (thrown) {
    return fail(thrown);
  }
  if (refusal instanceof Promise) refusal.then(go).catch(fail);
  else go(refusal as Problem | undefined);
}

function tooDeep(part: string): string {
  return `The ${part} may nest ${MAX_DEPTH} levels deep at most.`;
}

function invalid(
  code: 'InvalidQuery' | 'InvalidBody',
  part: string,
  { failures, isComplete }: Extract<Validation, { kind: 'invalid' }>,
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
  const pointer = pointerTo(path);
  return { pointer: `#${escapeChars(pointer, /[^\w\-.~!$&'()*+,;=:@/?]+/g)}`, detail };
}
