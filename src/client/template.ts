// URI templates (RFC 6570). Unlike the RFC, this refuses values that would lead to another path than the template's.
import { ClientError } from './errors';
import { encodeValue, invalidValue, isFields, isGiven } from './values';

type Values = Record<string, unknown>;

/** What stands between an expression's values, where that is not the operator itself. */
const SEPARATORS: Record<string, string> = { '': ',', '+': ',', '#': ',', '?': '&' };

const EXPRESSION = /\{([+#./;?&]?)([^{}]*)\}/g;
const VARIABLE = /^((?:[\w.]|%[\da-f]{2})+)(?::(\d+)|(\*))?$/i;
/** The escapes of the reserved characters, and of a `%` that starts an escape itself. */
const RESERVED = /%(?:2[346-9A-CF]|3[ABDF]|40|5[BD]|25(?=[\da-fA-F]{2}))/g;

/** The URL for these values. `filter[state]` is filled by that key, or by `{ filter: { state } }`. */
export function expand(template: string, values: Values): string {
  const unused = new Set(Object.keys(values).filter((key) => isGiven(values[key])));
  /** The last segment that was left out, and where its expression ends. */
  let gap: { name: string; end: number } | undefined;

  const href = template.replace(EXPRESSION, (whole: string, operator: string, list: string, at: number) => {
    const parts = list.split(',').flatMap((variable) => {
      const [, spelled, length, explode] = VARIABLE.exec(variable) ?? [];
      if (!spelled) throw new ClientError('INVALID_LINK', `${whole} is no expression of a URI template.`);
      const name = decodeURIComponent(spelled);
      const items = itemsOf(take(values, name, unused), name, spelled, operator, Number(length), Boolean(explode));
      const isRequired = operator === '' || (operator === '+' && template[at - 1] !== '/');
      if (items.length === 0 && isRequired) throw missing(name, template);
      if (operator !== '/') return items;
      // A later segment would be read as the one that was left out.
      if (items.length > 0 && gap && gap.end >= at) throw missing(gap.name, template);
      if (items.length === 0) gap = { name, end: at + whole.length };
      return items;
    });
    const text = parts.join(SEPARATORS[operator] ?? operator);
    const isPath = /^[+/]?$/.test(operator) && !/[?#]/.test(template.slice(0, at));
    if (isPath && parts.some((part) => /^$|(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i.test(part))) {
      throw invalidValue(list, 'is empty, "." or "..", which would lead to another path. Give another');
    }
    return parts.length === 0 || operator === '+' ? text : operator + text;
  });

  const [extra] = unused;
  if (extra !== undefined) throw invalidValue(extra, `fills no variable of the link. Remove it, or give it in "query"`);
  return href;
}

function missing(name: string, template: string): ClientError {
  return new ClientError('MISSING_VALUE', `The template ${template} needs "${name}". Give it in "values".`);
}

/** A variable's value. It is crossed off `unused`, in which an object that is opened stands for its fields. */
function take(values: Values, name: string, unused: Set<string>, outer?: string): unknown {
  const fullName = (key: string): string => (outer === undefined ? key : `${outer}[${key}]`);
  for (const [key, value] of Object.entries(values)) {
    const full = fullName(key);
    if (full === name) {
      unused.delete(full);
      return value;
    }
    if (!isFields(value) || !name.startsWith(`${full}[`)) continue;
    if (unused.delete(full)) {
      for (const inner of Object.keys(value)) if (isGiven(value[inner])) unused.add(`${full}[${inner}]`);
    }
    const found = take(value, name, unused, full);
    if (isGiven(found)) return found;
  }
  return undefined;
}

/** The parts that one variable adds to its expression. A `length` of `NaN` cuts nothing. */
function itemsOf(
  value: unknown,
  name: string,
  spelled: string,
  operator: string,
  length: number,
  explode: boolean,
): string[] {
  const encode = (item: unknown): string => {
    let text = encodeValue(item, name);
    if (length) text = encodeValue([...decodeURIComponent(text)].slice(0, length).join(''), name);
    if (operator === '+' || operator === '#') return text.replace(RESERVED, decodeURIComponent);
    return text.replace(/[!'()*]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);
  };
  const pair = (key: string, text: string): string => (operator === ';' && text === '' ? key : `${key}=${text}`);
  if (isFields(value)) {
    // The RFC would write `a,1,b,2`, which no route reads as an object.
    if (!explode) throw invalidValue(name, 'is an object, which this variable can\'t hold. Give it in "query"');
    return Object.entries(value).flatMap(([key, item]) => (isGiven(item) ? pair(encode(key), encode(item)) : []));
  }
  const texts = [value].flat().filter(isGiven).map(encode);
  const parts = explode || texts.length === 0 ? texts : [texts.join(',')];
  return /[;?&]/.test(operator) ? parts.map((text) => pair(spelled, text)) : parts;
}
