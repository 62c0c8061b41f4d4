// RFC 9457 §4.2.1: under `about:blank` the title is the status phrase.
import { PROBLEM_STATUS, type ProblemCode } from './codes';

const STATUS_PHRASE = {
  400: 'Bad Request',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  412: 'Precondition Failed',
  413: 'Payload Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Entity',
  428: 'Precondition Required',
} as const;

/** One failing field: `parameter` in a query, `pointer` in a body. */
export interface FieldError {
  parameter?: string;
  pointer?: string;
  detail: string;
}

/** An RFC 9457 problem document. */
export interface Problem {
  type: string;
  title: string;
  status: number;
  detail: string;
  code: ProblemCode;
  errors?: FieldError[];
}

/** What `sendProblem` merges into its document. */
export interface ProblemFields {
  type?: string;
  title?: string;
  detail?: string;
  code?: string;
  errors?: readonly FieldError[];
  [member: string]: unknown;
}

const STRING = { type: 'string' } as const;

/**
 * The JSON Schema of a problem document, for a route's `response`.
 * @example
 * api.get('/products/:id', { response: { 404: problemSchema } }, (req, res) => sendProblem(res, 404));
 */
export const problemSchema = {
  type: 'object',
  required: ['type', 'title', 'status', 'detail', 'code'],
  properties: {
    type: STRING,
    title: STRING,
    status: { type: 'integer' },
    detail: STRING,
    code: STRING,
    errors: {
      type: 'array',
      items: { type: 'object', properties: { parameter: STRING, pointer: STRING, detail: STRING } },
    },
  },
} as const;

/** The problem document for a code. */
export function problem(
  code: ProblemCode,
  detail: string,
  status: keyof typeof STATUS_PHRASE = PROBLEM_STATUS[code],
): Problem {
  return { type: 'about:blank', title: STATUS_PHRASE[status], status, detail, code };
}
