// Each code of the package. `docs/reference/errors.md` gives its cause and cure, under each of its kinds.

/** An error is thrown, a warning goes to `onWarning` or `process.emitWarning`, and advice comes from `verify()`. */
type Kind = 'error' | 'warning' | 'advice';

/** The mistakes of a program, each with the kinds that it can be. */
export const ERROR_KINDS = {
  AMBIGUOUS_ROUTE: ['error'],
  AMBIGUOUS_VALUE: ['error', 'warning', 'advice'],
  CHECK_FAILED: ['error'],
  DUPLICATE_NAME: ['error'],
  EMBED_FAILED: ['warning'],
  EMBED_LIMIT: ['warning'],
  EMBEDDED_DROPPED: ['warning'],
  GUARD_FAILED: ['error', 'warning'],
  GUARD_UNDEFINED: ['advice'],
  INVALID_OPTION: ['error', 'warning'],
  INVALID_RESOURCE: ['error'],
  INVALID_RESPONSE: ['warning'],
  INVALID_VALUE: ['error', 'warning'],
  LINK_HEADER_FULL: ['warning'],
  LINKS_UNUSED: ['warning'],
  MISSING_VALUE: ['error', 'warning'],
  OPTION_UNUSED: ['warning', 'advice'],
  PATCH_DEFAULT: ['advice'],
  PROPERTY_TAKEN: ['warning'],
  QUERY_MISSING: ['advice'],
  REVISION_UNREAD: ['warning'],
  ROUTER_NOT_MOUNTED: ['warning', 'advice'],
  SCHEMA_MIXED: ['advice'],
  SHADOWED_ROUTE: ['error', 'advice'],
  UNKNOWN_ROUTE: ['error'],
  UNKNOWN_VERSION: ['error', 'warning', 'advice'],
  WRAPPER_BYPASSED: ['warning'],
} as const satisfies Record<string, readonly Kind[]>;

/** The mistakes of a request, each with the status of its problem. */
export const PROBLEM_STATUS = {
  AmbiguousApiVersion: 400,
  ApiVersionUnspecified: 400,
  InvalidApiVersion: 400,
  UnsupportedApiVersion: 400,
  InvalidHost: 400,
  InvalidQuery: 400,
  MalformedBody: 400,
  MalformedPath: 400,
  Forbidden: 403,
  InvalidSignature: 403,
  LinkExpired: 403,
  MethodNotAllowed: 405,
  PreconditionFailed: 412,
  BodyTooLarge: 413,
  UnsupportedMediaType: 415,
  InvalidBody: 422,
  PreconditionRequired: 428,
} as const;

/** What went wrong in the program. `docs/reference/errors.md` gives the cure for each. */
export type ErrorCode = keyof typeof ERROR_KINDS;

/** What was wrong with a request. */
export type ProblemCode = keyof typeof PROBLEM_STATUS;

/** The codes that can be of one kind. */
export type CodeOfKind<K extends Kind> = {
  [Code in ErrorCode]: K extends (typeof ERROR_KINDS)[Code][number] ? Code : never;
}[ErrorCode];
