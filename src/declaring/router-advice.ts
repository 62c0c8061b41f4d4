// Advice on an api's own options, and on how its routers are mounted.
import { ADVICE, findingAt } from '../errors/advice';
import type { Finding } from '../errors/error';
import { unusedFeatures } from '../features';
import { layersOf } from '../internals/express-router';
import { hiddenBy } from '../registry/earlier-routes';
import type { MountedRouter } from '../registry/mounted-router';
import type { ApiOptions } from '../types/options';
import { parseVersion } from '../versions/version';
import type { Settings } from '../request/settings';
import { coreOf } from './router';

/** `router` is the api itself. */
export function adviceOnRouters(router: object, settings: Settings, options: ApiOptions): Finding[] {
  const unused = [
    ...unusedVersioning(settings, options),
    ...unusedForwarding(settings, options),
    ...unusedChecks(settings),
    ...unusedFeatures(settings.registry, options),
  ];
  return [
    ...unused.map((finding) => findingAt(`hateoas() (${settings.source})`, finding)),
    ...adviceBeneath(settings.registry.root),
    ...hiddenRoutes(settings),
    ...routersNotMounted(router, new Set()).map((inner) =>
      ADVICE.routerNotMounted(String(inner.source), String(settings.source)),
    ),
  ];
}

function* unusedVersioning({ registry }: Settings, { versioning: given = {} }: ApiOptions): Iterable<Finding> {
  const { versions, versioning, routes } = registry.table;
  if (versions.length === 0) {
    const isSet = Object.values(given).some((value) => value !== undefined);
    if (isSet) yield ADVICE.versioningWithoutVersions();
    return;
  }
  for (const [option, source] of [
    ['query', 'query'],
    ['header', 'header'],
    ['mediaType', 'media-type'],
  ] as const) {
    if (given[option] === undefined || versioning[option] !== undefined) continue;
    yield ADVICE.versionSourceOff(option, source);
  }
  for (const version of versioning.versions) {
    if (!routes.some((route) => route.versions?.includes(version))) yield ADVICE.versionNotServed(version);
  }
  for (const version of Object.keys(given.deprecated ?? {})) {
    if (versions.includes(parseVersion(version)!)) continue;
    yield ADVICE.deprecatedVersionUnknown(version, versions.join(', '));
  }
}

function* unusedForwarding(
  { baseUrl }: Settings,
  { forwarded, allowedHosts, mountPath }: ApiOptions,
): Iterable<Finding> {
  const hasOwnPrefix = mountPath !== undefined || !/^(?:https?:\/\/[^/]*)?$/.test(baseUrl.fixed);
  if (!forwarded || allowedHosts || !hasOwnPrefix) return;
  yield ADVICE.forwardedBesidePrefix();
}

function* unusedChecks({ checkResponses, registry }: Settings): Iterable<Finding> {
  if (checkResponses && !registry.table.routes.some(({ responses }) => responses)) {
    yield ADVICE.nothingToCheck();
  }
}

/** An app that ran before its routes had names must still start, so under a framework this is only advice. */
function* hiddenRoutes({ registry: { table } }: Settings): Iterable<Finding> {
  for (const route of table.host ? table.routes : []) {
    const shadow = route.name === undefined || route.isAlias ? undefined : hiddenBy(table, route);
    if (shadow === undefined || (shadow.name === undefined && shadow.declared.takesNext)) continue;
    const cure = 'Declare it before the other, or change the path of one.';
    yield { code: 'SHADOWED_ROUTE', message: `${route} is hidden by ${shadow}, so no link leads to it. ${cure}` };
  }
}

function adviceBeneath({ declared, children }: MountedRouter): Finding[] {
  return [...declared.advice, ...[...children.values()].flatMap(adviceBeneath)];
}

/** A mounted `Router` stands in Express's stack as a handler of ours. So one that stands there itself is not mounted. */
function routersNotMounted(holder: unknown, seen: Set<unknown>): Settings[] {
  if (seen.has(holder)) return [];
  seen.add(holder);
  return layersOf(holder).flatMap(({ handle, route }) => {
    const { settings } = coreOf(handle) ?? {};
    if (settings) return settings.isApi ? [] : [settings];
    return routersNotMounted(route ?? handle, seen);
  });
}
