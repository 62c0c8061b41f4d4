// Advice on a route's options: they are legal, but can't do what they were written for.
import { ADVICE, findingAt } from '../errors/advice';
import type { Finding } from '../errors/error';
import { flatten } from '../lists';
import type { MountedRoute } from '../registry/mounted-route';
import type { RouteTable } from '../registry/route-table';
import { membersOf } from './openapi/members';
import { methodsOf } from './openapi/operations';
import { adviceOnSchemas } from './verify-schemas';

export function adviceOnRoute(table: RouteTable, route: MountedRoute): Finding[] {
  const ofFeatures = route.declared.features.flatMap((feature) => [...(feature.advice?.(route, table) ?? [])]);
  const advice = [
    ...ofFeatures,
    ...onBefore(route),
    ...adviceOnSchemas(route),
    ...onUnused(table, route),
    ...onOpenApi(route),
  ];
  return advice.map((finding) => findingAt(String(route), finding));
}

function* onBefore({ declared: { options } }: MountedRoute): Iterable<Finding> {
  if ('before' in options && options.before === undefined) yield ADVICE.guardUndefined('before');
  if (flatten([options.before ?? []]).some((handler) => (handler as () => void).length === 4)) {
    yield ADVICE.errorHandlerInBefore();
  }
}

function* onOpenApi(route: MountedRoute): Iterable<Finding> {
  const { openapi, responses, method } = route.declared;
  for (const status of [204, 304]) if (responses?.get(status)) yield ADVICE.schemaWithoutBody(status);
  if (responses && method === 'ALL' && route.isMiddleware) yield ADVICE.responseOnMiddleware();
  if (!openapi) return;
  if (membersOf(route) === false) yield ADVICE.openapiBeneathFalse();
  else if (methodsOf(route).length === 0 || route.wholePath.whyUnlinkable()) yield ADVICE.openapiWithoutOperation();
}

function* onUnused({ versioning, defaultVersion }: RouteTable, route: MountedRoute): Iterable<Finding> {
  const { method, order, maps, locationAt } = route.declared;
  if (method === 'ALL' && order !== 0) yield ADVICE.orderOnAll();
  if (maps !== undefined && method === 'ALL' && route.isMiddleware) yield ADVICE.linksOnMiddleware();
  if (locationAt !== undefined && ['GET', 'HEAD'].includes(method)) yield ADVICE.locationAtOnRead();
  const { versions, hasVersionInPath } = route;
  const isPathOnly = [versioning.query, versioning.header, versioning.mediaType].every(
    (source) => source === undefined,
  );
  if (isPathOnly && versions && !hasVersionInPath && !versions.includes(defaultVersion!)) {
    yield ADVICE.versionUnreachable();
  }
}
