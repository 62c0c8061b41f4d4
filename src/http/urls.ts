/** A request's target, split. Both parts are as they were sent. */
export interface RequestTarget {
  path: string;
  /** Without the `?`; `undefined` if there was none. */
  query: string | undefined;
}

/** Splits `req.url`. The host of an absolute target (`GET http://host/path`) is dropped. */
export function splitTarget(url: string): RequestTarget {
  const hash = url.indexOf('#');
  const target = hash < 0 ? url : url.slice(0, hash);
  const mark = target.indexOf('?');
  let path = mark < 0 ? target : target.slice(0, mark);
  if (!path.startsWith('/')) {
    const slash = path.indexOf('/', path.indexOf('://') + 3);
    path = slash < 0 ? '/' : path.slice(slash);
  }
  return { path, query: mark < 0 ? undefined : target.slice(mark + 1) };
}

const ASCII_ESCAPES = Array.from({ length: 128 }, (_, code) => `%${code.toString(16).toUpperCase().padStart(2, '0')}`);

/** Percent-encodes what `unsafe` matches. It must be global. */
export function escapeChars(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (chars) => {
    let escaped = '';
    for (const char of chars) escaped += ASCII_ESCAPES[char.charCodeAt(0)] ?? encodeURIComponent(char.toWellFormed());
    return escaped;
  });
}

/** What a URL parser would not leave as it is in a path. */
export const UNSAFE_IN_PATH = /[^\w\-.~!$&'()*+,;=:@%/|[\]]+/g;

const HAS_UNSAFE_IN_PATH = new RegExp(UNSAFE_IN_PATH.source);

/** What RFC 3986 §3.5 forbids in a fragment, and `%`. */
export const UNSAFE_IN_FRAGMENT = /[^\w\-.~!$&'()*+,;=:@/?]+/g;

/** A path that means the same, with nothing that could end a header, a JSON string or a template's text. */
export function escapePath(path: string): string {
  return HAS_UNSAFE_IN_PATH.test(path) ? escapeChars(path, UNSAFE_IN_PATH) : path;
}

/** Clients collapse the segments `.` and `..`, also when they are spelled with `%2e`. */
export function hasDotSegment(path: string): boolean {
  return /(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i.test(path);
}

/** Drops the slashes at the end. A regular expression would take quadratic time for this. */
export function trimSlashes(path: string): string {
  let end = path.length;
  while (path[end - 1] === '/') end--;
  return path.slice(0, end);
}

/** A client reads `//a` as the host `a`, and `/.//a` as the path `//a`. */
export function keepOnHost(href: string): string {
  return href.startsWith('//') ? `/.${href}` : href;
}

/** The decoded key and value of one `key=value` of a query. Malformed escapes stay as they are. */
export function decodePair(pair: string): [key: string, value: string] {
  const equals = pair.indexOf('=');
  return equals < 0 ? [decode(pair), ''] : [decode(pair.slice(0, equals)), decode(pair.slice(equals + 1))];
}

function decode(text: string): string {
  return /[%+]/.test(text) ? new URLSearchParams(`k=${text}`).get('k')! : text;
}
