import { escapeChars } from '../http/urls';
import type { PathBuilder, PathValues } from './path-builder';
import { type Token, type Variable, variablesOf } from './tokens';

/** A path with RFC 6570 expressions for the values that were not given. */
export interface PathTemplate {
  text: string;
  /** The parameters that the client fills. */
  open: string[];
  /** A path that the template could give, to check the values that were given. */
  example: string | undefined;
}

/** A name as RFC 6570 §2.3 allows it: letters, digits, `_`, inner dots and percent-triplets. */
export function variableName(name: string): string {
  return escapeChars(name, /[^\w.]+|^\.|\.$|\.(?=\.)/gu);
}

/** The template of a route's path. An optional part that RFC 6570 can't express is left out. */
export function pathTemplate(pathBuilder: PathBuilder, values: PathValues): PathTemplate {
  const encoded = pathBuilder.parameters.map((parameter, i) =>
    values[i] == null ? undefined : pathBuilder.encode(parameter, values[i]),
  );
  const example = [...encoded];
  const open: Variable[] = [];
  let text = '';

  const writeRequired = (variable: Variable): void => {
    const index = pathBuilder.indexOf(variable);
    if (encoded[index] !== undefined) {
      text += encoded[index];
      return;
    }
    open.push(variable);
    example[index] = '~';
    const name = variableName(variable.name);
    if (variable.type === 'param') text += `{${name}}`;
    else text = text.endsWith('/') ? `${text.slice(0, -1)}{/${name}*}` : `${text}{+${name}}`;
  };

  const writeOptional = (tokens: readonly Token[], isLast: boolean): void => {
    const [lead, variable, ...rest] = tokens[0]?.type === 'text' ? tokens : [undefined, ...tokens];
    const operator = lead?.type === 'text' ? lead.value : '';
    if (variable === undefined || variable.type === 'text' || variable.type === 'group') return;
    if (rest.some((token) => token?.type !== 'group')) return;
    const name = variableName(variable.name);
    if (variable.type === 'param' && (operator === '/' || operator === '.' || (operator === '' && isLast))) {
      text += `{${operator}${name}}`;
    } else if (variable.type === 'wildcard' && operator === '/') {
      text += `{/${name}*}`;
    } else if (variable.type === 'wildcard' && operator === '' && text.endsWith('/')) {
      text += `{+${name}}`;
    } else {
      return;
    }
    open.push(variable);
    write(rest as Token[]);
  };

  const write = (tokens: readonly Token[]): void => {
    tokens.forEach((token, index) => {
      if (token.type === 'text') text += token.value;
      else if (token.type !== 'group') writeRequired(token);
      else if (isNeeded(token.tokens, tokens.slice(index))) write(token.tokens);
      else writeOptional(token.tokens, index === tokens.length - 1);
    });
  };

  // A value in a later optional part would be read as this one's, if this one were left out.
  const isNeeded = (own: readonly Token[], fromHere: readonly Token[]): boolean => {
    const end = fromHere.findIndex((token) => token.type !== 'group');
    return variablesOf(own).length > 0 && pathBuilder.hasValueIn(end < 0 ? fromHere : fromHere.slice(0, end), values);
  };

  write(pathBuilder.tokens);
  const hasExample = open.every((variable) => variable.pattern === undefined);
  return { text, open: open.map(({ name }) => name), example: hasExample ? pathBuilder.join(example) : undefined };
}
