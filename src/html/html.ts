/** Markup that is safe to put in a page. Only `html` makes it. */
export class Html {
  constructor(readonly text: string) {}
}

type Content = Html | string | number | boolean | null | undefined | readonly Content[];

/** A template whose values are escaped, unless they are `Html`. `false`, `null` and `undefined` write nothing. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(strings.reduce((text, next, index) => text + write(values[index - 1]) + next));
}

/** Attributes by name. `true` writes the name alone, and `false` or `undefined` nothing. */
export function attributes(values: Readonly<Record<string, string | number | boolean | undefined>>): Html {
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== false);
  return html`${given.map(([name, value]) => (value === true ? html` ${name}` : html` ${name}="${value}"`))}`;
}

function write(content: Content): string {
  if (content instanceof Html) return content.text;
  if (Array.isArray(content)) return content.map(write).join('');
  if (content === undefined || content === null || content === false) return '';
  return String(content).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
