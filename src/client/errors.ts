/** Why a link was not followed, or its answer not read. */
export type ClientErrorCode =
  | 'INVALID_JSON'
  | 'INVALID_LINK'
  | 'INVALID_OPTION'
  | 'INVALID_VALUE'
  | 'MISSING_VALUE'
  | 'OTHER_ORIGIN'
  | 'PAGING_LOOP'
  | 'REDIRECT_FAILED';

/** A fault that the client itself found. The message gives the cause and the cure. */
export class ClientError extends Error {
  override readonly name = 'ClientError';

  constructor(
    readonly code: ClientErrorCode,
    message: string,
    /** The response at fault, if one came. */
    readonly response?: Response,
  ) {
    super(message);
  }
}

/** A problem document (RFC 9457). */
export interface Problem {
  type?: string;
  title?: string;
  status?: number;
  detail?: string;
  code?: string;
  /** What is wrong with each part of a query or a body. */
  errors?: { parameter?: string; pointer?: string; detail?: string }[];
  [member: string]: unknown;
}

/** A response whose status is outside 2xx. */
export class HttpError extends Error {
  override readonly name = 'HttpError';
  readonly status: number;

  constructor(
    message: string,
    /** Its body has not been read. */
    readonly response: Response,
    /** The body, if it is a problem document. */
    readonly problem?: Problem,
  ) {
    super(message);
    this.status = response.status;
  }
}
