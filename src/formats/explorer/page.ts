import type { Request } from 'express';
import { isObject } from '../../checks';
import { pageMaker } from '../../html/document';
import { html, type Html } from '../../html/html';
import type { Data } from '../../links/resources/stand-ins';
import { holdsResource, type Resource, resourceAt } from '../../links/resources/resource';
import { isGet } from '../../links/urls/link';
import { listOf } from '../../lists';
import type { Link } from '../../types/link';
import { formsOf, linksOf, selfOf, visibleData } from '../forms';
import { Controls, isWebUrl } from './controls';
import { SCRIPT } from './script';

const page = pageMaker(SCRIPT);

/** A resource as a page. */
export function explorerPage(resource: Resource, req: Request): string {
  const view = new ResourceView(req);
  const self = selfOf(resource)?.href ?? req.links.self().href;
  const body = html`
    <header class="bar">
      <strong>API explorer</strong>
      ${headerForm()}
    </header>
    <main tabindex="-1" data-explorer>
      <h1>${self}</h1>
      ${statusOf(req)}
      <div class="columns">
        <div class="column">${card('Data', view.data(resource))} ${view.embedded(resource)}</div>
        <div class="column">${view.embedding()}${view.controls(resource)}</div>
      </div>
    </main>
  `;
  return page(req.res, self, body);
}

function headerForm(): Html {
  return html`<details>
    <summary>Request header<span id="header-state"></span></summary>
    <form id="header-form">
      <div class="field">
        <label for="header-name">Header name</label>
        <input id="header-name" value="Authorization" required spellcheck="false" />
      </div>
      <div class="field">
        <label for="header-value">Header value</label>
        <input id="header-value" placeholder="Bearer …" autocomplete="off" spellcheck="false" />
      </div>
      <button>Save</button>
      <button type="reset" class="quiet">Clear</button>
      <p class="hint" id="header-hint" role="status">Kept for this tab, and sent to this origin only.</p>
    </form>
  </details>`;
}

/** The route, its version and its deprecation, from the response's own headers. */
function statusOf({ routeName, apiVersion, res }: Request): Html {
  const since = /^@(-?\d+)$/.exec(String(res?.getHeader('Deprecation')))?.[1];
  const sunset = Date.parse(String(res?.getHeader('Sunset')));
  const day = (time: number): string => new Date(time).toISOString().slice(0, 10);
  const related = (relation: string, text: string): Html | undefined => {
    const href = new RegExp(`<([^<>]*)>; rel="${relation}"`).exec(String(res?.getHeader('Link')))?.[1];
    return href === undefined ? undefined : html` ${anchor(href, text)}.`;
  };
  return html`<p class="tags">
      ${routeName !== undefined && html`<span class="tag">${routeName}</span>`}
      ${apiVersion !== undefined && html`<span class="tag">Version ${apiVersion}</span>`}
    </p>
    ${
      since !== undefined &&
      html`<p class="notice">
        <strong class="warn">Deprecated</strong> since ${day(Number(since) * 1000)}.
        ${!Number.isNaN(sunset) && `Sunset on ${day(sunset)}.`} ${related('successor-version', 'Open the next version')}
        ${related('deprecation', 'Read about it')}
      </p>`
    }`;
}

/** The parts of one page. */
class ResourceView {
  readonly #controls: Controls;

  constructor(private readonly req: Request) {
    this.#controls = new Controls(req);
  }

  /** `visible` is the data as a client would get it, which is all that is shown. */
  data(resource: Resource, visible = visibleData(resource, this.req)): Html | undefined {
    return this.#fields(resource.data, visible);
  }

  #fields(data: Data, visible: Data): Html | undefined {
    const rows = Object.entries(visible).map(([name, value]) => {
      const inner = Object.hasOwn(data, name) ? data[name] : undefined;
      if (!holdsResource(inner)) return html`<dt>${name}</dt><dd>${valueOf(value)}</dd>`;
      return html`<dt class="wide">${name}</dt><dd class="wide">${this.#withResources(inner, value)}</dd>`;
    });
    return rows.length > 0 ? html`<dl>${rows}</dl>` : undefined;
  }

  /** A value of the data, with each resource in it shown where it stands. */
  #withResources(value: unknown, visible: unknown): Html | undefined {
    if (Array.isArray(value) && Array.isArray(visible)) {
      const items = visible.map((item, index) => html`<div>${this.#withResources(value[index], item)}</div>`);
      return html`<div class="items">${items}</div>`;
    }
    if (!isObject(visible) || !holdsResource(value)) return valueOf(visible);
    const resource = resourceAt(value);
    if (!resource) return this.#fields(value as Data, visible);
    const { _links, _embedded, ...fields } = visible;
    return this.#item(resource, fields);
  }

  embedded(resource: Resource): Html[] {
    return Object.entries(resource.embedded).map(([relation, value]) => {
      const items = listOf(value).map((item) => this.#item(item));
      const title = Array.isArray(value) ? `${relation} (${items.length})` : relation;
      return card(
        title,
        items.length > 0 ? html`<div class="items">${items}</div>` : html`<span class="faint">None</span>`,
      )!;
    });
  }

  embedding(): Html | undefined {
    return card('Embed', this.#controls.embedding());
  }

  /** The links, templates and actions. */
  controls(resource: Resource): (Html | undefined)[] {
    const links = linksOf(resource).filter(([, link]) => !link.templated || !isWebUrl(link.href));
    const templates = linksOf(resource).filter(([, link]) => link.templated && isWebUrl(link.href));
    const listed = links.filter(([, link]) => isGet(link) || !isWebUrl(link.href));
    const forms = formsOf(resource, this.req).filter(({ link }) => isWebUrl(link.href));
    const rows = listed.map(([relation, link]) => html`<dt>${relation}</dt><dd>${linkOf(relation, link)}</dd>`);
    return [
      card('Links', rows.length > 0 ? html`<dl class="links">${rows}</dl>` : undefined),
      card('Templates', ...templates.map(([relation, link]) => this.#controls.template(relation, link))),
      card('Actions', ...forms.map((form) => this.#controls.action(form))),
    ];
  }

  #item(resource: Resource, visible?: Data): Html {
    const self = selfOf(resource);
    const hasMore = Object.keys(resource.links).some((relation) => relation !== 'self');
    return html`<article class="item">
      ${self && html`<h3>${anchor(self.href, html`<code>${self.href}</code>`)}</h3>`} ${this.data(resource, visible)}
      ${this.embedded(resource)}
      ${hasMore && html`<details><summary>Links and actions</summary>${this.controls(resource)}</details>`}
    </article>`;
  }
}

function card(title: string, ...content: (Html | undefined)[]): Html | undefined {
  return content.some(Boolean) ? html`<section class="card"><h2>${title}</h2>${content}</section>` : undefined;
}

function valueOf(value: unknown): Html {
  if (typeof value === 'string' && value !== '') return html`${value}`;
  const json = JSON.stringify(value);
  return json.length > 60 ? html`<pre>${JSON.stringify(value, null, 2)}</pre>` : html`<code>${json}</code>`;
}

function linkOf(relation: string, { href, title, deprecation }: Link): Html {
  return html`${anchor(href, html`<code>${href}</code>`, relation)}
  ${deprecation !== undefined && html`<span class="tag warn">deprecated</span>`}
  ${title !== undefined && html`<div class="hint">${title}</div>`}`;
}

function anchor(href: string, content: Html | string, relation?: string): Html {
  return isWebUrl(href) ? html`<a href="${href}" data-rel="${relation}">${content}</a>` : html`${content}`;
}
