import type { Request } from 'express';
import { dropsPromise } from '../../checks';
import { HypermediaError } from '../../errors/error';
import { WARNINGS } from '../../errors/warnings';
import type { MountedRoute } from '../../registry/mounted-route';
import type { LinkContext } from '../context';
import { warn } from '../warnings';
import { hrefOf, type LinkParts } from './href';

/** Asks a route's guard. It throws what the guard throws, and for an answer that is truthy but not `true`. */
export function askGuard(route: MountedRoute, req: Request, params: Record<string, unknown>): boolean {
  const { allow } = route.declared;
  return readAnswer(allow!(req, params), 'allow', route);
}

/** The error for a guard, or the `visible` of a link to that route, that threw. */
export function guardFailed(
  route: MountedRoute,
  cause: unknown,
  option: 'allow' | 'visible' = 'allow',
): HypermediaError {
  return WARNINGS.guardThrew(option, String(route), route.name, cause);
}

/** Whether the target's guard lets this request have the link. */
export function isAllowed(context: LinkContext, parts: LinkParts): boolean {
  const { route } = parts.target;
  if (route.declared.allow === undefined) return true;
  return askForLink(context, route, 'allow', (req) => askGuard(route, req, paramsOf(context, parts)));
}

/** Whether the `visible` of a link map's entry lets this request have the link. */
export function isVisible(
  context: LinkContext,
  route: MountedRoute,
  visible: (req: Request, data: object) => unknown,
  data: object,
): boolean {
  return askForLink(context, route, 'visible', (req) => readAnswer(visible(req, data), 'visible', route));
}

/** A fault leaves the link out, with a warning. */
function askForLink(
  context: LinkContext,
  route: MountedRoute,
  option: 'allow' | 'visible',
  ask: (req: Request) => boolean,
): boolean {
  if (context.req === undefined || !context.asksGuards) return true;
  try {
    return ask(context.req);
  } catch (error) {
    warn(context, error instanceof HypermediaError ? error : guardFailed(route, error, option));
    return false;
  }
}

function readAnswer(answer: unknown, option: 'allow' | 'visible', route: MountedRoute): boolean {
  if (answer === true || !answer) return answer === true;
  const given = dropsPromise(answer) ? 'a promise' : `a truthy ${typeof answer}`;
  throw WARNINGS.guardGaveNoBoolean(option, String(route), route.name, given);
}

/** The parameters as the target would get them in `req.valid.params`, as far as they are given. */
function paramsOf({ appParams }: LinkContext, { target, pathValues }: LinkParts): Record<string, unknown> {
  const params = { ...appParams, ...target.pathBuilder.read(pathValues) };
  target.route.convert(params);
  return params;
}

/** The URL of a link, unless the target's guard says no. */
export function allowedHref(context: LinkContext, parts: LinkParts): string | undefined {
  const href = hrefOf(context, parts);
  return isAllowed(context, parts) ? href : undefined;
}
