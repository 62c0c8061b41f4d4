import { dropsPromise, isPlainObject, show } from '../checks';
import type { HypermediaError } from '../errors/error';
import { WARNINGS } from '../errors/warnings';
import { isLink } from '../links/maps/link-map';
import { Resource } from '../links/resources/resource';
import { warn } from '../links/warnings';
import { listOf } from '../lists';
import type { RequestState } from '../request/request-state';
import type { Links } from '../types/link';

/** The links that the route's `paging` gives for a body. A fault in it is a warning. */
export function pagingLinks({ req, context, linkedRoute: route }: RequestState, body: unknown): Links | undefined {
  if (route?.paging === undefined) return undefined;
  const { paging } = route;
  let fault: HypermediaError;
  try {
    const given = paging(body instanceof Resource ? body.given : body, req);
    return given ? readLinks(given) : undefined;
  } catch (cause) {
    fault = WARNINGS.pagingFailed(context.position.route?.name, cause);
  }
  warn(context, fault);
  return undefined;
}

function readLinks(given: unknown): Links {
  const cure = 'Return built links by relation, as req.links.page() does';
  if (dropsPromise(given) || !isPlainObject(given)) throw new Error(`it gave ${show(given)}. ${cure}`);
  const links: Links = {};
  for (const [relation, value] of Object.entries(given)) {
    const built = listOf(value).filter(Boolean);
    if (!built.every(isLink)) throw new Error(`its ${show(relation)} is no link. ${cure}`);
    if (value && relation !== '__proto__') links[relation] = Array.isArray(value) ? built : built[0]!;
  }
  return links;
}
