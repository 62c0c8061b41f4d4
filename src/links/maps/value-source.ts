// Where one path value of a link map's entry comes from, and what is said when that is in doubt.
import { isObject } from '../../checks';
import type { HypermediaError } from '../../errors/error';
import { WARNINGS } from '../../errors/warnings';
import type { LinkParameter } from '../../paths/path-builder';
import { textOf } from '../../paths/values';
import type { MountedRoute } from '../../registry/mounted-route';
import type { RouteLink } from '../../types/link-builder';
import type { LinkContext, Position } from '../context';
import type { Fields } from '../urls/link-parts';
import type { LinkTarget } from '../urls/target';
import { readField, similarField } from './data-fields';

/** An entry, as far as the values of its path go. */
export interface SourcedLink {
  readonly target: LinkTarget;
  readonly entry: RouteLink<object, string>;
}

/** One path parameter of an entry. Its value is fixed, inherited, a named field, or the field of its own name. */
export class ValueSource {
  /** Whether `fields` names its field. */
  readonly isNamed: boolean;
  /** Whether `inherit` names it, so that the request's own path gives it. */
  readonly isInherited: boolean;
  readonly field: string;
  /** The parameter of this name in the map's `self`, if this one takes the field by its name. */
  readonly ofSelf: LinkParameter | undefined;
  /** The other parameter that `fields` gives this one's field to, in this link or in `self`. */
  readonly takenBy: string | undefined;
  readonly #values: Fields | undefined;
  readonly #isBeyondDoubt: boolean;
  #ofItem: ValueSource | undefined = undefined;

  constructor(
    readonly parameter: LinkParameter,
    private readonly link: SourcedLink,
    private readonly self: SourcedLink | undefined,
    isOfItem = false,
  ) {
    const { name } = parameter;
    const { fields = {}, values, inherit = [] } = link.entry;
    this.#values = values as Fields | undefined;
    this.isNamed = Object.hasOwn(fields, name);
    const isOpen = !this.isNamed && this.#values?.[name] === undefined;
    this.isInherited = isOpen && inherit.includes(name);
    this.field = this.isNamed ? fields[name]! : name;
    const isByName = isOpen && !this.isInherited;
    this.ofSelf = isByName ? self?.target.pathBuilder.parameters.find((one) => one.name === name) : undefined;
    // With `each`, the entry's `fields` are the item's, and take nothing from the row.
    const ownTaker = link.entry.each !== undefined && !isOfItem ? undefined : takerOf(link, name);
    const isAsInSelf = this.ofSelf?.after === parameter.after;
    this.takenBy = isByName ? (ownTaker ?? (isAsInSelf ? takerOf(self!, name) : undefined)) : undefined;
    const hasRival = this.belongsToSelf || this.takenBy !== undefined || parameter.mountKey !== undefined;
    this.#isBeyondDoubt = this.isNamed || !hasRival;
  }

  /** Whether its field is about the map's `self`: a product's `id` is not what `/categories/:id` wants. */
  get belongsToSelf(): boolean {
    return this.ofSelf !== undefined && this.ofSelf.after !== this.parameter.after;
  }

  /** The value for this data. `null` means that it has no link. It throws where the value would be a guess. */
  read(context: LinkContext, data: Fields): unknown {
    if (this.#values !== undefined || this.isInherited) return this.#readGiven(context, data);
    return this.#readData(context, data);
  }

  #readGiven(context: LinkContext, data: Fields): unknown {
    const fixed = this.#values?.[this.parameter.name];
    if (fixed !== undefined) return fixed;
    return this.isInherited ? this.#inherit(context.position) : this.#readData(context, data);
  }

  #readData(context: LinkContext, data: Fields): unknown {
    const value = data[this.field];
    return value !== undefined && this.#isBeyondDoubt ? value : this.#weigh(context, data, value);
  }

  /** For a field that is missing, or that something else has a claim on. */
  #weigh(context: LinkContext, data: Fields, value: unknown): unknown {
    const { parameter, field } = this;
    const { position } = context;
    if (this.isNamed) {
      const nested = readField(data, field);
      if (nested === undefined) throw missingField(context, this.link.target, data, parameter.name, field);
      return nested;
    }
    const ofMount = parameter.mountKey === undefined ? undefined : position.mountValues?.[parameter.mountKey];
    if (value === undefined) return ofMount;
    if (value === null) return null;
    if (this.belongsToSelf) throw this.conflictWithSelf(position.route);
    if (this.takenBy !== undefined) {
      const own = ofMount ?? (this.#isInPathOf(position.route) ? position.params![field] : undefined);
      if (own === undefined || asPath(value) !== asPath(own)) throw this.conflictWithFields();
    }
    if (ofMount === undefined || asPath(value) === asPath(ofMount)) return ofMount ?? value;
    throw WARNINGS.fieldDiffersFromPath(this.link.target.name, parameter.name, field);
  }

  /** The same for an object among the items of `each`, whose fields are about nothing else. `row` is what holds it. */
  readItem(context: LinkContext, item: Fields, row: Fields, isLast: boolean): unknown {
    const { parameter, field, link } = this;
    const isOfData = !this.isInherited && this.#values?.[parameter.name] === undefined;
    if (isOfData && readField(item, field) === undefined) {
      if (!isLast) return this.read(context, row);
      if (!this.isNamed) return undefined;
    }
    this.#ofItem ??= new ValueSource(parameter, link, undefined, true);
    // An item's own key is not the parent's, which may be the row's.
    const isTaken = isOfData && !isLast && this.#ofItem.takenBy !== undefined;
    return isTaken ? this.read(context, row) : this.#ofItem.read(context, item);
  }

  /** The error for a field that `belongsToSelf`, in a response of this route. */
  conflictWithSelf(route: MountedRoute | undefined): HypermediaError {
    const { name, route: own } = this.link.target;
    const paths = { self: this.self!.target.route.wholePath.text, own: own.wholePath.text };
    return WARNINGS.fieldBelongsToSelf(name, this.parameter.name, paths, this.#isInPathOf(route));
  }

  /** The error for a field that is `takenBy` another parameter. */
  conflictWithFields(): HypermediaError {
    const { name, route } = this.link.target;
    return WARNINGS.fieldIsTaken(name, route.wholePath.text, this.parameter.name, this.takenBy!);
  }

  /** The error for data that gives it no value, with the likeliest cure. */
  missing(context: LinkContext, data: object): HypermediaError {
    const { name } = this.parameter;
    const { target } = this.link;
    const { route, params } = context.position;
    const ofData = (this.self ?? this.link).target.pathBuilder.parameters.at(-1);
    // The data is a child of what the request's path names, so none of its own keys is the value.
    const isParent = this.#isInPathOf(route) && (ofData?.name !== name || ofData.after !== this.parameter.after);
    return WARNINGS.pathValueMissing(target.name, target.route.wholePath.text, name, {
      envelope: envelopeKey(context, data, name),
      similar: isParent ? undefined : similarField(data, name),
      canInherit: params?.[name] !== undefined,
    });
  }

  /** Whether a route's own path has this parameter, for the same kind of thing. */
  #isInPathOf(route: MountedRoute | undefined): boolean {
    const { name, after } = this.parameter;
    return route?.wholePath.parameters.some((one) => one.name === name && one.after === after) ?? false;
  }

  #inherit({ params }: Position): unknown {
    const { name, optional } = this.parameter;
    const value = params && Object.hasOwn(params, name) ? params[name] : undefined;
    if (value !== undefined || optional) return value;
    throw WARNINGS.nothingToInherit(this.link.target.name, name);
  }
}

/** The error for data that lacks a field which `fields` names for `key`. */
export function missingField(
  context: LinkContext,
  { name }: LinkTarget,
  data: object,
  key: string,
  field: string,
): HypermediaError {
  const hints = { envelope: envelopeKey(context, data, field), similar: similarField(data, field) };
  return WARNINGS.namedFieldMissing(name, key, field, hints);
}

/** The path parameter that a link's `fields` gives the field `name` to, unless they give it to `:name` as well. */
function takerOf({ target, entry: { fields = {} } }: SourcedLink, name: string): string | undefined {
  if (fields[name] === name) return undefined;
  return target.pathBuilder.parameters.find((parameter) => fields[parameter.name] === name)?.name;
}

/** Where the top of a body lacks a field: the key of the one object or list in it that has the field. */
function envelopeKey({ scope }: LinkContext, data: object, field: string): string | undefined {
  if (scope.bodyPath !== '') return undefined;
  const holdsField = (value: unknown): boolean => isObject(value) && field in value;
  const holders = Object.entries(data).filter(([, value]) => holdsField(Array.isArray(value) ? value[0] : value));
  return holders.length === 1 ? holders[0]![0] : undefined;
}

function asPath(value: unknown): string | undefined {
  return Array.isArray(value) ? value.map(textOf).join('/') : textOf(value);
}
