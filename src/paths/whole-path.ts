import { hasDotSegment, UNSAFE_IN_PATH } from '../http/urls';
import type { DeclaredPath } from './declared-path';
import type { Params } from './syntax';
import { isVersionSegment, longest, type Segment, segmentsOf, spell, type Token, variablesOf } from './tokens';

/** A parameter of a whole path. */
export interface Parameter {
  name: string;
  /** The segment before it: `products` in `/products/:id`. */
  after: string;
  /** All the segments before it, without a version: `/shop/products`. */
  upTo: string;
  /** For a mount's parameter, the path up to it. Two mounts with the same key share the value. */
  mountKey: string | undefined;
}

/** A whole path beneath the api: the mounts, then perhaps a route's own path. */
export class WholePath {
  readonly text: string;
  /** The tokens up to the first regular expression. */
  readonly tokens: readonly Token[];
  /** Whether one of the declared paths is a regular expression. */
  readonly opaque: boolean;
  #segments: readonly Segment[] | undefined;
  #parameters: readonly Parameter[] | undefined;

  constructor(readonly declaredPaths: readonly DeclaredPath[]) {
    this.opaque = false;
    let text = '';
    const tokens: Token[] = [];
    for (const declaredPath of declaredPaths) {
      text += declaredPath.text;
      this.opaque ||= declaredPath.tokens === undefined;
      if (!this.opaque) tokens.push(...declaredPath.tokens!);
    }
    this.text = text || '/';
    this.tokens = tokens;
  }

  /** The segments when every optional part is there. */
  get segments(): readonly Segment[] {
    return (this.#segments ??= segmentsOf(longest(this.tokens)));
  }

  /** Whether one of them is `v:version`. */
  get hasVersionSegment(): boolean {
    return this.declaredPaths.some(({ names }) => names?.includes('version')) && this.segments.some(isVersionSegment);
  }

  get parameters(): readonly Parameter[] {
    return (this.#parameters ??= this.#findParameters());
  }

  /** The values that Express would read from a path beneath the api, if it matches. */
  match(pathname: string): Params | undefined {
    let rest = pathname;
    const params: Params = {};
    for (const declaredPath of this.declaredPaths) {
      const found = declaredPath.match(rest.startsWith('/') ? rest : `/${rest}`);
      if (!found) return undefined;
      Object.assign(params, found.params);
      rest = rest.slice(found.path.length);
    }
    return params;
  }

  /** Why no link can be made to this path, with the cure. */
  whyUnlinkable(): string | undefined {
    if (this.opaque) return 'a link cannot be made from a regular expression. Write the path with parameters';
    const names = variablesOf(this.tokens).map((variable) => variable.name);
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice !== undefined) return `the parameter "${twice}" is in its path twice. Rename one of the two`;
    for (const { tokens, text } of this.declaredPaths) {
      const first = longest(tokens!)[0];
      if (first?.type === 'text' && !first.value.startsWith('/')) {
        return `no request matches "${text}". Start the path with a slash`;
      }
    }
    const example = spell(longest(this.tokens), () => 'a');
    const unsendable = example.match(UNSAFE_IN_PATH)?.[0];
    if (unsendable !== undefined) {
      return `clients encode "${unsendable}" and Express matches the encoded path. Write it percent-encoded`;
    }
    if (hasDotSegment(example)) {
      return 'clients remove the segments "." and "..". Take it out of the path';
    }
    return undefined;
  }

  #findParameters(): Parameter[] {
    const ofMounts = new Set(
      this.declaredPaths.flatMap((declaredPath) => (declaredPath.options.end ? [] : (declaredPath.names ?? []))),
    );
    const parameters: Parameter[] = [];
    let after = '';
    let upTo = '';
    for (const segment of this.segments) {
      const text = spell(segment, (variable) => `:${variable.name}`).toLowerCase();
      // A tenant is the same tenant under /v1, /v2 and no version.
      const isVersion = isVersionSegment(segment) || /^v\d[\w.-]*$/.test(text);
      const path = `${upTo}/${text}`;
      for (const { name } of variablesOf(segment)) {
        parameters.push({ name, after, upTo, mountKey: ofMounts.has(name) ? `${path} ${name}` : undefined });
      }
      if (!isVersion) [after, upTo] = [text, path];
    }
    return parameters;
  }
}
