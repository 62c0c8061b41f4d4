// Reads a response: its body, its problem, and its link to the next page.
import { isObject } from './checks';
import { ClientError, HttpError } from './errors';
import type { Link } from './types';

export const isJsonType = (type: string): boolean => /^[^;]*[/+]json\s*(?:;|$)/i.test(type);

const typeOf = (response: Response): string => response.headers.get('content-type') ?? '';

/** JSON is parsed, text is a string, and anything else is a `Blob`. `what` names the request, for errors. */
export async function readBody(response: Response, what: string): Promise<unknown> {
  if (!response.ok) throw await httpError(response, what);
  const type = typeOf(response);
  if (!isJsonType(type) && !/^text\//i.test(type)) {
    const blob = await response.blob();
    return blob.size > 0 ? blob : undefined;
  }
  const text = await response.text();
  if (text === '') return undefined;
  try {
    return isJsonType(type) ? JSON.parse(text) : text;
  } catch (error) {
    const cause = `${what} answered ${response.status} as ${type}, but its body is no JSON (${(error as Error).message}).`;
    throw new ClientError('INVALID_JSON', `${cause} Check the server, and any proxy before it.`, response);
  }
}

async function httpError(response: Response, what: string): Promise<HttpError> {
  const isProblem = /^application\/problem\+json/i.test(typeOf(response));
  // The status matters more than a body that can't be read.
  const body: unknown =
    isProblem &&
    (await response
      .clone()
      .json()
      .catch(() => {}));
  const problem = isObject(body) ? body : undefined;
  const reason = problem?.detail ?? problem?.title ?? response.statusText;
  return new HttpError(`${what} answered ${response.status}${reason ? `: ${String(reason)}` : ''}`, response, problem);
}

const LINK_VALUE = /<([^<>]*)>((?:[^",<]|"(?:[^"\\]|\\.)*")*)/g;
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g;

/** The body's `next`, or else that of the `Link` header (RFC 8288). */
export function nextLink(data: unknown, response: Response): Link | undefined {
  const [inBody] = isObject(data) && isObject(data._links) ? [data._links.next].flat() : [];
  if (inBody) return inBody as Link;
  for (const [, href, parameters] of (response.headers.get('link') ?? '').matchAll(LINK_VALUE)) {
    const rel = [...parameters!.matchAll(PARAMETER)].find(([, name]) => name!.toLowerCase() === 'rel');
    if (/(?:^|\s)next(?:\s|$)/i.test(rel?.[2] ?? rel?.[3] ?? '')) return { href: href! };
  }
  return undefined;
}
