import type { MountValues } from '../../links/context';
import type { DeclaredPath } from '../../paths/declared-path';
import type { MountedRouter } from '../../registry/mounted-router';
import type { Named } from '../../versions/read-version';

export type MatchedParams = Readonly<Record<string, unknown>>;

export const NO_PARAMS: MatchedParams = {};

/** A router that a request is inside, with what its mounts matched. */
export interface RouterMatch {
  readonly router: MountedRouter;
  readonly params: MatchedParams;
  readonly mountValues: MountValues | undefined;
  readonly inPath: Named;
  /** What `router.param` callbacks of the routers around it put in place of `params`. */
  readonly replaced?: MatchedParams;
  /** What the URL has for the parameters that a `router.param` callback may have replaced. */
  sent?: MatchedParams;
}

/** Adds the parameters of one piece of the path. Under `mergeParams`, `req.params` holds others too. */
export function withOwn(
  { params: outer, sent }: RouterMatch,
  { names }: DeclaredPath,
  matched: MatchedParams,
): Record<string, unknown> {
  const params: Record<string, unknown> = outer === NO_PARAMS ? {} : Object.assign({}, outer);
  for (const name of names ?? Object.keys(matched)) {
    if (matched[name] !== undefined) params[name] = sent && Object.hasOwn(sent, name) ? sent[name] : matched[name];
  }
  return params;
}

/** The text and numbers that `router.param` callbacks have put in `req.params`. Constraints check those. */
export function replacedIn(
  { replaced, sent }: RouterMatch,
  { names = [] }: DeclaredPath,
  matched: MatchedParams,
): MatchedParams | undefined {
  if (sent === undefined) return replaced;
  const own = names.filter((name) => typeof matched[name] === 'string' || typeof matched[name] === 'number');
  return { ...replaced, ...Object.fromEntries(own.map((name) => [name, matched[name]])) };
}
