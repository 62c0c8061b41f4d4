import { dropsPromise, invalidOption } from '../checks';
import { HypermediaError, linkError } from '../errors';
import type { Slot } from '../paths/filler';
import { textOf } from '../paths/values';
import type { LinkContext } from './context';
import { type Fields, leftOverOf, type Order } from './href';
import { allowedHref, createLink, type Tail, tailOf } from './link';
import type { Target, Viewpoint } from './target';
import type { Link, RouteLink } from './types';
import { warnOfData } from './warnings';

/** Where one path value comes from. */
export interface Source {
  slot: Slot;
  /** The data's field. */
  field: string;
  /** Whether `fields` names it, as opposed to the parameter's own name. */
  isNamed: boolean;
  /** Set if the field of this name is about the map's `self` route, and so about something else. */
  conflict: HypermediaError | undefined;
}

/** A link map's entry for a route: it makes one link from each piece of data, or none. */
export class RouteRule {
  readonly target: Target;
  readonly tail: Tail;
  readonly sources: readonly Source[];
  /** The `fields` that go to the query: its key, and the data's field. */
  readonly queryFields: readonly (readonly [string, string])[];
  /** Whether each piece of data gets the link, and it is the path filled with that data's fields. */
  readonly isFieldsOnly: boolean;
  readonly #takesVersionValue: boolean;

  constructor(
    viewpoint: Viewpoint,
    private readonly entry: RouteLink<object, string>,
    self: Target | undefined,
  ) {
    const { route, fields = {}, values = {} } = entry;
    this.#takesVersionValue = viewpoint.lookUp(route).takesVersionValue;
    if (this.#takesVersionValue && Object.hasOwn(fields, 'version')) {
      throw invalidOption(`The link to "${route}"`, 'a version is never read from data. Use the option "version".');
    }
    this.target = viewpoint.target(route, versionOf(viewpoint, entry), entry.method);
    this.tail = tailOf(this.target, entry);
    this.sources = this.target.filler.slots.map((slot) => {
      const isNamed = Object.hasOwn(fields, slot.name);
      const isByName = !isNamed && (values as Fields)[slot.name] === undefined;
      const conflict = isByName ? conflictWithSelf(this.target, slot, self) : undefined;
      return { slot, field: isNamed ? fields[slot.name]! : slot.name, isNamed, conflict };
    });
    this.queryFields = Object.entries(leftOverOf(fields, this.target, false) ?? {}) as [string, string][];
    const extras = [entry.when, entry.values, entry.query, entry.fragment, this.target.entry.declaration.allow];
    this.isFieldsOnly =
      extras.every((extra) => extra === undefined) &&
      this.queryFields.length === 0 &&
      this.sources.every(({ slot, conflict }) => slot.mountKey === undefined && conflict === undefined);
  }

  /** The rule, or `undefined` if the entry names no version and the viewpoint's version lacks its route. */
  static unlessLacking(
    viewpoint: Viewpoint,
    entry: RouteLink<object, string>,
    self: Target | undefined,
  ): RouteRule | undefined {
    try {
      return new RouteRule(viewpoint, entry, self);
    } catch (error) {
      const isLacking = error instanceof HypermediaError && error.code === 'UNKNOWN_VERSION';
      if (isLacking && versionOf(viewpoint, entry) === undefined) return undefined;
      throw error;
    }
  }

  link(context: LinkContext, data: object): Link | undefined {
    const href = this.href(context, data);
    return href === undefined ? undefined : createLink(href, this.tail, this.target.entry);
  }

  /** The URL, or `undefined` if this data has no such link. */
  href(context: LinkContext, data: object): string | undefined {
    try {
      if (!this.#appliesTo(data)) return undefined;
      const order = this.#read(context, data as Fields);
      return order && allowedHref(context, order);
    } catch (error) {
      // The name has resolved, so this one comes from a version that the client sent.
      if (error instanceof HypermediaError && error.code === 'UNKNOWN_VERSION') context.settings.warn(error);
      else warnOfData(context, error, this.target.name, `A field or "when" of the link to "${this.target.name}"`);
      return undefined;
    }
  }

  #appliesTo(data: object): boolean {
    const { when } = this.entry;
    const answer = when === undefined || when(data);
    if (!dropsPromise(answer)) return Boolean(answer);
    throw linkError('INVALID_VALUE', this.target.name, '"when" gave a promise. Load what it needs before you send.');
  }

  /** `undefined` where a field is `null`. */
  #read(context: LinkContext, data: Fields): Order | undefined {
    const { target, sources, entry } = this;
    const fixed = entry.values as Fields | undefined;
    const values = new Array<unknown>(sources.length);
    for (let index = 0; index < sources.length; index++) {
      const source = sources[index]!;
      let value = fixed?.[source.slot.name];
      if (value === undefined) value = this.#readField(context, data, source);
      if (value === null) return undefined;
      values[index] = value;
    }
    let query = fixed && leftOverOf(fixed, target, this.#takesVersionValue);
    for (const [key, field] of this.queryFields) {
      if (query?.[key] !== undefined) continue;
      const value = data[field];
      if (value === null) return undefined;
      if (value === undefined) throw this.#missingField(key, field);
      query = { ...query, [key]: value };
    }
    if (entry.query !== undefined) query = { ...query, ...entry.query };
    return { target, values, query, fragment: entry.fragment };
  }

  #readField(context: LinkContext, data: Fields, { slot, field, isNamed, conflict }: Source): unknown {
    const value = data[field];
    if (value === null) return null;
    if (isNamed && value === undefined) throw this.#missingField(slot.name, field);
    if (conflict !== undefined && value !== undefined) throw conflict;
    const inherited = isNamed || slot.mountKey === undefined ? undefined : context.inherited?.[slot.mountKey];
    if (inherited === undefined) return value;
    if (value === undefined || asPath(value) === asPath(inherited)) return inherited;
    const reason = `the data's "${field}" differs from the one in the request's path. ${useFields(slot)}`;
    throw linkError('AMBIGUOUS_VALUE', this.target.name, reason);
  }

  #missingField(key: string, field: string): HypermediaError {
    const reason = `the data has no "${field}" for "${key}". Add the field, or make it null to have no link.`;
    return linkError('MISSING_VALUE', this.target.name, reason);
  }
}

/** The version that the entry itself asks for. */
function versionOf(viewpoint: Viewpoint, { route, version, values }: RouteLink<object, string>): unknown {
  const value = viewpoint.lookUp(route).takesVersionValue ? (values as Fields | undefined)?.version : undefined;
  return version ?? value ?? undefined;
}

function asPath(value: unknown): string | undefined {
  return Array.isArray(value) ? value.map(textOf).join('/') : textOf(value);
}

/** A product's `id` fills `/products/:id`, so it is not what `/categories/:id` wants. */
function conflictWithSelf(target: Target, slot: Slot, self: Target | undefined): HypermediaError | undefined {
  const own = self?.filler.slots.find(({ name }) => name === slot.name);
  if (own === undefined || own.after === slot.after) return undefined;
  const paths = `"${self!.entry.pattern.text}", the map's self, and "${target.entry.pattern.text}"`;
  return linkError('AMBIGUOUS_VALUE', target.name, `"${slot.name}" is in both ${paths}. ${useFields(slot)}`);
}

function useFields({ name }: Slot): string {
  return `Say which field it is with "fields": { route, fields: { ${name}: '…' } }.`;
}
