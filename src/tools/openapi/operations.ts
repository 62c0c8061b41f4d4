import { PathBuilder } from '../../paths/path-builder';
import { spell, type Variable, variablesOf, variantsOf } from '../../paths/tokens';
import type { MountedRoute } from '../../registry/mounted-route';
import { tryResolve } from '../../registry/resolve';
import type { RouteTable } from '../../registry/route-table';
import { pathSpelling, type Version } from '../../versions/version';
import { membersOf } from './members';
import { freeName } from './names';

const METHODS = ['GET', 'PUT', 'POST', 'DELETE', 'OPTIONS', 'HEAD', 'PATCH', 'TRACE'];
const METHODS_OF_ALL = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** One method at one OpenAPI path. OpenAPI has no optional parts, so a route has one for each choice of them. */
export interface Operation {
  route: MountedRoute;
  method: string;
  path: string;
  /** The route's parameters in this path, each with the name that it has there. */
  parameters: Map<Variable, string>;
  id: string | undefined;
  /** Later routes at the same method and path, told apart by constraints, which OpenAPI can't do. */
  others: MountedRoute[];
}

/** The operations of one version's routes and the neutral ones. */
export function operationsOf(table: RouteTable, version: Version | undefined): Operation[] {
  const operations = new Map<string, Operation>();
  // OpenAPI forbids both /items/{id} and /items/{slug}, so the first gives the names.
  const namesByShape = new Map<string, string[]>();
  for (const route of table.routes) {
    const { wholePath } = route;
    if (route.isAlias || wholePath.whyUnlinkable() || !route.servesVersion(version)) continue;
    const inPath = route.hasVersionParam && version !== undefined ? pathSpelling(version) : undefined;
    const isHidden = membersOf(route) === false;
    for (const leaves of variantsOf(new PathBuilder('', wholePath, route.constraints, inPath).tokens)) {
      const variables = variablesOf(leaves);
      const pathWith = (nameOf: (variable: Variable) => string): string =>
        spell(leaves, (variable) => `{${nameOf(variable)}}`).replace(/^(?!\/)/, '/');
      const shape = pathWith(() => '');
      for (const method of methodsOf(route)) {
        const key = `${method} ${shape}`;
        const taken = operations.get(key);
        // An unnamed route before a named one at the same path is the named one's middleware.
        const followsMiddleware = taken && !isDescribed(taken.route) && isDescribed(route);
        if (isHidden) {
          if (followsMiddleware) operations.delete(key);
          continue;
        }
        const names = namesByShape.get(shape) ?? variables.map(({ name }) => name);
        namesByShape.set(shape, names);
        const parameters = new Map(variables.map((variable, index) => [variable, names[index]!]));
        const path = pathWith((variable) => parameters.get(variable)!);
        if (!taken || followsMiddleware || (taken.route.name === undefined && route.name !== undefined)) {
          operations.set(key, { route, method, path, parameters, id: undefined, others: [] });
        } else if (taken.route !== route && route.name !== undefined) {
          taken.others.push(route);
        }
      }
    }
  }
  return withIds(table, version, [...operations.values()]);
}

/** The methods under which a document has a route. An unnamed `all()` is middleware, and has none. */
export function methodsOf({ name, declared: { method } }: MountedRoute): string[] {
  if (method === 'ALL') return name === undefined ? [] : METHODS_OF_ALL;
  return METHODS.filter((one) => one === method);
}

function isDescribed({ name, declared }: MountedRoute): boolean {
  return (name ?? declared.responses ?? declared.openapi) !== undefined;
}

function idOf({ name, declared: { openapi } }: MountedRoute): string | undefined {
  return ((openapi || undefined)?.operationId as string | undefined) ?? name;
}

/** The operation that a name resolves to has the name as its id. Others of that name say how they differ. */
function withIds(table: RouteTable, version: Version | undefined, operations: Operation[]): Operation[] {
  const named = operations.filter(({ route }) => idOf(route) !== undefined);
  const wanted = { version, isExplicit: false, method: undefined, from: table.root };
  const mains = new Map<string, Operation>();
  for (const operation of named) {
    const name = idOf(operation.route)!;
    const main = mains.get(name);
    const isResolved = tryResolve(table, name, wanted)?.route === operation.route;
    if (!main || (isResolved && main.route !== operation.route)) mains.set(name, operation);
  }
  const taken = new Set(mains.keys());
  for (const operation of named) {
    const { route, method, parameters } = operation;
    const main = mains.get(idOf(route)!)!;
    const kept = [...parameters.keys()].map(({ name }) => name);
    const lacking = [...main.parameters.keys()].map(({ name }) => name).filter((name) => !kept.includes(name));
    const words = [
      idOf(route),
      main.route.versions && !route.versions ? 'neutral' : [],
      method === main.method ? [] : method.toLowerCase(),
      route === main.route && lacking.length > 0 ? ['without', ...lacking] : [],
    ];
    operation.id = operation === main ? idOf(route) : freeName(words.flat().join('_'), taken);
  }
  return operations;
}
