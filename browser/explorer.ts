// The explorer's script. After a change, `npm run explorer:script` writes the text that goes into the page.
import type { Problem } from '../src/errors/problems';
import type { Link } from '../src/types/link';

type Input = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
type Header = [name: string, value: string];

const STORE = 'express-hypermedia:header';
const touched = new WeakSet<EventTarget>();
/** The JSON that this page last saved from an input. */
const lastSent = new WeakMap<Input, string | undefined>();
/** The inputs that the server found fault with, as it does if another field's value makes one required. */
const wanted = new WeakSet<Input>();
const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
// An input's name hides the form's member of that name, so a form's members are taken from the prototype.
const attributeOf = (form: Element, name: string): string | null => Element.prototype.getAttribute.call(form, name);
const isOurs = (url: URL): boolean => url.origin === location.origin;

function element(tag: string, className: string, ...content: (Node | string)[]): HTMLElement {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...content);
  return node;
}

function anchor(href: string, base: string, text = href): Node | string {
  const url = URL.canParse(href, base) ? new URL(href, base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? Object.assign(element('a', '', text), { href: url.href }) : text;
}

function savedHeader(): Header | null {
  return JSON.parse(sessionStorage.getItem(STORE) ?? 'null') as Header | null;
}

function request(url: URL, method: string, accept: string, body?: string, tag?: string | null): Promise<Response> {
  const headers = new Headers({ accept, ...(body !== undefined && { 'content-type': 'application/json' }) });
  const saved = isOurs(url) ? savedHeader() : null;
  if (tag) headers.set('if-match', tag);
  if (saved) headers.set(...saved);
  // `same-origin` refuses a redirect that would take the header elsewhere.
  return fetch(url, { method, headers, body, mode: saved ? 'same-origin' : 'cors', cache: 'no-store' });
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const pretty = (text: string): HTMLElement => element('pre', '', JSON.stringify(parse(text), null, 2) ?? text);

const statusLine = ({ ok, status, statusText }: Response): HTMLElement =>
  element('p', '', element('strong', ok ? 'good' : 'bad', `${status} ${statusText}`));

// A browser can't send a header when it navigates, so with a saved one, pages are fetched and swapped in.
let visits = 0;
async function show(url: URL, isNew: boolean): Promise<void> {
  const visit = ++visits;
  let main = Object.assign(element('main', '', element('h1', '', url.pathname + url.search)), { tabIndex: -1 });
  try {
    const response = await request(url, 'GET', 'text/html, application/json;q=0.9');
    const text = await response.text();
    const isHtml = response.headers.get('content-type')?.startsWith('text/html');
    const page = isHtml ? new DOMParser().parseFromString(text, 'text/html') : undefined;
    const ours = page?.querySelector<HTMLElement>('main[data-explorer]');
    if (page && !ours && response.ok && isNew) return location.assign(url);
    if (ours) main = ours;
    else main.append(element('section', 'card', statusLine(response), pretty(text)));
    if (response.redirected) url = new URL(response.url);
  } catch (error) {
    main.append(element('section', 'card bad', `The request failed: ${(error as Error).message}`));
  }
  if (visit !== visits) return;
  if (isNew) history.pushState(null, '', url);
  document.title = main.querySelector('h1')!.textContent;
  document.querySelector('main')!.replaceWith(main);
  if (!isNew) return;
  main.focus();
  scrollTo(0, 0);
}

function open(url: URL): void {
  if (isOurs(url) && savedHeader()) void show(url, true);
  else location.assign(url);
}

/** RFC 6570, for strings and exploded lists. An input that is empty is not defined, and boxes give those that are ticked. */
function expand(template: string, inputs: Input[]): string {
  return template.replace(/\{([+#./;?&]?)([^{}]+)\}/g, (_whole, operator: string, list: string) => {
    const encode = /[+#]/.test(operator) ? encodeURI : encodeURIComponent;
    const parts = list.split(',').flatMap((spec) => {
      const name = spec.replace(/\*$|:\d+$/, '');
      const own = inputs.filter(({ dataset }) => dataset.variable === name);
      const given = own[0]?.type === 'checkbox' ? own.filter((box) => box.matches(':checked')) : own.slice(0, 1);
      const values = given.flatMap(({ value, dataset: { separator } }) =>
        separator ? value.split(separator).map((one) => one.trim()) : [value],
      );
      return values.filter(Boolean).map((one) => (/[;?&]/.test(operator) ? `${name}=` : '') + encode(one));
    });
    const between = /[?&]/.test(operator) ? '&' : /[./;]/.test(operator) ? operator : ',';
    return parts.length === 0 ? '' : operator.replace('+', '') + parts.join(between);
  });
}

function mark(input: Input, detail: string): void {
  const note = byId(`${input.id}-error`);
  note.textContent = detail && note.textContent ? `${note.textContent}; ${detail}` : detail;
  note.hidden = detail === '';
  input.setAttribute('aria-invalid', String(detail !== ''));
}

function valueOf(input: Input): unknown {
  const { kind } = input.dataset;
  const initial = parse(input.dataset.initial ?? '');
  if (!touched.has(input) && !input.validity.badInput) return initial;
  if (kind === 'checkbox') return (input as HTMLInputElement).checked;
  if (input instanceof HTMLSelectElement && input.multiple) {
    return [...input.selectedOptions].map((option) => parse(option.value));
  }
  if (input.validity.badInput) mark(input, 'is not complete');
  if (input.value === '' && (kind !== 'text' || typeof initial !== 'string')) {
    return initial === null ? null : undefined;
  }
  if (kind === 'number') return Number(input.value);
  if (kind !== 'choice' && kind !== 'json' && kind !== 'body') return input.value;
  if (parse(input.value) === undefined) mark(input, 'is not valid JSON');
  return parse(input.value);
}

/** A PATCH leaves out what was not changed, which someone else may have changed since the page was loaded. */
function belongsInPatch(input: Input, value: unknown): boolean {
  const { required, current, initial } = input.dataset;
  const known = lastSent.has(input) ? lastSent.get(input) : current === undefined ? undefined : initial;
  const isChanged = touched.has(input) && JSON.stringify(value) !== known;
  return isChanged || required !== undefined || wanted.has(input);
}

function bodyOf(inputs: Input[], isPatch: boolean): string | undefined {
  if (inputs.length === 0) return undefined;
  if (inputs[0]!.dataset.kind === 'body') return JSON.stringify(valueOf(inputs[0]!));
  const entries = inputs.map((input) => [input, valueOf(input)] as const);
  const sent = entries.filter(([input, value]) => !isPatch || belongsInPatch(input, value));
  return JSON.stringify(Object.fromEntries(sent.map(([input, value]) => [input.name, value])));
}

/** Puts each error beside its field, and gives those that have none. */
function placeErrors(errors: NonNullable<Problem['errors']>, inputs: Input[]): HTMLElement[] {
  return errors.flatMap(({ pointer, parameter, detail }) => {
    const steps = pointer?.split('/').slice(1) ?? [];
    const [name = parameter, ...rest] = steps.map((step) =>
      decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~'),
    );
    const input = inputs.find((one) => one.name === name);
    if (!input) return element('p', 'error', `${pointer ?? parameter}: ${detail}`);
    wanted.add(input);
    mark(input, rest.length > 0 ? `${rest.join('/')} ${detail}` : detail);
    return [];
  });
}

/** The links at the top of a body, each with its relation. */
function linksIn(text: string): [string, Link][] {
  const { _links } = Object(parse(text)) as { _links?: unknown };
  return Object.entries(Object(_links) as Record<string, Link | Link[] | null>).flatMap(([relation, links]) =>
    [links].flat().flatMap((link): [string, Link][] => (typeof link?.href === 'string' ? [[relation, link]] : [])),
  );
}

/** The links of an answer that the page lacks. One such as a receipt may be given nowhere else. */
function newLinks(text: string, base: string): HTMLElement[] {
  const known = new Set([...document.querySelectorAll('.links a')].map((link) => link.getAttribute('href')));
  return linksIn(text)
    .filter(([, { href, method = 'GET', templated }]) => method === 'GET' && !templated && !known.has(href))
    .map(([relation, { href }]) => element('p', '', `${relation}: `, anchor(href, base)));
}

/** The way on from a 412 is another tab, since a reload would empty the form. */
function staleNotice(): HTMLElement {
  // With an opener, the tab starts with a copy of the saved header.
  const inNewTab = { href: location.href.split('#', 1)[0], target: '_blank', rel: 'opener' };
  const link = Object.assign(element('a', '', 'Open the current version in a new tab'), inNewTab);
  const text = 'Your change was not made, because this page is out of date. What you entered is still here. ';
  return element('p', '', text, link, ', and make it there.');
}

/**
 * After its own write, a form goes on from the new revision, and so does a DELETE of the same URL. Any other form keeps
 * its tag, since it shows the old values.
 */
function renewTag(form: HTMLFormElement, response: Response, text: string): void {
  const [href, method, old] = ['data-href', 'data-method', 'data-etag'].map((name) => attributeOf(form, name));
  const ofLink = linksIn(text).find(([, link]) => link.href === href && link.method === method)?.[1].etag;
  const isSameResource = (method === 'PUT' || method === 'PATCH') && !response.redirected;
  const tag = ofLink ?? (isSameResource ? response.headers.get('etag') : null);
  if (!old || !tag) return;
  for (const other of [form, ...document.querySelectorAll('form[data-method=DELETE]')]) {
    const isAlike = attributeOf(other, 'data-href') === href && attributeOf(other, 'data-etag') === old;
    if (isAlike) Element.prototype.setAttribute.call(other, 'data-etag', tag);
  }
}

function describe(response: Response, text: string, inputs: Input[], hadTag: boolean): HTMLElement[] {
  const problem = (response.ok ? undefined : parse(text)) as Partial<Problem> | null | undefined;
  const created = response.headers.get('location') ?? (response.redirected ? response.url : null);
  const lines = [statusLine(response)];
  if (typeof problem?.detail === 'string') lines.push(element('p', '', problem.detail));
  if (response.status === 412 && hadTag) lines.push(staleNotice());
  if (Array.isArray(problem?.errors)) lines.push(...placeErrors(problem.errors, inputs));
  if (created !== null) lines.push(element('p', '', 'Location: ', anchor(created, response.url)));
  else if (response.ok) {
    lines.push(
      ...newLinks(text, response.url),
      element('p', '', anchor(location.href, location.href, 'Reload this page')),
    );
  }
  if (text !== '') lines.push(element('details', '', element('summary', 'faint', 'Response'), pretty(text)));
  return lines;
}

async function submit(form: HTMLFormElement): Promise<void> {
  const data = (name: string): string | null => attributeOf(form, name);
  const within = <Kind extends Element>(selector: string): Kind[] => [
    ...(Element.prototype.querySelectorAll.call(form, selector) as NodeListOf<Kind>),
  ];
  const setBusy = (isBusy: boolean): void => Element.prototype.setAttribute.call(form, 'aria-busy', String(isBusy));
  const inputs = within<Input>('input, select, textarea');
  const href = data('data-href')!;
  const url = new URL(data('data-templated') === null ? href : expand(href, inputs), location.href);
  if (!/^https?:$/.test(url.protocol) || data('aria-busy') === 'true') return;
  if (data('data-method') === 'GET') return open(url);

  const result = within('.result')[0]!;
  result.replaceChildren();
  for (const input of inputs) mark(input, '');
  const fields = inputs.filter(({ dataset }) => dataset.kind);
  const body = bodyOf(fields, data('data-method') === 'PATCH');
  if (within('[aria-invalid=true]').length === 0) {
    setBusy(true);
    try {
      const accept = 'application/hal+json, application/json';
      const values = fields.map((input) => JSON.stringify(valueOf(input)));
      const response = await request(url, data('data-method')!, accept, body, data('data-etag'));
      const text = await response.text();
      if (response.ok) renewTag(form, response, text);
      for (const [index, input] of response.ok ? fields.entries() : []) {
        if (touched.has(input)) lastSent.set(input, values[index]);
        wanted.delete(input);
      }
      result.append(...describe(response, text, inputs, data('data-etag') !== null));
    } catch (error) {
      result.append(element('p', 'bad', `The request failed: ${(error as Error).message}`));
    }
    setBusy(false);
  }
  within<Input>('[aria-invalid=true]')[0]?.focus();
}

function showHeader(): void {
  const saved = savedHeader();
  byId('header-state').textContent = saved ? `: ${saved[0]}` : '';
  if (saved) [byId<Input>('header-name').value, byId<Input>('header-value').value] = saved;
}

function saveHeader(header: Header | undefined): void {
  try {
    if (header) new Headers([header]);
  } catch {
    byId('header-hint').textContent = 'That is no valid header: a name has no spaces, and a value is Latin-1 text.';
    return;
  }
  if (header) sessionStorage.setItem(STORE, JSON.stringify(header));
  else sessionStorage.removeItem(STORE);
  byId('header-hint').textContent = header ? 'Saved for this tab, and sent to this origin only.' : 'Cleared.';
  showHeader();
  void show(new URL(location.href), false);
}

byId('header-form').addEventListener('reset', () => saveHeader(undefined));
document.addEventListener('input', (event) => touched.add(event.target!));
document.addEventListener('submit', (event) => {
  event.preventDefault();
  const form = event.target as HTMLFormElement;
  const [name, value] = [byId<Input>('header-name').value.trim(), byId<Input>('header-value').value.trim()];
  if (form === byId('header-form')) saveHeader(value === '' ? undefined : [name, value]);
  else void submit(form);
});
document.addEventListener('click', (event) => {
  const link = event.composedPath().find((node) => node instanceof HTMLAnchorElement);
  if (!link || link.target || !savedHeader() || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) {
    return;
  }
  event.preventDefault();
  open(new URL(link.href));
});
addEventListener('popstate', () => void show(new URL(location.href), false));
showHeader();
if (savedHeader()) void show(new URL(location.href), false);
