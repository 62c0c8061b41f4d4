// Advice on one entry of a link map: its link is built, but may not lead where it was meant to.
import { isTypoOf } from '../checks';
import { ADVICE, type Advice } from '../errors/advice';
import { type ResolvedRouteLink, versionOf } from '../links/maps/route-link';
import type { NameResolver } from '../links/urls/name-resolver';
import type { MountedRoute } from '../registry/mounted-route';
import { allFieldsOf } from '../schemas/fields';
import type { PreparedSchema } from '../schemas/prepare';
import { baseOf } from '../schemas/reshape-query';
import { subschemaOf } from '../schemas/subschema';
import { compareVersions } from '../versions/version';

/** `route` is the one whose map has the entry, and `resolver` is for one of its versions. */
export function adviceOnEntry(route: MountedRoute, resolver: NameResolver, link: ResolvedRouteLink): Advice[] {
  return [
    ...missingQuery(link),
    ...lostVersion(route, link),
    ...doubtfulFields(link),
    ...strayKeys(link),
    ...earlierVersion(resolver, link),
    ...(link.entry.revision && !link.target.route.declared.options.ifMatch
      ? [ADVICE.revisionNotChecked(link.target.name)]
      : []),
  ];
}

function missingQuery({ entry: { values, query }, target, queryFields }: ResolvedRouteLink): Advice[] {
  const schema = target.route.declared.query;
  const inPath = (key: string): boolean => target.pathBuilder.parameters.some(({ name }) => name === key);
  const fixed = [...Object.entries(values ?? {}).filter(([key]) => !inPath(key)), ...Object.entries(query ?? {})];
  const given = [...queryFields, ...fixed.filter(([, value]) => value !== undefined && value !== null)];
  const isGiven = (name: string): boolean =>
    given.some(([key]) => key === name || key.startsWith(`${name}[`) || name.startsWith(`${key}[`));
  return (schema ? allFieldsOf(schema) : [])
    .filter(({ name, required }) => required && !isGiven(name))
    .map(({ name }) => ADVICE.queryMissing(target.name, name));
}

/** A client that named the version in the path has no header to send again, and would get the default. */
function lostVersion(route: MountedRoute, { target: { carried, table, name } }: ResolvedRouteLink): Advice[] {
  const isSafe = carried === undefined || carried === table.defaultVersion || table.versioning.query !== undefined;
  if (isSafe || !route.hasVersionInPath) return [];
  return [ADVICE.versionNotCarried(name, carried)];
}

function* doubtfulFields({ rowSources, target, self }: ResolvedRouteLink): Iterable<Advice> {
  for (const source of rowSources) {
    const { parameter, ofSelf, takenBy, belongsToSelf } = source;
    if (takenBy !== undefined) yield ADVICE.fieldIsTaken(source.conflictWithFields().message);
    if (takenBy !== undefined || belongsToSelf || ofSelf === undefined || self!.target.name === target.name) continue;
    // `/admin/users/:id` is about the users of `/users/:id`.
    if (parameter.upTo.endsWith(ofSelf.upTo) || ofSelf.upTo.endsWith(parameter.upTo)) continue;
    yield ADVICE.fieldMayBelongToSelf(parameter.name, ofSelf.upTo, target.route.wholePath.text);
  }
}

/** A key of `fields` or `values` that is no path parameter goes to the query, also if it is a typo. */
function* strayKeys({ entry, target, sources }: ResolvedRouteLink): Iterable<Advice> {
  const { schemas, query } = target.route.declared;
  const parameters = sources.map(({ parameter }) => parameter.name);
  const known = [...parameters, target.versionKey, target.route.hasVersionParam && 'version'];
  for (const option of ['fields', 'values'] as const) {
    for (const key of Object.keys(entry[option] ?? {})) {
      const described = query && subschemaOf(query);
      const isDescribed = [key, baseOf(key)].some((one) => described?.names.has(one) || described?.hasPatternFor(one));
      if (known.includes(key) || isDescribed) continue;
      const meant = parameters.find((name) => isTypoOf(key, name));
      if (meant !== undefined) yield ADVICE.keyNearParameter(option, key, meant);
      else if (schemas.query && dropsOtherKeys(schemas.query)) yield ADVICE.keyNotInQuery(option, key, target.name);
    }
  }
}

/** An object of Zod or Valibot strips what it does not name, unless it says that it takes more. */
function dropsOtherKeys({ json, standard }: PreparedSchema): boolean {
  const others = json.additionalProperties ?? json.unevaluatedProperties;
  const strips = ['zod', 'valibot'].includes(standard?.['~standard'].vendor ?? '') && json.properties !== undefined;
  return others === false || (others === undefined && strips);
}

/** A name that the version lacks resolves to the one version that has it. */
function earlierVersion(resolver: NameResolver, { entry, target }: ResolvedRouteLink): Advice[] {
  const [from, to] = [resolver.version, target.version];
  if (from === undefined || to === undefined || versionOf(resolver, entry) !== undefined) return [];
  return compareVersions(to, from) < 0 ? [ADVICE.leadsToEarlierVersion(target.name, from, to)] : [];
}
