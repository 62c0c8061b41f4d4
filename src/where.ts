/**
 * Where something was written, for a message. It becomes text only when a message is made: reading a call's file and line
 * makes Node load the source map, which takes long in a large bundle.
 */
export interface Where {
  toString(): string;
}

/** Text that is put together when it is first read. */
export function lazily(write: () => string): Where {
  let text: string | undefined;
  return { toString: () => (text ??= write()) };
}
