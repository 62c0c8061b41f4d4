import type { ErrorCode } from './codes';

/** One of several mistakes that an error reports together. */
export interface Finding {
  code: ErrorCode;
  message: string;
}

export interface ErrorDetails {
  route?: string;
  problems?: Finding[];
  status?: number;
  cause?: unknown;
}

/**
 * Every error that this package throws, and every warning that it gives.
 * @example
 * try {
 *   api.verify();
 * } catch (error) {
 *   if (error instanceof HypermediaError) console.error(error.code, error.problems);
 * }
 */
export class HypermediaError extends Error {
  override readonly name = 'HypermediaError';
  readonly code: ErrorCode;
  /** The name of the route concerned, if there is one. */
  declare readonly route?: string;
  /** Each finding of `verify()`, or each clash of a declaration. */
  declare readonly problems?: Finding[];
  /** 400 where the client is at fault. Express's error handler reads it. */
  declare readonly status?: number;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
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
