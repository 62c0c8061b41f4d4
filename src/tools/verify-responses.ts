// Advice on a route's `response`: what is sent has links that the OpenAPI document lacks.
import type { IRoute } from 'express';
import { findingAt } from '../errors/advice';
import { type Finding, HypermediaError } from '../errors/error';
import { RESPONSE_ADVICE } from '../errors/response-advice';
import { NameResolver } from '../links/urls/name-resolver';
import type { DeclaredRoute } from '../registry/declared';
import type { MountedRoute } from '../registry/mounted-route';
import type { RouteTable } from '../registry/route-table';
import { sentSchemaOf } from '../schemas/sent';
import { type Subschema, subschemaOf } from '../schemas/subschema';
import { membersOf } from './openapi/members';

const STATUS_OF = { createdAtRoute: 201, acceptedAtRoute: 202 };
type Method = keyof typeof STATUS_OF;

/** Comments and strings are matched too, so that a call is never found within one. */
const CALLS =
  /\/\/.*|\/\*[^]*?\*\/|(['"`])(?:\\[^]|(?!\1)[^\\])*\1|\.(?<method>createdAtRoute|acceptedAtRoute)\(\s*['"`](?<name>[^'"`]+)['"`]\s*,/g;

/**
 * Advice for a route that answers with the links of another, and does not declare them. No option says that it does, so
 * this goes by the text of its handlers. A call in another function, or with a name that is no literal, is not seen.
 */
export function adviceOnResponses(table: RouteTable, route: MountedRoute): Finding[] {
  const { declared, responses } = route;
  if (!responses || membersOf(route) === false) return [];
  return callsIn(declared).flatMap(({ method, name }) => {
    const status = STATUS_OF[method];
    const schema = responses.get(status);
    if (!schema) return [];
    const body = subschemaOf(sentSchemaOf(schema));
    const options = new Set(targetsOf(table, route, name).flatMap((target) => optionsLacking(declared, target, body)));
    if (options.size === 0) return [];
    return findingAt(String(route), RESPONSE_ADVICE.linksUndescribed(method, status, name, [...options]));
  });
}

function callsIn({ expressRoute, method }: DeclaredRoute): { method: Method; name: string }[] {
  return ((expressRoute as IRoute | undefined)?.stack ?? [])
    .filter((layer) => (layer.method ?? 'all').toUpperCase() === method)
    .flatMap(({ handle }) => [...Function.prototype.toString.call(handle).matchAll(CALLS)])
    .flatMap(({ groups }) => (groups?.name ? { method: groups.method as Method, name: groups.name } : []));
}

/** What the name means in each of the route's versions. One that does not resolve is an error of the request. */
function targetsOf(table: RouteTable, route: MountedRoute, name: string): DeclaredRoute[] {
  return (route.versions ?? [undefined]).flatMap((version) => {
    try {
      return NameResolver.of(table, route.router, version).target(name, undefined, undefined).route.declared;
    } catch (error) {
      if (error instanceof HypermediaError) return [];
      throw error;
    }
  });
}

/** The target's options that put links into an object of this body, where neither a map nor the schema has any. */
function optionsLacking(own: DeclaredRoute, target: DeclaredRoute, body: Subschema): string[] {
  const isBare = (object: Subschema): boolean => object.takesObject && !object.names.has('_links');
  const rowsOf = (value: Subschema): Subschema => (value.takesArray ? value.atIndex(Infinity) : value);
  const at = (path: string): Subschema =>
    path.split('.').reduce((outer, key) => rowsOf(outer.atKey(key)), rowsOf(body));
  const lacksTop = target.links && !own.links && isBare(body);
  const lacksInner = [...target.linksAt.keys()].some((path) => !own.linksAt.has(path) && isBare(at(path)));
  return [...(lacksTop ? ['links'] : []), ...(lacksInner ? ['linksAt'] : [])];
}
