import { append } from '../lists';
import { crawl, type Crawl, CRAWL_LIMITS, type Edge } from '../tools/crawl';
import { type CommandResult, UsageError } from './usage';

const PLACES_SHOWN = 5;

export async function crawlCommand(
  url: string,
  options: { header?: string[]; max?: string; mermaid?: boolean },
): Promise<CommandResult> {
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new UsageError(`"${url}" is no http(s) URL. Give one such as http://localhost:3000/api.`);
  }
  const { max = String(CRAWL_LIMITS.requests) } = options;
  if (!/^[1-9]\d*$/.test(max)) throw new UsageError(`--max is "${max}". Give a whole number from 1.`);
  const start = new URL(url);
  if (start.username || start.password) {
    throw new UsageError('The URL holds credentials. Send them with --header "Authorization: …".');
  }
  const showProgress = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  const limits = { ...CRAWL_LIMITS, requests: Number(max) };
  const result = await crawl(start, readHeaders(options.header ?? []), limits, (done, waiting) =>
    showProgress(`Crawling: ${done} done, ${waiting} waiting`),
  );
  showProgress('');
  const shorten = (href: string): string =>
    href.startsWith(`${start.origin}/`) ? href.slice(start.origin.length) : href;
  const text = report(result, shorten);
  const code = [...result.pages.values()].some((page) => page.fault) ? 1 : 0;
  return options.mermaid ? { stdout: mermaid(result, shorten), stderr: text, code } : { stdout: text, code };
}

function readHeaders(given: readonly string[]): Headers {
  const headers = new Headers();
  for (const text of given) {
    const colon = text.indexOf(':');
    try {
      headers.append(text.slice(0, Math.max(colon, 0)).trim(), text.slice(colon + 1));
    } catch {
      throw new UsageError('A --header is malformed. Write it as "Name: value".');
    }
  }
  return headers;
}

function report({ pages, edges, unvisited, foreign }: Crawl, shorten: (href: string) => string): string {
  const edgesTo = new Map<string, Edge[]>();
  for (const edge of edges) append(edgesTo, edge.to, edge);
  // A link that redirects to a dead URL is dead too.
  const placesOf = (url: string, passed: Set<string>): string[] =>
    (passed.has(url) ? [] : (edgesTo.get(url) ?? [])).flatMap(({ from, rel }) => [
      `"${rel}" in ${shorten(from)}`,
      ...(pages.get(from)!.location === url ? placesOf(from, passed.add(url)) : []),
    ]);
  const lines: string[] = [];
  let dead = 0;
  for (const [url, { fault, isTooLarge }] of pages) {
    if (isTooLarge) lines.push(`NOT READ ${shorten(url)}: its body is over ${CRAWL_LIMITS.bodyBytes / 2 ** 20} MB`);
    if (fault === undefined) continue;
    dead++;
    const places = [...new Set(placesOf(url, new Set()))];
    lines.push(`DEAD ${shorten(url)}: ${fault}`, ...places.slice(0, PLACES_SHOWN).map((place) => `  ${place}`));
    if (places.length > PLACES_SHOWN) lines.push(`  and in ${places.length - PLACES_SHOWN} more places`);
  }
  lines.push(`Checked ${pages.size} URLs: ${dead} dead.${foreign > 0 ? ` Left out ${foreign} on other origins.` : ''}`);
  if (unvisited > 0) {
    lines.push(`Stopped at the limit of requests (--max) or of time, with ${unvisited} URLs not checked.`);
  }
  // A server's text must not steer the terminal.
  return lines.map((line) => `${line.replace(/\p{Cc}/gu, '?')}\n`).join('');
}

// Besides its own syntax, Mermaid finds in a label: Markdown (`_a_`, a list's mark, `www.`), a `style` line (by its
// colon), and a `direction` line. A character as `#code;` is always text.
const SPECIAL_TO_MERMAID = /[^A-Za-z\d /.,?=-]|^[ =-]|(?<=^\d+|www)\.|(?<=direction| ) | $/giu;

function mermaid({ pages, edges }: Crawl, shorten: (href: string) => string): string {
  const label = (text: string): string => `"${text.replace(SPECIAL_TO_MERMAID, (char) => `#${char.codePointAt(0)};`)}"`;
  const arrow = (rels: readonly string[]): string => {
    const text = [...new Set(rels)].filter(Boolean).join(', ');
    return text === '' ? ' --> ' : ` -->|${label(text)}| `;
  };
  const ids = new Map([...pages.keys()].map((url, index) => [url, `n${index}`]));
  const arrows = new Map<string, string[]>();
  for (const { from, rel, to } of edges) {
    if (from !== to && ids.has(to)) append(arrows, `${ids.get(from)} ${ids.get(to)}`, rel);
  }
  const lines = [
    ...[...ids].map(([url, id]) => `${id}[${label(shorten(url))}]`),
    ...[...arrows].map(([pair, rels]) => pair.replace(' ', arrow(rels))),
    ...[...ids].flatMap(([url, id]) => (pages.get(url)!.fault ? `style ${id} stroke:#c00,stroke-width:2px` : [])),
  ];
  return `graph LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}
