import type { NextFunction } from 'express';
import { type Problem, problem } from '../../errors';
import { AMBIGUOUS, both, INVALID, type Named, namedBy } from '../../versions/read-version';
import { compareVersions, type Version, VERSION_FORMS } from '../../versions/version';
import type { Policy } from '../../versions/versioning';
import type { Visit } from './request-state';
import { writeVersionList } from './version-headers';

/** Answers with a problem document, or lets `onProblem` answer. `next` must not lead to what was refused. */
export function sendProblem(visit: Visit, document: Problem, next: (error?: unknown) => void): void {
  const { req, res, settings } = visit;
  const fail = (error: unknown): void => next(error || new Error('onProblem failed without a reason.'));
  visit.linkedRoute = undefined;
  const sharedRoute = visit.context.entry?.declaration.sharedRoute;
  if (sharedRoute) (visit.refusedBy ??= []).push(sharedRoute);
  try {
    if (settings.onProblem) {
      Promise.resolve(settings.onProblem(document, req, res, next as NextFunction)).catch(fail);
    } else {
      res.status(document.status).set('Content-Type', 'application/problem+json').json(document);
    }
  } catch (error) {
    fail(error);
  }
}

/** The problem for a request that left the api unanswered, if only other versions have its method and path. */
export function versionProblem(visit: Visit): Problem | undefined {
  const { catalog, req, context } = visit;
  if (!visit.wasRefused) return undefined;
  const matches = catalog.matching(visit.path).filter(({ entry }) => entry.serves(req.method) && !entry.isMiddleware);
  if (matches.some(({ entry, params }) => entry.place.admits(context.asked, params, catalog.defaultVersion))) {
    return undefined;
  }
  const served = matches.filter(({ entry }) => !entry.declaration.isDefined);
  const [first] = served;
  if (!first) return undefined;
  const inPath = first.entry.place.namedInPath(first.params);
  const versions = [...new Set(served.flatMap(({ entry }) => entry.place.versions!))].sort(compareVersions);
  writeVersionList(visit, both(inPath, context.asked.query) !== undefined);
  return describe(namedBy(context.asked, inPath), inPath !== undefined, versions, catalog.policy);
}

function describe(named: Named, isInPath: boolean, versions: readonly Version[], policy: Policy): Problem {
  const offer = `This resource has ${versions.join(', ')}.`;
  if (named === INVALID) return problem('InvalidApiVersion', `A version is ${VERSION_FORMS}. ${offer}`);
  if (named === AMBIGUOUS) return problem('AmbiguousApiVersion', `The request names two versions: name one. ${offer}`);
  if (named !== undefined) {
    return problem('UnsupportedApiVersion', `Version ${named} does not serve it. ${offer}`, isInPath ? 404 : 400);
  }
  const latest = versions.at(-1)!;
  const ways = [
    policy.query && `?${policy.query}=${latest}`,
    policy.header && `the header "${policy.header}: ${latest}"`,
    policy.mediaType && `"Accept: application/json;${policy.mediaType}=${latest}"`,
  ].filter(Boolean);
  const cure = ways.length > 0 ? ` Name one, as with ${ways.join(' or ')}.` : '';
  return problem('ApiVersionUnspecified', `The request names no version. ${offer}${cure}`);
}

/** The problem for Express's own error about a parameter that it could not decode. */
export function pathProblem(error: unknown): Problem | undefined {
  const { name, status } = error as { name?: unknown; status?: unknown };
  if (name !== 'URIError' || status !== 400) return undefined;
  return problem('MalformedPath', 'The path has a malformed percent-escape. Encode it as UTF-8, and "%" as "%25".');
}
