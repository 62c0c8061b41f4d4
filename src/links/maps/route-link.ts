import { dropsPromise, invalidOption } from '../../checks';
import { HypermediaError, linkError } from '../../errors/error';
import { WARNINGS } from '../../errors/warnings';
import { textOf } from '../../paths/values';
import type { Link } from '../../types/link';
import type { RouteLink } from '../../types/link-builder';
import type { LinkContext } from '../context';
import type { Frame } from '../urls/frame';
import { isShown, readAnswer, warnOfGuard } from '../urls/guards';
import { type Attributes, attributesOf, createLink } from '../urls/link';
import { checkOptionsFor, type Fields, type LinkParts, queryValuesOf } from '../urls/link-parts';
import type { NameResolver } from '../urls/name-resolver';
import type { LinkTarget } from '../urls/target';
import { urlOf } from '../urls/url';
import { warn, warnOfData } from '../warnings';
import { DATA, readField } from './data-fields';
import { missingField, ValueSource } from './value-source';

type EntryParts = LinkParts & { pathValues: unknown[] };

/** A link map's entry for a route: it makes one link from each piece of data, or none. */
export class ResolvedRouteLink {
  readonly target: LinkTarget;
  readonly attributes: Attributes;
  readonly sources: readonly ValueSource[];
  /** The `fields` that go to the query: its key, and the data's field. */
  readonly queryFields: readonly (readonly [string, string])[];
  /** Whether it gives one link at most, in which only the URL depends on the data. */
  readonly isUrlAlone: boolean;
  /** The parts of the last link, to be filled again. New ones for each link of a list keep the collector busy. */
  #spare: EntryParts | undefined = undefined;
  readonly #isConditional: boolean;
  readonly #hasQuery: boolean;
  readonly #takesVersionValue: boolean;
  /** The entry's members, in one shape whichever of them it has. */
  readonly #given: Omit<RouteLink<object, string>, 'route'>;

  /** `self` is the map's `self`. `relation` is for warnings. */
  constructor(
    resolver: NameResolver,
    readonly entry: RouteLink<object, string>,
    readonly self: ResolvedRouteLink | undefined,
    private readonly relation?: string,
  ) {
    const {
      route,
      fields = {},
      inherit = [],
      when,
      visible,
      values,
      query,
      fragment,
      expiresIn,
      each,
      revision,
    } = entry;
    this.#given = { when, visible, values, query, fragment, expiresIn, each, revision };
    this.isUrlAlone = each === undefined && revision === undefined;
    this.#takesVersionValue = resolver.lookUp(route).takesVersionValue;
    if (this.#takesVersionValue && Object.hasOwn(fields, 'version')) {
      throw invalidOption(`The link to "${route}"`, 'a version is never read from data. Use the option "version".');
    }
    this.target = resolver.target(route, versionOf(resolver, entry), entry.method);
    checkOptionsFor(this.target, entry);
    this.attributes = attributesOf(this.target, entry);
    const { parameters } = this.target.pathBuilder;
    const unknown = inherit.find((name) => !parameters.some((parameter) => parameter.name === name));
    if (unknown !== undefined) {
      const reason = `"${this.target.route.wholePath.text}" takes no value "${unknown}". Correct the name in "inherit".`;
      throw linkError('INVALID_OPTION', route, reason);
    }
    this.sources = parameters.map((parameter) => new ValueSource(parameter, this, self));
    this.queryFields = Object.entries(queryValuesOf(fields, this.target, false) ?? {}) as [string, string][];
    this.#isConditional = when !== undefined || visible !== undefined;
    this.#hasQuery = this.queryFields.length > 0 || values !== undefined || query !== undefined;
  }

  /** As the constructor, but `undefined` if the entry names no version and the resolver's version lacks its route. */
  static unlessLacking(
    resolver: NameResolver,
    entry: RouteLink<object, string>,
    self: ResolvedRouteLink | undefined,
    relation?: string,
  ): ResolvedRouteLink | undefined {
    try {
      return new ResolvedRouteLink(resolver, entry, self, relation);
    } catch (error) {
      const isLacking = error instanceof HypermediaError && error.code === 'UNKNOWN_VERSION';
      if (isLacking && versionOf(resolver, entry) === undefined) return undefined;
      throw error;
    }
  }

  /** The sources that only the data itself can fill. An item of `each` may fill any. */
  get rowSources(): readonly ValueSource[] {
    return this.entry.each === undefined ? this.sources : [];
  }

  /** What this data has: a link or none, or with `each` an array. */
  build(context: LinkContext, data: object): Link | Link[] | undefined {
    const { each } = this.#given;
    if (each === undefined) return this.#link(context, data, undefined);
    try {
      const items = readField(data, each);
      if (items === null) return [];
      if (!Array.isArray(items)) throw WARNINGS.notItems(this.target.name, each, items);
      return Array.from(items, (item) => (item == null ? [] : (this.#link(context, data, item) ?? []))).flat();
    } catch (error) {
      this.#warn(context, error);
      return [];
    }
  }

  /** `text` and the link's URL in a frame, or `undefined` if this data has none. `item` is one of `each`. */
  url(context: LinkContext, row: object, frame: Frame, text = '', item?: unknown): string | undefined {
    // A guard or a getter may build this link again meanwhile, and then finds no spare.
    const parts = this.#spare ?? this.#newParts();
    this.#spare = undefined;
    try {
      const data = item === undefined ? row : dataOf(row, item);
      if (this.#isConditional && !this.#appliesTo(context, data)) return undefined;
      if (!this.#read(context, parts, data as Fields, row as Fields, item)) return undefined;
      const url = urlOf(context, parts, frame, text);
      return isShown(context, parts, this.relation) ? url : undefined;
    } catch (error) {
      return void this.#warn(context, error);
    } finally {
      this.#spare = parts;
    }
  }

  #newParts(): EntryParts {
    const pathValues = this.sources.map((): unknown => undefined);
    return { target: this.target, pathValues, query: undefined, options: this.#given, kind: 'entry' };
  }

  #link(context: LinkContext, row: object, item: unknown): Link | undefined {
    const href = this.url(context, row, this.target.frame, '', item);
    if (href === undefined) return undefined;
    const link = createLink(href, this.attributes, this.target.route);
    const { revision } = this.#given;
    if (revision !== undefined) this.#addTag(context, link, item === undefined ? row : dataOf(row, item), revision);
    return link;
  }

  /** The link stays without one, as a response does. */
  #addTag(context: LinkContext, link: Link, data: object, field: string): void {
    let cause: unknown;
    try {
      const text = textOf(readField(data, field));
      if (text?.isWellFormed()) return void (link.etag = tagOf(text));
    } catch (error) {
      cause = error;
    }
    warn(context, WARNINGS.revisionMissing(this.target.name, field, cause), this.relation);
  }

  #warn(context: LinkContext, error: unknown): void {
    // The name has resolved, so this one comes from a version that the client sent.
    if (error instanceof HypermediaError && error.code === 'UNKNOWN_VERSION') warn(context, error, this.relation);
    else warnOfData(context, error, () => WARNINGS.entryThrew(this.target.name, error), this.relation);
  }

  #appliesTo(context: LinkContext, data: object): boolean {
    const { when, visible } = this.#given;
    const answer = when === undefined || when(data);
    if (answer !== true && dropsPromise(answer)) throw WARNINGS.whenGavePromise(this.target.name);
    if (!answer) return false;
    if (visible === undefined || !context.asksGuards(this.target)) return true;
    const { route } = this.target;
    try {
      return readAnswer(visible(context.origin.req!, data), 'visible', route);
    } catch (error) {
      return warnOfGuard(context, route, error, 'visible', this.relation);
    }
  }

  /** Fills the parts. False where a field is `null`. */
  #read(context: LinkContext, parts: EntryParts, data: Fields, row: Fields, item: unknown): boolean {
    const { target, sources } = this;
    if (item !== undefined && data === row && sources.length === 0) {
      throw WARNINGS.itemWithoutPlace(target.name, target.route.wholePath.text);
    }
    const { pathValues } = parts;
    let isComplete = true;
    for (let index = 0; index < sources.length; index++) {
      const source = sources[index]!;
      const isLast = index === sources.length - 1;
      let value: unknown;
      if (data !== row) value = source.readItem(context, data, row, isLast);
      else value = item !== undefined && isLast ? item : source.read(context, data);
      if (value === null) return false;
      if (value === undefined) isComplete = false;
      pathValues[index] = value;
    }
    const query = this.#hasQuery ? this.#readQuery(context, data, row) : undefined;
    if (query === null) return false;
    // Only now, since a `null` field leaves the link out with no warning.
    const lacking = isComplete ? undefined : target.pathBuilder.missing(pathValues)[0];
    if (lacking !== undefined) throw sources[lacking]!.missing(context, data);
    parts.query = query;
    return true;
  }

  /** `null` where a field is. */
  #readQuery(context: LinkContext, data: Fields, row: Fields): Fields | null | undefined {
    const { target, queryFields } = this;
    const given = this.#given;
    let query = given.values && queryValuesOf(given.values as Fields, target, this.#takesVersionValue);
    for (let index = 0; index < queryFields.length; index++) {
      const [key, field] = queryFields[index]!;
      if (query?.[key] !== undefined) continue;
      let value = readField(data, field);
      if (value === undefined && data !== row) value = readField(row, field);
      if (value === null) return null;
      if (value === undefined) throw missingField(context, target, data, key, field);
      query = { ...query, [key]: value };
    }
    return given.query === undefined ? query : { ...query, ...given.query };
  }
}

/** An item that a link takes as a value has no fields, so the row stays the data. */
function dataOf(row: object, item: unknown): object {
  const ofResource = (item as { [DATA]?: object })[DATA];
  if (ofResource !== undefined) return ofResource;
  return typeof item === 'object' && !Array.isArray(item) && textOf(item) === undefined ? item! : row;
}

/** It needs `crypto`, which most apis never load through this package. */
let tagOf = (revision: string): string => {
  ({ tagOf } = require('../../http/entity-tags') as typeof import('../../http/entity-tags'));
  return tagOf(revision);
};

/** The version that the entry itself asks for. */
export function versionOf(resolver: NameResolver, { route, version, values }: RouteLink<object, string>): unknown {
  const value = resolver.lookUp(route).takesVersionValue ? (values as Fields | undefined)?.version : undefined;
  return version ?? value ?? undefined;
}
