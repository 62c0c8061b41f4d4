import type { MatchedParams } from '../links/context';
import type { DeclaredPath } from '../paths/declared-path';
import { VERSION_CONSTRAINT } from '../registry/constraints';
import type { Mount } from '../registry/declared';
import type { MountedRouter } from '../registry/mounted-router';

export const NO_PARAMS: MatchedParams = {};

/** A router that a request is inside, with what its mounts matched. */
export interface RouterMatch {
  readonly router: MountedRouter;
  readonly params: MatchedParams;
  readonly mountValues: MatchedParams | undefined;
  /** What `router.param` callbacks of the routers around it put in place of `params`. */
  readonly replaced?: MatchedParams;
  /** What the URL has for the parameters that a `router.param` callback may have replaced. */
  readonly sent?: MatchedParams;
}

/** The match of a router beneath `outer`. It is `undefined` where `v:version` has matched a word such as `videos`. */
export function matchMount(outer: RouterMatch, mount: Mount, matched: MatchedParams): RouterMatch | undefined {
  const router = outer.router.children.get(mount)!;
  let { mountValues } = outer;
  if (mount.path.names?.length === 0) return { router, params: outer.params, mountValues, replaced: outer.replaced };
  const params = withOwn(outer, mount.path, matched);
  const { hasVersionParam } = router;
  if (hasVersionParam && params.version !== undefined && !VERSION_CONSTRAINT.convert(String(params.version))) {
    return undefined;
  }
  for (const { name, mountKey } of router.wholePath.parameters) {
    // A link gets its version by resolution, not as a value.
    const isVersion = name === 'version' && router.versions && hasVersionParam;
    if (isVersion || mountValues?.[mountKey!] !== undefined) continue;
    mountValues = Object.assign({}, mountValues, { [mountKey!]: params[name] });
  }
  return { router, params, mountValues, replaced: replacedIn(outer, mount.path, matched) };
}

/** Adds the parameters of a mount's or a route's own path. Under `mergeParams`, `req.params` holds others too. */
export function withOwn(
  { params: outer, sent }: RouterMatch,
  { names }: DeclaredPath,
  matched: MatchedParams,
): Record<string, unknown> {
  const params: Record<string, unknown> = {};
  for (const name of Object.keys(outer)) params[name] = outer[name];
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
