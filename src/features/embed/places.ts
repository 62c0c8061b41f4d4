// Where parts go in a body as it was sent.
import { listOf } from '../../lists';
import type { Link } from '../../types/link';
import type { Relations } from '../feature';
import type { BuiltLinks, Noted, Target } from './built-links';
import { type Holder, holdersIn } from './json-text';
import { pathsOf, treeOf } from './relations';

/** JSON as a route sent it. `built` is `undefined` where no api wrote it. */
export interface Body {
  readonly text: string;
  readonly built: BuiltLinks | undefined;
}

/** One relation of one object. */
export interface Slot {
  readonly relation: string;
  readonly isArray: boolean;
  readonly targets: Target[];
  /** What to embed in its parts. */
  readonly inner: Relations;
}

export interface Place {
  readonly holder: Holder;
  readonly slots: Slot[];
}

/** A link of the text that reads as one that was built. */
interface Match {
  readonly slot: Slot;
  readonly path: string;
  readonly noted: readonly Noted[];
  link?: Noted;
}

/** In the order of the text. */
export function placesIn({ text, built }: Body, asked: Relations): Place[] {
  if (built === undefined || asked.size === 0) return [];
  const matches: Match[] = [];
  const anywhere = new Set(pathsOf(asked).flatMap((path) => path.split('.')));
  const places = holdersIn(text).map((holder): Place => {
    const slots: Slot[] = [];
    for (const relation of anywhere) {
      if (!Object.hasOwn(holder.links, relation) || holder.embedded?.includes(relation)) continue;
      const value = holder.links[relation] as Link | Link[] | null;
      const hrefs = Array.isArray(value) && value.length === 0 ? [undefined] : listOf(value).map((one) => one?.href);
      const found = hrefs.map((href) => built.find(relation, href)).filter((noted) => noted !== undefined);
      if (found.length === 0) continue;
      const keys = holder.keys();
      const inner = askedAt(keys, asked).get(relation);
      const slot: Slot = { relation, isArray: Array.isArray(value), targets: [], inner: inner ?? asked };
      const path = keys.map((key) => `/${key}`).join('');
      for (const noted of found) matches.push({ slot, path, noted });
      if (inner) slots.push(slot);
    }
    return { holder, slots };
  });

  pair(matches);
  const filled = new Set<Slot>();
  for (const { slot, link: noted } of matches) {
    const target = noted?.link && built.targetOf(noted.link);
    if (target) slot.targets.push(target);
    if (target || (noted && !noted.link && slot.isArray)) filled.add(slot);
  }
  return places
    .map(({ holder, slots }) => ({ holder, slots: slots.filter((slot) => filled.has(slot)) }))
    .filter(({ slots }) => slots.length > 0)
    .sort((a, b) => a.holder.end - b.holder.end);
}

/** What is asked of each object, and for one that the handler embedded also what leads on from its relation. */
function askedAt(keys: readonly string[], asked: Relations): Relations {
  let here = asked;
  keys.forEach((key, index) => {
    const inner = keys[index - 1] === '_embedded' ? here.get(key) : undefined;
    if (inner?.size) here = treeOf([...pathsOf(asked), ...pathsOf(inner)]);
    else if (keys[index - 1] === '_embedded') here = asked;
  });
  return here;
}

/**
 * Gives each link that was built to one match at most, so that a copy of it in the data gets none. A wrapper may have
 * put the body in an envelope, or renamed its keys, so a match that is not where the link was comes second.
 */
function pair(matches: readonly Match[]): void {
  const unpaired = new Map<readonly Noted[], Map<string, Noted[]>>();
  for (const { noted } of matches) {
    if (unpaired.has(noted)) continue;
    const byPath = new Map<string, Noted[]>();
    for (const one of noted.toReversed()) (byPath.get(one.path) ?? byPath.set(one.path, []).get(one.path)!).push(one);
    unpaired.set(noted, new Map([...byPath].sort(([a], [b]) => b.length - a.length)));
  }
  const outermostFirst = matches.toSorted((a, b) => a.path.length - b.path.length);
  const tests = [(a: string, b: string) => a === b, (a: string, b: string) => a.endsWith(b), () => true];
  for (const fits of tests) {
    for (const match of outermostFirst) {
      for (const [path, left] of match.link ? [] : unpaired.get(match.noted)!) {
        if (fits(match.path, path)) match.link ??= left.pop();
      }
    }
  }
}
