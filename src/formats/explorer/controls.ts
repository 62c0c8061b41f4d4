import { URL } from 'url';
import type { Request } from 'express';
import { attributes, type Html, html } from '../../html/html';
import { decodePair, splitTarget } from '../../http/urls';
import { isGet, routeOfLink } from '../../links/urls/link';
import { listOf } from '../../lists';
import { type Field, fieldsOf, queryFieldsOf } from '../../schemas/fields';
import type { Link } from '../../types/link';
import { type Form, type FormField, inputType, limitsOf, withoutModifier, withStartValue } from '../forms';
import { tagsOfPage } from './page-tag';

/** Whether a browser would read this as an `http(s)` or a relative URL. Nothing else can be clicked. */
export function isWebUrl(href: string): boolean {
  const base = 'http://localhost/';
  return URL.canParse(href, base) && /^https?:$/.test(new URL(href, base).protocol);
}

/** `a.b` embeds `a` too. */
function withFirstParts(relation: string): string[] {
  return relation.split('.').map((_, index, parts) => parts.slice(0, index + 1).join('.'));
}

/** The forms of one page. The script reads their `data-` attributes. */
export class Controls {
  #ids = 0;
  readonly #tagFor: (link: Link) => string | undefined;

  constructor(private readonly req: Request) {
    this.#tagFor = tagsOfPage(req);
  }

  /** A form for a link that is not GET. The server checks it, so that its own errors show. */
  action({ name, link, method, fields, undescribed }: Form): Html {
    const takesRawBody = fields.length === 0 && method !== 'DELETE';
    return this.#form(name, link, method, [
      ...fields.map((field) => this.#bodyField(field)),
      ...(takesRawBody
        ? [this.#rawBody()]
        : undescribed.filter(({ isCurrent }) => isCurrent).map((one) => this.#hiddenField(one))),
    ]);
  }

  /** A form with an input for each variable of a template. */
  template(relation: string, link: Link): Html {
    const route = this.req.namedRoutes.of(link);
    const known = queryFieldsOf(route?.query);
    const inputs = [...link.href.matchAll(/\{([+#./;?&]?)([^{}]+)\}/g)].flatMap(([, operator, list]) =>
      list!.split(',').map((spec) => {
        const variable = withoutModifier(spec);
        const [name] = decodePair(variable);
        const field = known.find((one) => one.name === name);
        const required = operator === '' || (field?.required ?? false);
        return this.#variable(variable, name, field, required, spec.endsWith('*') ? operator : undefined);
      }),
    );
    const method = link.method?.toUpperCase() ?? 'GET';
    const body = isGet(link) ? [] : fieldsOf(route?.body).map((field) => withStartValue(field));
    return this.#form(relation, link, method, [...inputs, ...body.map((field) => this.#bodyField(field))]);
  }

  /** A form that opens this page again with the relations that are ticked, if its route has `embed`. */
  embedding(): Html | undefined {
    const self = this.req.links.self();
    const listed = routeOfLink(self)?.declared.options.embed as readonly string[] | undefined;
    if (listed === undefined) return undefined;
    const { path, query } = splitTarget(self.href.replace(/[{}]/g, encodeURIComponent));
    const pairs = query ? query.split('&') : [];
    const isEmbed = (pair: string): boolean => /^embed(?:\[|$)/.test(decodePair(pair)[0]);
    const asked = pairs.filter(isEmbed).flatMap((pair) => decodePair(pair)[1].split(','));
    const rest = pairs.filter((pair) => !isEmbed(pair)).join('&');
    const href = rest === '' ? `${path}{?embed*}` : `${path}?${rest}{&embed*}`;
    const boxes = [...new Set(listed.flatMap(withFirstParts))].map((value) => {
      const checked = asked.some((one) => withFirstParts(one.trim()).includes(value));
      const own = attributes({ type: 'checkbox', value, checked, 'data-variable': 'embed' });
      return this.#field(value, false, undefined, (common) => html`<input${common}${own} />`);
    });
    const data = attributes({ 'data-href': href, 'data-method': 'GET', 'data-templated': true });
    return html`<form${data} aria-label="Embed" autocomplete="off">
      <div class="fields">${boxes}</div>
      <button type="submit">Show</button>
    </form>`;
  }

  #form(name: string, link: Link, method: string, content: Html[]): Html {
    const { href, title, templated } = link;
    const tag = method === 'GET' ? undefined : this.#tagFor(link);
    const data = { 'data-rel': name, 'data-href': href, 'data-method': method, 'data-templated': templated };
    const button = method === 'GET' ? 'Open' : method === 'DELETE' ? 'Delete' : 'Submit';
    return html`<form${attributes({ ...data, 'data-etag': tag, 'aria-label': title ?? name, autocomplete: 'off', novalidate: !templated })}>
      <h3>${name}${title !== undefined && html` <span class="hint">${title}</span>`}</h3>
      <p class="hint"><span class="method ${method}">${method}</span> <code>${href}</code></p>
      <div class="fields">${content}</div>
      <button type="submit" class="${method === 'DELETE' && 'danger'}">${button}</button>
      <div class="result" role="status"></div>
    </form>`;
  }

  #variable(variable: string, name: string, field: Field | undefined, required: boolean, exploded?: string): Html {
    const separator = exploded === undefined ? undefined : exploded === '/' ? '/' : ',';
    const hint = separator ? `Separate values with "${separator}".` : field?.schema.description;
    const choices = field?.type === 'boolean' ? [true, false] : field?.choices;
    return this.#field(field?.schema.title ?? name, required, hint, (common) => {
      const own = attributes({ name, required, 'data-variable': variable, 'data-separator': separator });
      if (choices && !separator) {
        return html`<select${common}${own}><option></option>${choices.map((one) => html`<option>${String(one)}</option>`)}</select>`;
      }
      const type = field && inputType(field) === 'number' ? { type: 'number', step: 'any', ...limitsOf(field) } : {};
      return html`<input${common}${own}${attributes({ ...type, placeholder: field?.schema.default?.toString() })} />`;
    });
  }

  #bodyField(field: FormField): Html {
    const { name, schema, type, required, choices, value, isCurrent } = field;
    const isJson = !choices && (type === undefined || type === 'object' || type === 'array');
    const hint = schema.description ?? (isJson ? 'As JSON.' : undefined);
    return this.#field(schema.title ?? name, required, hint, (common) => {
      const kind = choices && type !== 'boolean' ? 'choice' : isJson ? 'json' : inputType(field);
      // An input can't show every value, so one that is not touched sends this, and changes nothing.
      const initial = JSON.stringify(value === undefined && required && kind === 'checkbox' ? false : value);
      const data = { 'data-kind': kind, 'data-initial': initial, 'data-current': isCurrent, 'data-required': required };
      const own = html`${common}${attributes({ name, ...data })}`;
      if (kind === 'checkbox') return html`<input${own} type="checkbox" ${attributes({ checked: value === true })} />`;
      if (kind === 'choice') {
        const options = choices!.map((one) => {
          const state = attributes({ value: JSON.stringify(one), selected: listOf(value).includes(one) });
          return html`<option${state}>${String(one)}</option>`;
        });
        return html`<select${own}${attributes({ multiple: type === 'array' })}>${type !== 'array' && html`<option></option>`}${options}</select>`;
      }
      const text = value === undefined || value === null ? '' : isJson ? JSON.stringify(value, null, 2) : String(value);
      // A browser drops the first line break of a textarea.
      if (isJson || text.includes('\n')) return html`<textarea${own} rows="3">${`\n${text}`}</textarea>`;
      const limits = kind === 'number' ? { step: 'any', ...limitsOf(field) } : {};
      return html`<input${own}${attributes({ type: kind, value: text, readonly: schema.readOnly === true, ...limits })} />`;
    });
  }

  /** A value that has no field goes back as it came, or a PUT would erase it. */
  #hiddenField({ name, value, required }: FormField): Html {
    const id = `field-${++this.#ids}`;
    const data = { 'data-kind': 'json', 'data-initial': JSON.stringify(value), 'data-required': required };
    const own = attributes({ id, name, type: 'hidden', ...data });
    return html`<input${own} /><p class="error" id="${id}-error" hidden></p>`;
  }

  #rawBody(): Html {
    const field = this.#field(
      'Body as JSON',
      false,
      undefined,
      (common) => html`<textarea${common} data-kind="body" rows="3"></textarea>`,
    );
    return html`<details><summary class="faint">Send a body</summary>${field}</details>`;
  }

  #field(label: unknown, required: boolean, hint: unknown, input: (common: Html) => Html): Html {
    const id = `field-${++this.#ids}`;
    return html`<div class="field">
      <label for="${id}">${String(label)}${required && html` <span class="faint">(required)</span>`}</label>
      ${input(attributes({ id, 'aria-describedby': `${id}-error`, 'aria-required': required ? 'true' : undefined }))}
      ${typeof hint === 'string' && html`<p class="hint">${hint}</p>`}
      <p class="error" id="${id}-error" hidden></p>
    </div>`;
  }
}
