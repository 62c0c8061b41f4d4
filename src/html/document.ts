import { createHash } from 'crypto';
import type { ServerResponse } from 'http';
import { listOf } from '../lists';
import { Html, html } from './html';
import { STYLE } from './style';

const POLICY = 'Content-Security-Policy';
const STRICT = "default-src 'none'; img-src data:; base-uri 'none'; form-action 'self'";

/** Makes whole pages that load nothing: their one style and one script are inline. */
export function pageMaker(script?: string): (res: ServerResponse | undefined, title: string, body: Html) => string {
  const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const sources = Object.entries({
    'style-src': hashOf(STYLE),
    ...(script && { 'script-src': hashOf(script), 'connect-src': "'self'" }),
  });
  const head = new Html(`<style>${STYLE}</style>${script ? `<script type="module">${script}</script>` : ''}`);
  return (res, title, body) => {
    // helmet's policy forbids inline scripts. A hash lets exactly ours run, on this response alone.
    const policies = listOf(res?.getHeader(POLICY) ?? STRICT).flatMap((header) => String(header).split(','));
    res?.setHeader(POLICY, policies.map((policy) => sources.reduce(allow, policy)).join(', '));
    return html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <link rel="icon" href="data:," />
          <title>${title}</title>
          ${head}
        </head>
        <body>
          ${body}
        </body>
      </html>`.text;
  };
}

/** Adds a source to the directive that governs one kind of element (CSP 3 §6.8.3). */
function allow(policy: string, [kind, source]: readonly [string, string]): string {
  const directives = policy.split(';').map((text) => text.trim().split(/\s+/));
  const find = (name: string): string[] | undefined => directives.find(([own]) => own!.toLowerCase() === name);
  const fallback = find('default-src');
  if (!find(kind) && fallback) directives.push([kind, ...fallback.slice(1)]);
  const governing = [find(kind), find(`${kind}-elem`)];
  return directives
    .map((words) =>
      governing.includes(words) ? [...words.filter((word) => word !== "'none'" && word !== source), source] : words,
    )
    .map((words) => words.join(' '))
    .filter(Boolean)
    .join(';');
}
