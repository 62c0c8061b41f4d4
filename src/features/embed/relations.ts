// Which relations a route offers, and which of them a request asks for.
import { show } from '../../checks';
import { type Problem, problem } from '../../errors/problems';
import { decodePair, splitTarget } from '../../http/urls';
import type { Relations } from '../feature';

export const KEY = 'embed';

type Growing = Map<string, Growing>;

export const isOwnKey = (key: string): boolean => key === KEY || key.startsWith(`${KEY}[`);

export function treeOf(paths: Iterable<string>): Relations {
  const tree: Growing = new Map();
  for (const path of paths) {
    let at = tree;
    for (const relation of path.split('.')) at = at.get(relation) ?? at.set(relation, new Map()).get(relation)!;
  }
  return tree;
}

export function pathsOf(tree: Relations): string[] {
  return [...tree].flatMap(([relation, inner]) => [relation, ...pathsOf(inner).map((path) => `${relation}.${path}`)]);
}

/** What a URL asks for, or the problem with that. The app's query parser has no say, as each reads lists its own way. */
export function readAsked(url: string, allowed: ReadonlySet<string>): Set<string> | Problem {
  const asked = new Set<string>();
  for (const pair of splitTarget(url).query?.split('&') ?? []) {
    const [key, value] = decodePair(pair);
    if (!isOwnKey(key)) continue;
    if (!/^embed(?:\[\d*\])?$/.test(key)) return refusal(`${show(key)} is no list of relations`, allowed);
    for (const item of value.split(',')) {
      const path = item.trim();
      if (allowed.has(path)) asked.add(path);
      else if (path !== '') return refusal(`${show(path)} cannot be embedded`, allowed);
    }
  }
  return asked;
}

function refusal(fault: string, allowed: ReadonlySet<string>): Problem {
  const list = [...allowed].join(', ');
  return {
    ...problem('InvalidQuery', `${fault}. Give "${KEY}" any of these: ${list}.`),
    errors: [{ parameter: KEY, detail: `must be among ${list}` }],
  };
}
