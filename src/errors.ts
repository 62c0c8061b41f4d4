/** What went wrong in the program. `docs/errors.md` gives the cure for each. */
export type ErrorCode =
  | 'AMBIGUOUS_ROUTE'
  | 'AMBIGUOUS_VALUE'
  | 'CHECK_FAILED'
  | 'DUPLICATE_NAME'
  | 'GUARD_FAILED'
  | 'GUARD_UNDEFINED'
  | 'INVALID_OPTION'
  | 'INVALID_RESOURCE'
  | 'INVALID_VALUE'
  | 'LINK_HEADER_FULL'
  | 'LINKS_UNUSED'
  | 'MISSING_VALUE'
  | 'OPTION_UNUSED'
  | 'PATCH_DEFAULT'
  | 'PROPERTY_TAKEN'
  | 'QUERY_MISSING'
  | 'ROUTER_NOT_MOUNTED'
  | 'SCHEMA_MIXED'
  | 'SHADOWED_ROUTE'
  | 'UNKNOWN_ROUTE'
  | 'UNKNOWN_VERSION';

/** One of several mistakes that an error reports together. */
export interface Finding {
  code: ErrorCode;
  message: string;
}

interface Details {
  route?: string;
  problems?: Finding[];
  status?: number;
  cause?: unknown;
}

/** Every error that this package throws, and every warning that it gives. */
export class HypermediaError extends Error {
  override readonly name = 'HypermediaError';
  readonly code: ErrorCode;
  /** The name of the route concerned, if there is one. */
  declare readonly route?: string;
  /** Each finding of `verify()`, or each clash of a declaration. */
  declare readonly problems?: Finding[];
  /** 400 where the client is at fault. Express's error handler reads it. */
  declare readonly status?: number;

  constructor(code: ErrorCode, message: string, details: Details = {}) {
    const { cause, ...fields } = details;
    super(message, 'cause' in details ? { cause } : undefined);
    this.code = code;
    Object.assign(this, fields);
  }
}

/** An error about a link to the route of that name. */
export function linkError(code: ErrorCode, route: string, reason: string): HypermediaError {
  return new HypermediaError(code, `Can't link to "${route}": ${reason}`, { route });
}

/** An error that lists its findings, one a line. */
export function listError(code: ErrorCode, heading: string, problems: Finding[]): HypermediaError {
  const lines = problems.map((problem) => `\n  - ${problem.code}: ${problem.message}`);
  return new HypermediaError(code, heading + lines.join(''), { problems });
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  const message = (thrown as Partial<Error> | null | undefined)?.message;
  return typeof message === 'string' ? message : String(thrown);
}

const PROBLEM_STATUS = {
  AmbiguousApiVersion: 400,
  ApiVersionUnspecified: 400,
  InvalidApiVersion: 400,
  UnsupportedApiVersion: 400,
  InvalidHost: 400,
  InvalidQuery: 400,
  MalformedBody: 400,
  MalformedPath: 400,
  Forbidden: 403,
  BodyTooLarge: 413,
  UnsupportedMediaType: 415,
  InvalidBody: 422,
} as const;

// RFC 9457 §4.2.1: under `about:blank` the title is the status phrase.
const STATUS_PHRASE = {
  400: 'Bad Request',
  403: 'Forbidden',
  404: 'Not Found',
  413: 'Payload Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Entity',
} as const;

/** What was wrong with a request. */
export type ProblemCode = keyof typeof PROBLEM_STATUS;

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

/** The problem document for a code. */
export function problem(
  code: ProblemCode,
  detail: string,
  status: keyof typeof STATUS_PHRASE = PROBLEM_STATUS[code],
): Problem {
  return { type: 'about:blank', title: STATUS_PHRASE[status], status, detail, code };
}
