// Whether a request is given a link: the features of its target have a say, and so has a map entry's `visible`.
import { dropsPromise } from '../../checks';
import { HypermediaError } from '../../errors/error';
import { WARNINGS } from '../../errors/warnings';
import type { MountedRoute } from '../../registry/mounted-route';
import type { LinkContext } from '../context';
import { warn } from '../warnings';
import type { LinkParts } from './link-parts';

type GuardOption = 'allow' | 'visible';

/** Whether the target's features let this request have the link. `relation` is that of a link map's entry. */
export function isShown(context: LinkContext, parts: LinkParts, relation?: string): boolean {
  const { guards } = parts.target;
  if (guards.length === 0 || !context.asksGuards(parts.target)) return true;
  for (let index = 0; index < guards.length; index++) {
    if (!guards[index]!.showsLink!(context, parts, relation)) return false;
  }
  return true;
}

/** What a guard's answer means. It throws for one that is truthy but not `true`. */
export function readAnswer(answer: unknown, option: GuardOption, route: MountedRoute): boolean {
  if (answer === true || !answer) return answer === true;
  const given = dropsPromise(answer) ? 'a promise' : `a truthy ${typeof answer}`;
  throw WARNINGS.guardGaveNoBoolean(option, String(route), route.name, given);
}

/** The error for a guard, or the `visible` of a link to that route, that threw. */
export function guardFailed(route: MountedRoute, cause: unknown, option: GuardOption): HypermediaError {
  return WARNINGS.guardThrew(option, String(route), route.name, cause);
}

/** A guard that fails for a link leaves it out, with a warning. */
export function warnOfGuard(
  context: LinkContext,
  route: MountedRoute,
  error: unknown,
  option: GuardOption,
  relation: string | undefined,
): false {
  warn(context, error instanceof HypermediaError ? error : guardFailed(route, error, option), relation);
  return false;
}
