import type { Request, Response } from 'express';
import { pageMaker } from '../html/document';
import { type Html, html } from '../html/html';
import { rankTypes } from '../http/media-types';
import type { RouteRow } from '../types/route-row';
import { ROUTE_COLUMNS } from './route-columns';

const page = pageMaker();

/** Sends the route table: as a page if `Accept` prefers HTML, else as JSON. */
export function sendRoutes(rows: readonly RouteRow[], req: Request, res: Response): void {
  const [preferred] = rankTypes(req.headers.accept ?? '', ['application/json', 'text/html']);
  res.vary('Accept');
  if (preferred?.type === 'text/html') res.type('html').send(page(res, 'Routes', tableOf(rows)));
  else res.json(rows);
}

function tableOf(rows: readonly RouteRow[]): Html {
  const headings = Object.keys(ROUTE_COLUMNS).map((heading) => html`<th scope="col">${heading}</th>`);
  return html`<header class="bar"><strong>Route debugger</strong></header>
    <main tabindex="-1" data-explorer>
      <h1>${rows.length} ${rows.length === 1 ? 'route' : 'routes'}</h1>
      <p class="faint">In the order tried. Paths are beneath the api's mount.</p>
      <div class="card scroll" role="region" aria-label="Routes" tabindex="0">
        <table><thead><tr>${headings}</tr></thead><tbody>${rows.map(rowOf)}</tbody></table>
      </div>
    </main>`;
}

function rowOf(row: RouteRow): Html {
  const cells = Object.entries(ROUTE_COLUMNS).map(([heading, textOf]) => {
    const text = textOf(row);
    if (heading === 'Method') return html`<span class="method ${text}">${text}</span>`;
    if (heading === 'Name') {
      return html`<strong>${text}</strong>${row.title && html`<div class="hint">${row.title}</div>`}`;
    }
    if (heading === 'Versions') return text === '' ? html`<span class="faint">neutral</span>` : text;
    return html`<code class="${heading !== 'Path' && 'faint'}">${text}</code>`;
  });
  return html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`;
}
