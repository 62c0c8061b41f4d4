// Advice on a route's options: they are legal, but can't do what they were written for.
import { ADVICE, findingAt } from '../errors/advice';
import type { Finding } from '../errors/error';
import { append, flatten } from '../lists';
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
    ...onFirstVersion(table, route),
  ];
  return advice.map((finding) => findingAt(String(route), finding));
}

function* onBefore({ declared: { options } }: MountedRoute): Iterable<Finding> {
  if ('before' in options && options.before === undefined) yield ADVICE.guardUndefined('before');
  if (flatten([options.before ?? []]).some((handler) => (handler as () => void).length === 4)) {
    yield ADVICE.errorHandlerInBefore();
  }
}

/** The routes that answer, by the requests that they take. */
const answering = new WeakMap<RouteTable, Map<string, MountedRoute[]>>();

/** An api gains a version beside an older route for the same requests: one of the two takes the other's clients. */
function* onFirstVersion(table: RouteTable, route: MountedRoute): Iterable<Finding> {
  if (route.versions === undefined || route.isMiddleware) return;
  const keyOf = ({ declared, signature }: MountedRoute): string => `${declared.method} ${signature}`;
  if (!answering.has(table)) {
    const byKey = new Map<string, MountedRoute[]>();
    for (const one of table.routes) if (!one.isMiddleware && !one.declared.isDefined) append(byKey, keyOf(one), one);
    answering.set(table, byKey);
  }
  const alike = answering.get(table)!.get(keyOf(route)) ?? [];
  const hides = (one: MountedRoute): boolean =>
    !one.declared.takesNext &&
    table.compare(one, route) < 0 &&
    route.versions!.every((version) => one.versions?.includes(version));
  // A named route that is hidden is a problem, and is reported as one.
  const earlier = route.name === undefined && route.versions.length > 0 && alike.find(hides);
  if (earlier) yield ADVICE.versionHidden(String(earlier));
  const neutral = alike.find((one) => !one.versions);
  if (neutral === undefined || route.hasVersionInPath) return;
  const isNeutralFirst = table.compare(neutral, route) < 0;
  // Otherwise the neutral route is a step before this one, or is there for the api's other versions.
  const hasAll = table.defaultVersion !== undefined && route.versions.length === table.versions.length;
  if (hasAll || (isNeutralFirst && !neutral.declared.takesNext)) {
    yield ADVICE.versionBesideNeutral(String(neutral), isNeutralFirst);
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
