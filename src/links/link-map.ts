import {
  checkOptions,
  dropsPromise,
  FUNCTION,
  invalidOption,
  isObject,
  isPlainObject,
  OBJECT,
  type Rule,
  show,
  TEXT,
  TEXTS,
} from '../checks';
import { type Finding, HypermediaError } from '../errors';
import { listOf } from '../lists';
import type { LinkContext } from './context';
import { LINK_OPTIONS } from './href';
import { markBuilt } from './link';
import { RouteRule } from './route-rule';
import type { Viewpoint } from './target';
import type { Link, LinkBuilder, RouteLink } from './types';
import { warn, warnOfData } from './warnings';

/** Built links by relation. */
export type Links = Record<string, Link | Link[]>;

/** Where a link map is applied: a context, and the builder that its functions get. */
export interface Linker {
  readonly context: LinkContext;
  readonly builder: LinkBuilder;
}

type LinkFunction = (data: object, links: LinkBuilder) => unknown;

/** An entry of a link map, with its names resolved. */
type Step = RouteRule | Link | LinkFunction | Step[];

const ROUTE_LINK: Record<keyof RouteLink, Rule> = {
  route: TEXT,
  fields: [
    (value) => isPlainObject(value) && Object.values(value).every((field) => typeof field === 'string'),
    "an object of field names, such as { id: 'categoryId' }",
  ],
  values: OBJECT,
  inherit: TEXTS,
  when: FUNCTION,
  visible: FUNCTION,
  ...LINK_OPTIONS,
};

const USE_A_FUNCTION = 'Name a route, or write a function that gives the link or nothing.';

/** Throws `INVALID_OPTION` unless this has the shape of a link map. */
export function checkLinkMap(map: unknown, where: string): void {
  if (!isPlainObject(map)) throw invalidOption(where, `a link map must be a plain object, not ${show(map)}.`);
  for (const relation of Object.keys(map)) checkEntry(map[relation], where, relation);
}

function checkEntry(entry: unknown, where: string, relation: string): void {
  if (!entry || typeof entry === 'string' || typeof entry === 'function') return;
  if (isLink(entry) && typeof (entry as { visible?: unknown }).visible !== 'function') return;
  const here = `${where}, link ${show(relation)}`;
  if (isLink(entry)) throw invalidOption(here, `"visible" would not hide a link with an "href". ${USE_A_FUNCTION}`);
  if (Array.isArray(entry)) entry.forEach((item) => checkEntry(item, where, relation));
  else if (isObject(entry) && entry.route !== undefined) checkOptions(entry, ROUTE_LINK, here);
  else {
    const forms = "a route's name, { route }, { href }, a function, or an array of these";
    throw invalidOption(here, `it is ${show(entry)}. Write ${forms}.`);
  }
}

/** Whether this is a `Link`, as opposed to an entry that names a route. */
export function isLink(value: unknown): value is Link {
  return isObject(value) && typeof value.href === 'string' && value.route === undefined;
}

/** Advice on the links in one value of a link map that have an `href`, and also what only shapes a route's URL. */
export function unusedInLinks(entry: unknown): Finding[] {
  if (Array.isArray(entry)) return entry.flatMap(unusedInLinks);
  if (!isLink(entry)) return [];
  return ['when', 'inherit', 'fields', 'values', 'query', 'fragment']
    .filter((key) => key in entry)
    .map((key) => ({ code: 'OPTION_UNUSED', message: `"${key}" does nothing beside "href". ${USE_A_FUNCTION}` }));
}

/** The entries that name a route, in one value of a link map. */
export function routeLinksOf(entry: unknown): RouteLink<object, string>[] {
  if (Array.isArray(entry)) return entry.flatMap(routeLinksOf);
  if (typeof entry === 'string') return entry === '' ? [] : [{ route: entry }];
  return isObject(entry) && entry.route !== undefined ? [entry as unknown as RouteLink<object, string>] : [];
}

const plans = new WeakMap<Viewpoint, WeakMap<object, Plan>>();

/** A link map whose names are resolved for one viewpoint. */
export class Plan {
  readonly steps: { relation: string; step: Step }[] = [];
  /** Whether the request's version can change a link. */
  private isVersioned = false;
  readonly #entries: [string, unknown][];

  private constructor(
    private readonly viewpoint: Viewpoint,
    map: Record<string, unknown>,
    private readonly isNeutral: boolean,
  ) {
    this.#entries = Object.entries(map);
    const [selfLink] = routeLinksOf(map.self);
    const self = selfLink && this.#ruleFor(selfLink, undefined);
    for (const [relation, entry] of this.#entries) {
      const step = relation === '__proto__' ? undefined : this.#stepFor(entry, self);
      if (step) this.steps.push({ relation, step });
    }
  }

  /** The plan for a map. Throws for a malformed map, or for a name that does not resolve. */
  static of(context: LinkContext, map: unknown): Plan {
    const { viewpoint } = context;
    let known = plans.get(viewpoint);
    if (!known) plans.set(viewpoint, (known = new WeakMap()));
    const { isNeutral } = context;
    let plan = known.get(map as object);
    if (!plan || plan.isNeutral !== isNeutral || !plan.#isFor(map as Record<string, unknown>)) {
      checkLinkMap(map, 'The link map');
      for (const { code, message } of Object.values(map as object).flatMap(unusedInLinks)) {
        warn(context, new HypermediaError(code, `In a link map, ${message}`));
      }
      plan = new Plan(viewpoint, map as Record<string, unknown>, isNeutral);
      known.set(map as object, plan);
    }
    if (plan.isVersioned) context.variesByVersion = true;
    return plan;
  }

  /** The links that this data has, but for the relation `except`. `bodyPath` is where it stands, for warnings. */
  apply(linker: Linker, data: object, bodyPath = '', except?: string): Links {
    const links: Links = {};
    for (const { relation, step } of this.steps) {
      const built = relation === except ? undefined : buildRelation(step, linker, data, relation, bodyPath);
      if (built !== undefined) links[relation] = built;
    }
    return markBuilt(links);
  }

  /** The link `self` alone. */
  self(linker: Linker, data: object): Link | Link[] | undefined {
    const step = this.steps.find(({ relation }) => relation === 'self')?.step;
    return step && buildRelation(step, linker, data, 'self', '');
  }

  /** A map that was changed since it was planned must be planned again. */
  #isFor(map: Record<string, unknown>): boolean {
    let index = 0;
    for (const relation in map) {
      const entry = this.#entries[index++];
      if (entry?.[0] !== relation || entry[1] !== map[relation]) return false;
    }
    return index === this.#entries.length;
  }

  #stepFor(entry: unknown, self: RouteRule | undefined): Step | undefined {
    if (Array.isArray(entry)) return entry.flatMap((item) => this.#stepFor(item, self) ?? []);
    if (typeof entry === 'function' || isLink(entry)) return entry as Step;
    const [link] = routeLinksOf(entry);
    return link && this.#ruleFor(link, self);
  }

  #ruleFor(link: RouteLink<object, string>, self: RouteRule | undefined): RouteRule | undefined {
    const { viewpoint } = this;
    this.isVersioned ||= viewpoint.lookUp(link.route).isVersioned;
    // A neutral route never refuses a request for its version: a link that this version lacks is left out.
    return this.isNeutral && viewpoint.version !== undefined
      ? RouteRule.unlessLacking(viewpoint, link, self?.target)
      : new RouteRule(viewpoint, link, self?.target);
  }
}

/** What one relation of a map gives for this data. */
export function buildRelation(
  step: Step,
  linker: Linker,
  data: object,
  relation: string,
  bodyPath: string,
): Link | Link[] | undefined {
  const { context } = linker;
  const { relation: outerRelation, bodyPath: outerPath } = context;
  context.relation = relation;
  context.bodyPath = bodyPath;
  try {
    return run(step, linker, data, relation);
  } finally {
    context.relation = outerRelation;
    context.bodyPath = outerPath;
  }
}

/** An array stays an array. */
function run(step: Step, linker: Linker, data: object, relation: string): Link | Link[] | undefined {
  if (step instanceof RouteRule) return step.link(linker.context, data);
  if (Array.isArray(step)) return step.flatMap((item) => run(item, linker, data, relation) ?? []);
  return typeof step === 'function' ? call(step, linker, data, relation) : step;
}

function call(entry: LinkFunction, linker: Linker, data: object, relation: string): Link | Link[] | undefined {
  const { context } = linker;
  const outer = context.row;
  let given: unknown;
  context.row = data;
  try {
    given = entry(data, linker.builder);
  } catch (error) {
    warnOfData(context, error, context.entry?.name, `The function for the link ${show(relation)}`);
  } finally {
    context.row = outer;
  }
  const links = Array.isArray(given) ? given.flat().filter(Boolean) : given || undefined;
  if (links === undefined || (Array.isArray(links) ? links.every(isLink) : isLink(links))) return links as Link;
  const hasPromise = listOf(links).filter(dropsPromise).length > 0;
  const reason = `The function for the link ${show(relation)} gave ${hasPromise ? 'a promise' : 'something that is no link'}.`;
  const cure = 'Return links.to(…), { href } with a string, an array of these, or nothing.';
  warn(context, new HypermediaError('INVALID_VALUE', `${reason} ${cure}`, { route: context.entry?.name }));
  return Array.isArray(links) ? links.filter(isLink) : undefined;
}
