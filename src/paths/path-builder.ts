import { type HypermediaError, linkError } from '../errors/error';
import { hasDotSegment } from '../http/urls';
import { type Leaf, segmentsOf, shortest, type Token, type Variable, variablesOf } from './tokens';
import { encode, encodeValue, invalidValue, isLostSegment, textOf, valueText } from './values';
import type { Parameter, WholePath } from './whole-path';

/** What a path value must pass. */
export interface ValueCheck {
  /** The constraint in words. */
  readonly label: string;
  /** The value as `req.valid.params` has it, or `undefined` if it fails. */
  convert(value: string | string[]): unknown;
}

/** A path parameter that a link gives a value for. */
export interface LinkParameter extends Variable, Parameter {
  optional: boolean;
  constraint: ValueCheck | undefined;
}

/** A value for each parameter, in order. `undefined` and `null` are not given. */
export type PathValues = readonly unknown[];

const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

/** Turns values into the path of one route, such that Express reads the same values back. */
export class PathBuilder {
  readonly tokens: readonly Token[];
  readonly parameters: readonly LinkParameter[];
  /** How many of them are the mounts'. Those come first. */
  readonly mountCount: number;
  /** The text around the parameters, where each is a whole segment: such a path can be read in one way only. */
  private readonly between: readonly string[] | undefined;

  /** `version` is the text for `v:version`, which then takes no value. */
  constructor(
    readonly route: string,
    private readonly wholePath: WholePath,
    private readonly constraints: ReadonlyMap<string, ValueCheck>,
    private readonly version: string | undefined,
  ) {
    this.tokens = version === undefined ? wholePath.tokens : withVersion(wholePath.tokens, version);
    const required = variablesOf(shortest(this.tokens));
    this.parameters = variablesOf(this.tokens).map((variable) => {
      const { type, name } = variable;
      const { after, upTo, mountKey } = wholePath.parameters.find((parameter) => parameter.name === name)!;
      const constraint = constraints.get(name);
      const optional = !required.includes(variable);
      return { type, name, pattern: variable.pattern, after, upTo, mountKey, optional, constraint };
    });
    this.mountCount = this.parameters.filter(({ mountKey }) => mountKey !== undefined).length;
    const hasInlinePattern = variablesOf(wholePath.tokens).some((variable) => variable.pattern);
    this.between = hasInlinePattern ? undefined : textBetweenParameters(this.tokens);
  }

  /** Whether each value is a segment of its own, so that the path can be filled in two parts. */
  get hasWholeSegments(): boolean {
    return this.between !== undefined;
  }

  /** The path beneath the api: empty for its root. */
  fill(values: PathValues): string {
    return this.between === undefined ? this.#fillAndReadBack(values) : this.fillStart(values, values.length);
  }

  /** A path of whole segments, up to the value at `end`. */
  fillStart(values: PathValues, end: number): string {
    return this.fillRest(this.between![0]!, values, 0, end);
  }

  /** The same from the value at `from` on, after `start`. */
  fillRest(start: string, values: PathValues, from: number, end = values.length): string {
    let path = start;
    for (let index = from; index < end; index++) {
      const segment = wholeSegment(values[index], this.parameters[index]!.constraint);
      if (segment === undefined) return this.#refuse(values);
      const text = this.between![index + 1]!;
      path = text === '' ? path + segment : path + segment + text;
    }
    return path;
  }

  /** The parameters as `req.valid.params` would have them, for values that have filled the path or its template. */
  read(values: PathValues): Record<string, unknown> {
    const params: Record<string, unknown> = {};
    if (this.version !== undefined) params.version = this.constraints.get('version')?.convert(this.version);
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (!isGiven(value)) continue;
      const parameter = this.parameters[index]!;
      const { name, type, constraint } = parameter;
      const parts = type === 'wildcard' ? this.#partsOf(parameter, value) : undefined;
      // Express 4 numbers its wildcards, and gives each as one string.
      const text =
        parts === undefined ? valueText(value, this.route, name) : /^\d/.test(name) ? parts.join('/') : parts;
      params[name] = constraint === undefined ? text : constraint.convert(text);
    }
    return params;
  }

  /** The indexes of the parameters that need a value and have none. */
  missing(values: PathValues): number[] {
    const indexes = variablesOf(this.#leavesInUse(this.tokens, values)).map((variable) => this.indexOf(variable));
    return indexes.filter((index) => !isGiven(values[index]));
  }

  indexOf(variable: Variable): number {
    return this.parameters.findIndex((parameter) => parameter.name === variable.name);
  }

  /** Whether a value is given for any variable in these tokens. */
  hasValueIn(tokens: readonly Token[], values: PathValues): boolean {
    return variablesOf(tokens).some((variable) => isGiven(values[this.indexOf(variable)]));
  }

  /** One value, checked and encoded. */
  encode(parameter: LinkParameter, value: unknown): string {
    if (parameter.type === 'param') return this.#encodePart(parameter, valueText(value, this.route, parameter.name));
    const parts = this.#partsOf(parameter, value);
    // A path that is only a wildcard reads the leading slash as part of the value.
    const checked = this.tokens[0]!.type === 'wildcard' && parts[0] === '' ? parts.slice(1) : parts;
    if (checked.length === 0 || checked.some(isLostSegment)) throw this.#lost(parameter, value);
    this.#check(parameter, parts);
    return parts.map((part) => encodeValue(part, this.route, parameter.name)).join('/');
  }

  /** The path for values that are encoded already, if Express reads the same values from it. */
  join(encoded: readonly (string | undefined)[]): string {
    const path = this.#leavesInUse(this.tokens, encoded)
      .map((leaf) => (leaf.type === 'text' ? leaf.value : encoded[this.indexOf(leaf)]))
      .join('');
    if (hasDotSegment(path) || !this.#readsBack(path, encoded)) {
      const reason =
        `"${this.wholePath.text}" would not read these values back from "${path}". ` +
        'Fill each optional part that could take a later segment, with values that fit and hold no separator.';
      throw linkError('INVALID_VALUE', this.route, reason);
    }
    return path;
  }

  #partsOf({ name }: LinkParameter, value: unknown): string[] {
    if (Array.isArray(value)) return Array.from(value, (part) => valueText(part, this.route, name));
    return valueText(value, this.route, name).split('/');
  }

  /** The required parts, and the optional parts that have a value. */
  #leavesInUse(tokens: readonly Token[], values: PathValues): Leaf[] {
    return tokens.flatMap((token) => {
      if (token.type !== 'group') return token;
      return this.hasValueIn(token.tokens, values) ? this.#leavesInUse(token.tokens, values) : [];
    });
  }

  #fillAndReadBack(values: PathValues): string {
    const missing = this.missing(values);
    if (missing.length > 0) throw this.#missing(missing);
    return this.join(
      this.parameters.map((parameter, i) => (isGiven(values[i]) ? this.encode(parameter, values[i]) : undefined)),
    );
  }

  /** Throws for values of which one can't be a segment. */
  #refuse(values: PathValues): never {
    this.#fillAndReadBack(values);
    throw linkError('INVALID_VALUE', this.route, 'a value changed while it was read. Give it as text.');
  }

  #readsBack(path: string, encoded: readonly (string | undefined)[]): boolean {
    if (path !== '' && !path.startsWith('/')) return false;
    try {
      const read = this.wholePath.match(path);
      const isSame = ({ name }: LinkParameter, index: number): boolean => {
        const [value, sent] = [read![name], encoded[index]];
        if (sent === undefined) return value === undefined;
        if (!Array.isArray(value)) return value === decodeURIComponent(sent);
        return value.map(encodeURIComponent).join('/') === sent;
      };
      return read !== undefined && this.parameters.every(isSame);
    } catch {
      return false; // A separator fell inside a percent-escape, which Express answers with 400.
    }
  }

  #encodePart(parameter: LinkParameter, text: string): string {
    if (this.between ? isLostSegment(text) : text === '') throw this.#lost(parameter, text);
    this.#check(parameter, text);
    return encodeValue(text, this.route, parameter.name);
  }

  #check({ name, constraint }: LinkParameter, value: string | string[]): void {
    if (constraint === undefined || constraint.convert(value) !== undefined) return;
    throw invalidValue(this.route, name, value, `which fails its constraint (${constraint.label}). Give one that fits`);
  }

  #lost(parameter: LinkParameter, value: unknown): HypermediaError {
    const reason = 'but a path segment cannot be empty, "." or "..". Give another value, or move it to the query';
    return invalidValue(this.route, parameter.name, value, reason);
  }

  #missing(indexes: readonly number[]): HypermediaError {
    const names = indexes.map((index) => `"${this.parameters[index]!.name}"`).join(', ');
    const reason = `"${this.wholePath.text}" has no value for ${names}. Give one that is not null or undefined.`;
    return linkError('MISSING_VALUE', this.route, reason);
  }
}

/** A value that is a segment of its own, encoded. `undefined` if it can't be one. */
function wholeSegment(value: unknown, constraint: ValueCheck | undefined): string | undefined {
  if (Number.isSafeInteger(value) && (constraint === undefined || constraint.label === 'int')) {
    return `${value as number}`;
  }
  const text = typeof value === 'string' ? value : textOf(value);
  if (text === undefined || isLostSegment(text)) return undefined;
  return constraint === undefined || constraint.convert(text) !== undefined ? encode(text) : undefined;
}

/** Puts text in place of `:version`. A link always carries its version, so its part is no longer optional. */
function withVersion(tokens: readonly Token[], version: string): Token[] {
  return tokens.flatMap((token): Token | Token[] => {
    if (!variablesOf([token]).some((variable) => variable.name === 'version')) return token;
    return token.type === 'group' ? withVersion(token.tokens, version) : { type: 'text', value: version };
  });
}

function textBetweenParameters(tokens: readonly Token[]): string[] | undefined {
  const between = [''];
  for (const token of tokens) {
    if (token.type === 'text') between[between.length - 1] += token.value;
    else if (token.type === 'param' && between.at(-1)!.endsWith('/')) between.push('');
    else return undefined;
  }
  const isWhole = segmentsOf(shortest(tokens)).every((segment) => segment.length === 1);
  return isWhole ? between : undefined;
}
