import { dropsPromise, invalidOption } from '../../checks';
import { HypermediaError, linkError } from '../../errors/error';
import { WARNINGS } from '../../errors/warnings';
import type { LinkParameter } from '../../paths/path-builder';
import { textOf } from '../../paths/values';
import type { Link } from '../../types/link';
import type { RouteLink } from '../../types/link-builder';
import type { LinkContext } from '../context';
import { allowedHref, isVisible } from '../urls/guards';
import { type Fields, type LinkParts, queryValuesOf } from '../urls/href';
import { type Attributes, attributesOf, createLink } from '../urls/link';
import type { NameResolver } from '../urls/name-resolver';
import type { LinkTarget } from '../urls/target';
import { warn, warnOfData } from '../warnings';
import { readField, similarField } from './data-fields';

/** Where one path value comes from. */
export interface ValueSource {
  parameter: LinkParameter;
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
export class ResolvedRouteLink {
  readonly target: LinkTarget;
  readonly attributes: Attributes;
  readonly sources: readonly ValueSource[];
  /** The `fields` that go to the query: its key, and the data's field. */
  readonly queryFields: readonly (readonly [string, string])[];
  /** Whether each piece of data gets the link, and it is the path filled with that data's fields. */
  readonly isFieldsOnly: boolean;
  readonly #takesVersionValue: boolean;

  constructor(
    resolver: NameResolver,
    private readonly entry: RouteLink<object, string>,
    self: LinkTarget | undefined,
  ) {
    const { route, fields = {}, values = {}, inherit = [] } = entry;
    this.#takesVersionValue = resolver.lookUp(route).takesVersionValue;
    if (this.#takesVersionValue && Object.hasOwn(fields, 'version')) {
      throw invalidOption(`The link to "${route}"`, 'a version is never read from data. Use the option "version".');
    }
    this.target = resolver.target(route, versionOf(resolver, entry), entry.method);
    this.attributes = attributesOf(this.target, entry);
    const unknown = inherit.find(
      (name) => !this.target.pathBuilder.parameters.some((parameter) => parameter.name === name),
    );
    if (unknown !== undefined) {
      const reason = `"${this.target.route.wholePath.text}" takes no value "${unknown}". Correct the name in "inherit".`;
      throw linkError('INVALID_OPTION', route, reason);
    }
    this.sources = this.target.pathBuilder.parameters.map((parameter) => {
      const isNamed = Object.hasOwn(fields, parameter.name);
      const isOpen = !isNamed && (values as Fields)[parameter.name] === undefined;
      const isInherited = isOpen && inherit.includes(parameter.name);
      const conflict = isOpen && !isInherited ? conflictWithSelf(this.target, parameter, self) : undefined;
      return { parameter, field: isNamed ? fields[parameter.name]! : parameter.name, isNamed, isInherited, conflict };
    });
    this.queryFields = Object.entries(queryValuesOf(fields, this.target, false) ?? {}) as [string, string][];
    const extras = [
      entry.when,
      entry.visible,
      entry.inherit,
      entry.values,
      entry.query,
      entry.fragment,
      this.target.route.declared.allow,
    ];
    this.isFieldsOnly =
      extras.every((extra) => extra === undefined) &&
      this.queryFields.length === 0 &&
      this.sources.every(({ parameter, conflict }) => parameter.mountKey === undefined && conflict === undefined);
  }

  /** As the constructor, but `undefined` if the entry names no version and the resolver's version lacks its route. */
  static unlessLacking(
    resolver: NameResolver,
    entry: RouteLink<object, string>,
    self: LinkTarget | undefined,
  ): ResolvedRouteLink | undefined {
    try {
      return new ResolvedRouteLink(resolver, entry, self);
    } catch (error) {
      const isLacking = error instanceof HypermediaError && error.code === 'UNKNOWN_VERSION';
      if (isLacking && versionOf(resolver, entry) === undefined) return undefined;
      throw error;
    }
  }

  /** The link, or `undefined` if this data has none. */
  link(context: LinkContext, data: object): Link | undefined {
    try {
      if (!this.#appliesTo(context, data)) return undefined;
      const parts = this.#read(context, data as Fields);
      const href = parts && allowedHref(context, parts);
      return href === undefined ? undefined : createLink(href, this.attributes, this.target.route);
    } catch (error) {
      // The name has resolved, so this one comes from a version that the client sent.
      if (error instanceof HypermediaError && error.code === 'UNKNOWN_VERSION') warn(context, error);
      else warnOfData(context, error, () => WARNINGS.entryThrew(this.target.name, error));
      return undefined;
    }
  }

  #appliesTo(context: LinkContext, data: object): boolean {
    const { when, visible } = this.entry;
    const answer = when === undefined || when(data);
    if (dropsPromise(answer)) throw WARNINGS.whenGavePromise(this.target.name);
    return Boolean(answer) && (visible === undefined || isVisible(context, this.target.route, visible, data));
  }

  /** `undefined` where a field is `null`. */
  #read(context: LinkContext, data: Fields): LinkParts | undefined {
    const { target, sources, entry } = this;
    const fixed = entry.values as Fields | undefined;
    const pathValues = new Array<unknown>(sources.length);
    for (let index = 0; index < sources.length; index++) {
      const source = sources[index]!;
      let value = fixed?.[source.parameter.name];
      if (value === undefined) {
        value = source.isInherited ? this.#inherit(context, source.parameter) : this.#readField(context, data, source);
      }
      if (value === null) return undefined;
      pathValues[index] = value;
    }
    let query = fixed && queryValuesOf(fixed, target, this.#takesVersionValue);
    for (const [key, field] of this.queryFields) {
      if (query?.[key] !== undefined) continue;
      const value = readField(data, field);
      if (value === null) return undefined;
      if (value === undefined) throw this.#missingField(data, key, field);
      query = { ...query, [key]: value };
    }
    // Only now, since a `null` field leaves the link out with no warning.
    const lacking = pathValues.includes(undefined) ? target.pathBuilder.missing(pathValues)[0] : undefined;
    if (lacking !== undefined) throw this.#missingValue(context, data, sources[lacking]!.parameter.name);
    if (entry.query !== undefined) query = { ...query, ...entry.query };
    return { target, pathValues, query, fragment: entry.fragment };
  }

  #readField(context: LinkContext, data: Fields, { parameter, field, isNamed, conflict }: ValueSource): unknown {
    const value = isNamed ? readField(data, field) : data[field];
    if (value === null) return null;
    if (isNamed && value === undefined) throw this.#missingField(data, parameter.name, field);
    if (conflict !== undefined && value !== undefined) throw conflict;
    const inherited =
      isNamed || parameter.mountKey === undefined ? undefined : context.mountValues?.[parameter.mountKey];
    if (inherited === undefined) return value;
    if (value === undefined || asPath(value) === asPath(inherited)) return inherited;
    throw WARNINGS.fieldDiffersFromPath(this.target.name, parameter.name, field);
  }

  #inherit({ params }: LinkContext, { name, optional }: LinkParameter): unknown {
    const value = params && Object.hasOwn(params, name) ? params[name] : undefined;
    if (value !== undefined || optional) return value;
    throw WARNINGS.nothingToInherit(this.target.name, name);
  }

  #missingField(data: object, key: string, field: string): HypermediaError {
    return WARNINGS.namedFieldMissing(this.target.name, key, field, similarField(data, field));
  }

  #missingValue({ params }: LinkContext, data: object, name: string): HypermediaError {
    const { target } = this;
    const canInherit = params?.[name] !== undefined;
    return WARNINGS.pathValueMissing(
      target.name,
      target.route.wholePath.text,
      name,
      similarField(data, name),
      canInherit,
    );
  }
}

/** The version that the entry itself asks for. */
function versionOf(resolver: NameResolver, { route, version, values }: RouteLink<object, string>): unknown {
  const value = resolver.lookUp(route).takesVersionValue ? (values as Fields | undefined)?.version : undefined;
  return version ?? value ?? undefined;
}

function asPath(value: unknown): string | undefined {
  return Array.isArray(value) ? value.map(textOf).join('/') : textOf(value);
}

/** A product's `id` fills `/products/:id`, so it is not what `/categories/:id` wants. */
function conflictWithSelf(
  target: LinkTarget,
  parameter: LinkParameter,
  self: LinkTarget | undefined,
): HypermediaError | undefined {
  const own = self?.pathBuilder.parameters.find(({ name }) => name === parameter.name);
  if (own === undefined || own.after === parameter.after) return undefined;
  return WARNINGS.fieldBelongsToSelf(
    target.name,
    parameter.name,
    self!.route.wholePath.text,
    target.route.wholePath.text,
  );
}
