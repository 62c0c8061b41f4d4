import { dropsPromise, invalidOption } from '../../checks';
import { HypermediaError, linkError } from '../../errors';
import type { Slot } from '../../paths/path-builder';
import { textOf } from '../../paths/values';
import type { Link } from '../../types/link';
import type { RouteLink } from '../../types/link-builder';
import type { LinkContext } from '../context';
import { allowedHref, isVisible } from '../urls/guards';
import { type Fields, leftOverOf, type Order } from '../urls/href';
import { createLink, type Tail, tailOf } from '../urls/link';
import type { Viewpoint } from '../urls/name-resolver';
import type { Target } from '../urls/target';
import { warn, warnOfData } from '../warnings';
import { readField, similarField } from './data-fields';

/** Where one path value comes from. */
export interface Source {
  slot: Slot;
  /** The data's field. */
  field: string;
  /** Whether `fields` names it, as opposed to the parameter's own name. */
  isNamed: boolean;
  /** Whether `inherit` names it, so that the request's own path gives it. */
  isInherited: boolean;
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
    const { route, fields = {}, values = {}, inherit = [] } = entry;
    this.#takesVersionValue = viewpoint.lookUp(route).takesVersionValue;
    if (this.#takesVersionValue && Object.hasOwn(fields, 'version')) {
      throw invalidOption(`The link to "${route}"`, 'a version is never read from data. Use the option "version".');
    }
    this.target = viewpoint.target(route, versionOf(viewpoint, entry), entry.method);
    this.tail = tailOf(this.target, entry);
    const unknown = inherit.find((name) => !this.target.filler.slots.some((slot) => slot.name === name));
    if (unknown !== undefined) {
      const reason = `"${this.target.entry.pattern.text}" takes no value "${unknown}". Correct the name in "inherit".`;
      throw linkError('INVALID_OPTION', route, reason);
    }
    this.sources = this.target.filler.slots.map((slot) => {
      const isNamed = Object.hasOwn(fields, slot.name);
      const isOpen = !isNamed && (values as Fields)[slot.name] === undefined;
      const isInherited = isOpen && inherit.includes(slot.name);
      const conflict = isOpen && !isInherited ? conflictWithSelf(this.target, slot, self) : undefined;
      return { slot, field: isNamed ? fields[slot.name]! : slot.name, isNamed, isInherited, conflict };
    });
    this.queryFields = Object.entries(leftOverOf(fields, this.target, false) ?? {}) as [string, string][];
    const extras = [
      entry.when,
      entry.visible,
      entry.inherit,
      entry.values,
      entry.query,
      entry.fragment,
      this.target.entry.declaration.allow,
    ];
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

  /** The link, or `undefined` if this data has none. */
  link(context: LinkContext, data: object): Link | undefined {
    try {
      if (!this.#appliesTo(context, data)) return undefined;
      const order = this.#read(context, data as Fields);
      const href = order && allowedHref(context, order);
      return href === undefined ? undefined : createLink(href, this.tail, this.target.entry);
    } catch (error) {
      // The name has resolved, so this one comes from a version that the client sent.
      if (error instanceof HypermediaError && error.code === 'UNKNOWN_VERSION') warn(context, error);
      else warnOfData(context, error, this.target.name, `A field or "when" of the link to "${this.target.name}"`);
      return undefined;
    }
  }

  #appliesTo(context: LinkContext, data: object): boolean {
    const { when, visible } = this.entry;
    const answer = when === undefined || when(data);
    if (dropsPromise(answer)) {
      throw linkError('INVALID_VALUE', this.target.name, '"when" gave a promise. Load what it needs before you send.');
    }
    return Boolean(answer) && (visible === undefined || isVisible(context, this.target.entry, visible, data));
  }

  /** `undefined` where a field is `null`. */
  #read(context: LinkContext, data: Fields): Order | undefined {
    const { target, sources, entry } = this;
    const fixed = entry.values as Fields | undefined;
    const values = new Array<unknown>(sources.length);
    for (let index = 0; index < sources.length; index++) {
      const source = sources[index]!;
      let value = fixed?.[source.slot.name];
      if (value === undefined) {
        value = source.isInherited ? this.#inherit(context, source.slot) : this.#readField(context, data, source);
      }
      if (value === null) return undefined;
      values[index] = value;
    }
    let query = fixed && leftOverOf(fixed, target, this.#takesVersionValue);
    for (const [key, field] of this.queryFields) {
      if (query?.[key] !== undefined) continue;
      const value = readField(data, field);
      if (value === null) return undefined;
      if (value === undefined) throw this.#missingField(data, key, field);
      query = { ...query, [key]: value };
    }
    // Only now, since a `null` field leaves the link out with no warning.
    const lacking = values.includes(undefined) ? target.filler.missing(values)[0] : undefined;
    if (lacking !== undefined) throw this.#missingValue(context, data, sources[lacking]!.slot.name);
    if (entry.query !== undefined) query = { ...query, ...entry.query };
    return { target, values, query, fragment: entry.fragment };
  }

  #readField(context: LinkContext, data: Fields, { slot, field, isNamed, conflict }: Source): unknown {
    const value = isNamed ? readField(data, field) : data[field];
    if (value === null) return null;
    if (isNamed && value === undefined) throw this.#missingField(data, slot.name, field);
    if (conflict !== undefined && value !== undefined) throw conflict;
    const inherited = isNamed || slot.mountKey === undefined ? undefined : context.inherited?.[slot.mountKey];
    if (inherited === undefined) return value;
    if (value === undefined || asPath(value) === asPath(inherited)) return inherited;
    const reason = `the data's "${field}" differs from the one in the request's path. ${useFields(slot)}`;
    throw linkError('AMBIGUOUS_VALUE', this.target.name, reason);
  }

  #inherit({ params }: LinkContext, { name, optional }: Slot): unknown {
    const value = params && Object.hasOwn(params, name) ? params[name] : undefined;
    if (value !== undefined || optional) return value;
    const reason = `the request's path has no "${name}" to inherit. Name a field for it with "fields".`;
    throw linkError('MISSING_VALUE', this.target.name, reason);
  }

  #missingField(data: object, key: string, field: string): HypermediaError {
    const similar = similarField(data, field);
    const cure = similar ? tryField(key, similar) : 'Add the field, or make it null to have no link.';
    return linkError('MISSING_VALUE', this.target.name, `the data has no "${field}" for "${key}". ${cure}`);
  }

  #missingValue({ params }: LinkContext, data: object, name: string): HypermediaError {
    const similar = similarField(data, name);
    const cures = [
      similar && tryField(name, similar),
      params?.[name] !== undefined && `If it is the one in the request's path, write inherit: ['${name}'].`,
    ];
    const cure = cures.filter(Boolean).join(' ') || 'Name its field with "fields", or make it null to have no link.';
    const cause = `the data has no "${name}" for "${this.target.entry.pattern.text}".`;
    return linkError('MISSING_VALUE', this.target.name, `${cause} ${cure}`);
  }
}

function tryField(key: string, field: string): string {
  return `If "${field}" holds it, write fields: { ${key}: '${field}' }.`;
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
