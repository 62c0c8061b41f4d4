import { dropsPromise, show } from '../../checks';
import { HypermediaError } from '../../errors';
import { listOf } from '../../lists';
import type { Link } from '../../types/link';
import type { LinkBuilder, RouteLink } from '../../types/link-builder';
import type { LinkContext } from '../context';
import type { Links } from '../resources/resource';
import { markBuilt } from '../urls/link';
import type { Viewpoint } from '../urls/name-resolver';
import { warn, warnOfData } from '../warnings';
import { checkLinkMap, isLink, routeLinksOf, unusedInLinks } from './link-map';
import { RouteRule } from './route-link';

/** Where a link map is applied: a context, and the builder that its functions get. */
export interface Linker {
  readonly context: LinkContext;
  readonly builder: LinkBuilder;
}

type LinkFunction = (data: object, links: LinkBuilder) => unknown;

/** An entry of a link map, with its names resolved. */
type Step = RouteRule | Link | LinkFunction | Step[];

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
