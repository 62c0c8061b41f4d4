import { parseElements } from './parameters';
import { escapeChars } from './urls';

/** nginx's default buffer holds 4 KB for all of a response's headers. */
export const MAX_LINK_HEADER = 2048;

const ATTRIBUTES = ['title', 'type', 'hreflang', 'name', 'profile', 'deprecation'] as const;

type HeaderLink = { href: string } & { [Key in (typeof ATTRIBUTES)[number]]?: string };

/** One value of a `Link` header (RFC 8288 §3). */
export function linkValue(rel: string, link: HeaderLink): string {
  let text = `<${asUriReference(link.href)}>; rel=${quote(escapeChars(rel, /[^ -~]+/g))}`;
  for (const name of ATTRIBUTES) {
    if (link[name] === undefined) continue;
    const value = String(link[name]);
    // RFC 8187 for what a quoted string can't hold.
    if (/[^ -~]/.test(value)) text += `; ${name}*=UTF-8''${escapeChars(value, /[^\w.~!-]+/g)}`;
    else text += `; ${name}=${quote(value)}`;
  }
  return text;
}

/** The targets and relations of a `Link` header. */
export function readLinkHeader(header: string): { href: string; rel: string }[] {
  return [...header.matchAll(/<([^<>]*)>((?:[^",<]|"(?:[^"\\]|\\.)*")*)/g)].map(([, href, parameters]) => ({
    href: href!,
    rel: parseElements(parameters!)[0]?.parameters.get('rel') ?? '',
  }));
}

/** Escapes what RFC 3986 forbids. Brackets may stand only around the address of a host. */
function asUriReference(href: string): string {
  const host = /^(?:[a-z][a-z\d+.-]*:)?\/\/\[[\da-f:.]+\]/i.exec(href)?.[0] ?? '';
  return host + escapeChars(href.slice(host.length), /[^!-~]+|["<>\\^`{|}[\]]|%(?![\da-f]{2})/gi);
}

function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
