/** One comma-separated element of a header: `text/html;q=0.9`, or `for=a;host=b`. */
export interface HeaderElement {
  /** What stands before the parameters, in lower case. Empty if the element starts with one. */
  value: string;
  /** By name in lower case, unquoted. Of a repeated name the first counts. */
  parameters: Map<string, string>;
}

/** Reads a list of elements (RFC 9110 §5.6) in one pass. It takes any text, and never throws. */
export function parseElements(header: string): HeaderElement[] {
  const elements: HeaderElement[] = [];
  let element: HeaderElement = { value: '', parameters: new Map() };
  let isFirst = true;
  let name: string | undefined;
  let start = 0;
  let isQuoted = false;
  for (let index = 0; index <= header.length; index++) {
    const char = header[index];
    if (isQuoted && char !== undefined) {
      if (char === '"') isQuoted = false;
      else if (char === '\\' && index + 1 < header.length) index++;
    } else if (char === '"') {
      isQuoted = true;
    } else if (char === '=' && name === undefined) {
      name = header.slice(start, index).trim().toLowerCase();
      start = index + 1;
    } else if (char === ';' || char === ',' || char === undefined) {
      const text = header.slice(start, index).trim();
      if (name === undefined && isFirst) element.value = text.toLowerCase();
      if (name !== undefined && !element.parameters.has(name)) element.parameters.set(name, unquote(text));
      [name, start, isFirst] = [undefined, index + 1, char !== ';'];
      if (isFirst && (element.value !== '' || element.parameters.size > 0)) {
        elements.push(element);
        element = { value: '', parameters: new Map() };
      }
    }
  }
  return elements;
}

function unquote(text: string): string {
  const isQuoted = text.length > 1 && text.startsWith('"') && text.endsWith('"');
  return isQuoted ? text.slice(1, -1).replace(/\\(.)/g, '$1') : text;
}
